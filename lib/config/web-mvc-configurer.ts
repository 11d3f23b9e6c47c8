import { Configuration } from '../context/decorators.js';
import { Annotation, allOf, type ClassAnnotator } from '../support/annotations.js';
import type {
  ContentNegotiationConfigurer,
  FormatterRegistry,
  MessageConverterRegistry,
} from './binding-registries.js';
import type { CorsRegistry } from './cors-registry.js';
import type { HandlerExceptionResolverRegistry } from './exception-resolver-registry.js';
import type { InterceptorRegistry } from './interceptor-registry.js';
import type { PathMatchConfigurer } from './path-match-configurer.js';
import type { DefaultServletHandlerConfigurer, ResourceHandlerRegistry } from './resource-handler-registry.js';
import type { ReturnValueHandlerRegistry } from './return-value-handler-registry.js';
import type { ViewControllerRegistry } from './view-controller-registry.js';
import type { ViewResolverRegistry } from './view-resolver-registry.js';

/** The hooks of an `@EnableWebMvc()` class. Each is called once, when the dispatcher starts, and may be async. */
export interface WebMvcConfigurer {
  /** Interceptors enter in the order added, and unwind in reverse. */
  addInterceptors?(registry: InterceptorRegistry): unknown;
  /** Paths that show a view, redirect, or answer with a status, without a controller. */
  addViewControllers?(registry: ViewControllerRegistry): unknown;
  /** Resolvers for the errors that no `@ExceptionHandler` takes and that have no status. */
  configureHandlerExceptionResolvers?(resolvers: HandlerExceptionResolverRegistry): unknown;
  /** Where views come from, and the data that all of them get. */
  configureViewResolvers?(registry: ViewResolverRegistry): unknown;
  /** Whether `public/` is served. It is not, by default. */
  configureDefaultServletHandling?(configurer: DefaultServletHandlerConfigurer): unknown;
  /** Paths that serve the files of other folders. */
  addResourceHandlers?(registry: ResourceHandlerRegistry): unknown;
  /** Who may call from other origins. */
  addCorsMappings?(registry: CorsRegistry): unknown;
  /** Conversions from text for schemas of your own. */
  addFormatters?(registry: FormatterRegistry): unknown;
  /** Formats for bodies, besides JSON. */
  configureMessageConverters?(converters: MessageConverterRegistry): unknown;
  /** The `format` parameter, and the default type. */
  configureContentNegotiation?(configurer: ContentNegotiationConfigurer): unknown;
  /** Kinds of value that handlers may return, or an envelope around all bodies. */
  addReturnValueHandlers?(registry: ReturnValueHandlerRegistry): unknown;
  /** Trailing slashes, and prefixes for controllers. */
  configurePathMatch?(configurer: PathMatchConfigurer): unknown;
}

export const ENABLE_WEB_MVC = new Annotation<true>('class');

/**
 * Has the dispatcher call this configuration class's `WebMvcConfigurer` hooks. Several classes may have it.
 * @example
 * \@Configuration()
 * \@EnableWebMvc()
 * class WebConfig implements WebMvcConfigurer {
 *   addViewControllers(registry: ViewControllerRegistry) { registry.addViewController('/').setViewName('home'); }
 * }
 */
export function EnableWebMvc(...none: []): ClassAnnotator {
  return allOf(ENABLE_WEB_MVC.decorator('EnableWebMvc', none, true), Configuration());
}
