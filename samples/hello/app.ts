import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  Controller,
  type DefaultServletHandlerConfigurer,
  EnableWebMvc,
  GetMapping,
  type HandlerExceptionResolverRegistry,
  inject,
  type ModelAndView,
  pathVariable,
  ResponseBody,
  requestParam,
  Service,
  SimpleMappingExceptionResolver,
  type ViewControllerRegistry,
  view,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import * as z from 'zod/mini';

declare module 'hono-webmvc' {
  interface Views {
    layout: { title: string };
    home: object;
    hello: { greeting: string };
    error: { exception: Error };
  }
}

class UnknownLanguageError extends Error {}

@Service()
class Greeter {
  readonly #greetings = new Map([
    ['en', 'Hello'],
    ['fr', 'Bonjour'],
    ['zh', '你好'],
  ]);

  greet(name: string, language: string): string {
    const greeting = this.#greetings.get(language);
    if (!greeting) throw new UnknownLanguageError(`We cannot greet in "${language}" yet.`);
    return `${greeting}, ${name}!`;
  }
}

const nameParam = requestParam('name', z._default(z.string().check(z.maxLength(40, 'Up to 40 characters')), 'world'));
const languageParam = requestParam('language', z._default(z.string(), 'en'));

@Controller()
class HelloController {
  readonly #greeter = inject(Greeter);

  @GetMapping('/hello', nameParam, languageParam)
  page(name: string, language: string): ModelAndView {
    return view('hello', { greeting: this.#greeter.greet(name, language) });
  }

  @GetMapping('/api/hello/{name}', pathVariable('name'), languageParam)
  @ResponseBody()
  json(name: string, language: string): { greeting: string } {
    return { greeting: this.#greeter.greet(name, language) };
  }
}

@Configuration()
@EnableWebMvc()
class WebConfig implements WebMvcConfigurer {
  addViewControllers(registry: ViewControllerRegistry): void {
    registry.addViewController('/').setViewName('home');
  }

  configureDefaultServletHandling(configurer: DefaultServletHandlerConfigurer): void {
    configurer.enable();
  }

  configureHandlerExceptionResolvers(resolvers: HandlerExceptionResolverRegistry): void {
    resolvers.add(new SimpleMappingExceptionResolver().addMapping(UnknownLanguageError, 'error', 404));
  }
}

export class HelloInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getRootConfig() {
    return [Greeter];
  }

  protected override getServletConfig() {
    return [WebConfig, HelloController];
  }

  protected override getServletMappings(): string[] {
    return ['/'];
  }
}
