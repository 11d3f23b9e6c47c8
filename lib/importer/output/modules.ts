import { block, type Code, identifiersIn, literal, Names, paragraphs } from './code.js';

/** The errors that have the same name here as in Spring. */
export const FRAMEWORK_ERRORS = [
  'HttpMediaTypeNotAcceptableException',
  'HttpMediaTypeNotSupportedException',
  'HttpMessageNotReadableException',
  'HttpRequestMethodNotSupportedException',
  'MaxUploadSizeExceededException',
  'NoHandlerFoundException',
  'ResponseStatusException',
];

const VALUES = `AcceptHeaderLocaleResolver AnnotationConfigWebApplicationContext Bean CharacterEncodingFilter Component
  ComponentScan Configuration ContextLoaderListener Controller ControllerAdvice CookieLocaleResolver createApp
  DispatcherServlet EnableWebMvc Environment ForwardedHeaderFilter HiddenHttpMethodFilter inject LocaleChangeInterceptor
  LocaleResolver MultipartResolver Repository RestController RestControllerAdvice Service SessionLocaleResolver
  SimpleMappingExceptionResolver StandardMultipartResolver`.split(/\s+/);

const TYPES = `CorsRegistry DefaultServletHandlerConfigurer Filter FilterChain HandlerExceptionResolverRegistry
  HandlerInterceptor InterceptorRegistry ResourceHandlerRegistry ServletContext ServletContextListener
  ViewControllerRegistry ViewResolverRegistry WebApplicationInitializer WebMvcConfigurer WebRequest
  WebResponse`.split(/\s+/);

const API = [...VALUES, ...TYPES, ...FRAMEWORK_ERRORS].sort((a, b) => a.localeCompare(b, 'en'));

/** The TypeScript files of the output. Each imports what it turns out to use. */
export class Modules {
  readonly names = new Names([...API, 'Error', 'Exception', 'Servlet', 'Config', 'Components']);
  readonly #bodies = new Map<string, Code>();
  readonly #exports = new Map<string, string[]>([
    ['hono/etag', ['etag']],
    ['hono-webmvc', API],
  ]);
  readonly #namespaces = new Map<string, string>();

  /** Appends to a module, named without its extension. */
  add(module: string, code: Code, exported?: string): void {
    this.#bodies.set(module, paragraphs(this.#bodies.get(module) ?? [], code));
    const source = `./${module}.js`;
    if (exported) this.#exports.set(source, [...(this.#exports.get(source) ?? []), exported].sort());
  }

  /** Adds a module that others import whole, under this name. */
  addNamespace(module: string, code: Code, name: string): void {
    this.add(module, code);
    this.#namespaces.set(name, `./${module}.js`);
  }

  files(): [path: string, text: string][] {
    return [...this.#bodies].map(([module, body]) => [
      `${module}.ts`,
      `${paragraphs(this.#importsOf(module, identifiersIn(body)), body).join('\n')}\n`,
    ]);
  }

  #importsOf(module: string, used: ReadonlySet<string>): Code {
    const named = [...this.#exports].flatMap(([source, exported]) => {
      const names = exported
        .filter((name) => used.has(name))
        .map((name) => (TYPES.includes(name) ? `type ${name}` : name));
      if (names.length === 0 || source === `./${module}.js`) return [];
      const line = `import { ${names.join(', ')} } from ${literal(source)};`;
      if (line.length <= 120) return [line];
      return [
        ...block(
          'import',
          names.map((name) => `${name},`),
        ).slice(0, -1),
        `} from ${literal(source)};`,
      ];
    });
    const whole = [...this.#namespaces].filter(([name]) => used.has(name));
    return [...named, ...whole.map(([name, source]) => `import * as ${name} from ${literal(source)};`)];
  }
}
