import { posix } from 'node:path';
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
  SimpleMappingExceptionResolver StandardMultipartResolver argument bindingResult cookieValue CrossOrigin dateTimeFormat
  DeleteMapping ExceptionHandler GetMapping HttpSession Import Model ModelAndView ModelAttribute modelAttribute PatchMapping
  pathVariable PostMapping Profile PutMapping RedirectAttributes requestAttribute requestBody requestHeader RequestMapping
  requestParam requestPart ResponseBody ResponseEntity ResponseStatus sessionAttribute SessionAttributes SessionStatus
  WebRequest WebResponse`.split(/\s+/);

const TYPES = `CorsRegistry DefaultServletHandlerConfigurer Filter FilterChain HandlerExceptionResolverRegistry
  HandlerInterceptor InterceptorRegistry ResourceHandlerRegistry ServletContext ServletContextListener
  ViewControllerRegistry ViewResolverRegistry WebApplicationInitializer WebMvcConfigurer BindingResult`.split(/\s+/);

const API = [...VALUES, ...TYPES, ...FRAMEWORK_ERRORS].sort((a, b) => a.localeCompare(b, 'en'));

const SECURITY = [
  'AbstractSecurityWebApplicationInitializer',
  'HttpSecurity',
  'Principal',
  'principal',
  'UserDetailsService',
];

const GLOBALS =
  'Array Boolean Date Error File Intl Map Math Number Object Promise Record RegExp Request Response Set String URL';

/** What Java allows as the name of a variable, and a module does not. */
const RESERVED = `arguments await debugger delete eval export function in let typeof undefined var with yield z etag
  present notPorted principal`.split(/\s+/);

/** The TypeScript files of the output. Each imports what it turns out to use. */
export class Modules {
  readonly names = new Names([
    ...API,
    ...SECURITY,
    ...`${GLOBALS} Exception Servlet Config Components PageResolver NotPortedError`.split(' '),
  ]);
  readonly #bodies = new Map<string, Code>();
  readonly #exports = new Map<string, string[]>([
    ['hono/etag', ['etag']],
    ['hono-webmvc', API],
    ['hono-webmvc/security', SECURITY],
    ['zod', ['z']],
    ['./pages/resolver.js', ['PageResolver']],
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

  /** Adds an export to a module, if the output turns out to use it. */
  addIfUsed(module: string, code: Code, name: string): void {
    if (this.uses(name)) this.add(module, code, name);
  }

  uses(name: string): boolean {
    return [...this.#bodies.values()].some((body) => identifiersIn(body).has(name));
  }

  /** A name for a variable or a method of Java's, which hides nothing that the output imports. */
  localName(javaName: string): string {
    return RESERVED.includes(javaName) || API.includes(javaName) || /^\p{Lu}/u.test(javaName)
      ? `${javaName}_`
      : javaName;
  }

  files(): [path: string, text: string][] {
    return [...this.#bodies].map(([module, body]) => [
      `${module}.ts`,
      `${paragraphs(this.#importsOf(module, identifiersIn(body)), body).join('\n')}\n`,
    ]);
  }

  #importsOf(module: string, used: ReadonlySet<string>): Code {
    const from = (source: string) =>
      literal(source.startsWith('.') ? posix.relative(posix.dirname(module), source).replace(/^(?!\.)/, './') : source);
    const named = [...this.#exports].flatMap(([source, exported]) => {
      const names = exported
        .filter((name) => used.has(name))
        .map((name) =>
          TYPES.includes(name) || name === 'HttpSecurity' || name === 'Principal' ? `type ${name}` : name,
        );
      if (names.length === 0 || source === `./${module}.js`) return [];
      const line = `import { ${names.join(', ')} } from ${from(source)};`;
      if (line.length <= 120) return [line];
      return [
        ...block(
          'import',
          names.map((name) => `${name},`),
        ).slice(0, -1),
        `} from ${from(source)};`,
      ];
    });
    const whole = [...this.#namespaces].filter(([name]) => used.has(name));
    return [...named, ...whole.map(([name, source]) => `import * as ${name} from ${from(source)};`)];
  }
}
