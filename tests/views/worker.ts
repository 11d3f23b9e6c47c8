import resources from 'embedded-resources';
import { createElement } from 'hono/jsx';
import { secureHeaders } from 'hono/secure-headers';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Bean,
  Configuration,
  Controller,
  CookieThemeResolver,
  createApp,
  EnableWebMvc,
  GetMapping,
  ModelAndView,
  requestParam,
  ThemeResolver,
} from 'hono-webmvc';
import { useView } from 'hono-webmvc/jsx';

const Inner = () => createElement('b', null, useView().format.number(1234.5));
const Outer = async () => createElement(await Inner, null);

@Controller()
class Pages {
  @GetMapping('/page', requestParam('view'))
  page(name) {
    return new ModelAndView(name, { user: { name: '<Ada>' } });
  }

  @GetMapping('/jsx')
  jsx() {
    return createElement(Outer, null);
  }
}

@Configuration()
@EnableWebMvc()
class Config {
  @Bean(ThemeResolver)
  themes() {
    return new CookieThemeResolver('light');
  }

  configureDefaultServletHandling(configurer) {
    configurer.enable();
  }

  addResourceHandlers(registry) {
    registry.addResourceHandler('/filtered/**').addResourceLocations('public');
  }
}

class Initializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => null;
  getServletConfig = () => [Config, Pages];
  getServletMappings = () => ['/'];

  override onStartup(servletContext) {
    servletContext.addFilter('headers', secureHeaders()).addMappingForUrlPatterns('/filtered/*');
    return super.onStartup(servletContext);
  }
}

export default createApp(Initializer, { resources });
