// An app with something of everything. Whatever runs for a request, or at the close, says so.
import { writeSync } from 'node:fs';
import { Hono } from 'hono';
import * as mvc from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import * as z from 'zod';

export const calls: string[] = [];

function ran(what: string) {
  calls.push(what);
  console.error(`RAN ${what}`);
  return true;
}

class Login {
  preHandle = () => ran('an interceptor');
}

class Audit {
  doFilter(_request, _response, chain) {
    ran('a filter');
    return chain.doFilter();
  }
}

@mvc.RestController()
class Items {
  @mvc.GetMapping('/items/{id}', mvc.pathVariable('id', z.int()))
  @ApiResponse({ schema: z.object({ name: z.string() }).meta({ id: 'Item' }) })
  show() {
    return ran('a handler');
  }

  @mvc.PostMapping({ path: '/items', consumes: 'application/json' })
  create() {}

  @mvc.GetMapping({ path: '/report', produces: 'text/csv', params: 'year' })
  report() {}

  @mvc.RequestMapping({ path: '/beta', headers: 'x-beta' })
  beta() {}
}

@mvc.ControllerAdvice()
class Errors {
  @mvc.ExceptionHandler(Error)
  any() {
    ran('an exception handler');
  }
}

@mvc.Configuration()
@mvc.EnableWebMvc()
class ApiConfig {
  addInterceptors(registry) {
    registry.addInterceptor({ preHandle: () => ran('an interceptor') });
    registry.addInterceptor(new Login()).addPathPatterns('/items/**').excludePathPatterns('/items/0');
  }
  addCorsMappings(registry) {
    registry.addMapping('/items/**').allowedOrigins('https://friend.example');
  }
  configurePathMatch(configurer) {
    configurer.setUseTrailingSlashRedirect();
  }
}

@mvc.Configuration()
@mvc.EnableWebMvc()
class PagesConfig {
  addViewControllers(registry) {
    registry.addViewController('/').setViewName('home');
  }
  addResourceHandlers(registry) {
    registry.addResourceHandler('/assets/**').addResourceLocations('assets');
  }
  configureDefaultServletHandling(configurer) {
    configurer.enable();
  }
  @mvc.Bean(mvc.HandlerMapping)
  own() {
    const ownHandler = () => ran('a handler');
    return { getHandler: (request) => (request.servletPath === '/own' ? ownHandler : undefined) };
  }
  @mvc.PreDestroy()
  close() {
    console.log('CLOSED');
  }
}

function dispatcherOf(...classes) {
  const context = new mvc.AnnotationConfigWebApplicationContext();
  context.register(...classes);
  return new mvc.DispatcherServlet(context);
}

class Initializer extends mvc.WebApplicationInitializer {
  onStartup(context) {
    // As pino does, this passes by console and process.stdout.
    writeSync(1, 'STARTING\n');
    // Only in the command's process, which has to end all the same.
    if (process.send) setInterval(() => {}, 1000);
    context.addServlet('pages', dispatcherOf(PagesConfig)).addMapping('/');
    context
      .addServlet('api', dispatcherOf(ApiConfig, Items, Errors))
      .addMapping('/api/*')
      .setLoadOnStartup(-1);
    context
      .addServlet(
        'health',
        new Hono().all('*', (c) => c.json(ran('a servlet'))),
      )
      .addMapping('/health');
    context.addFilter('audit', new Audit()).addMappingForServletNames('api');
    context.addFilter('everywhere', new Audit()).addMappingForUrlPatterns('/*');
    context.addFilter('items', new Audit()).addMappingForUrlPatterns('/api/items/*');
  }
}

export default mvc.createApp(Initializer, { contextPath: '/shop', root: new URL('.', import.meta.url) });
