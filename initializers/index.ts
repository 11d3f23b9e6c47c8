export type { BindingResult, FieldError } from '../lib/binding/binding-result.js';
export { MethodArgumentNotValidException } from '../lib/binding/binding-result.js';
export {
  MethodArgumentTypeMismatchException,
  MissingRequestValueException,
  MissingServletRequestParameterException,
  RequestValueException,
} from '../lib/binding/errors.js';
export {
  type HttpInputMessage,
  type HttpMessageConverter,
  JsonMessageConverter,
} from '../lib/binding/message-converters.js';
export type {
  ContentNegotiationConfigurer,
  FormatterRegistry,
  MessageConverterRegistry,
} from '../lib/config/binding-registries.js';
export type { CorsRegistration, CorsRegistry } from '../lib/config/cors-registry.js';
export { DispatcherServlet } from '../lib/config/dispatcher-servlet.js';
export type { HandlerExceptionResolverRegistry } from '../lib/config/exception-resolver-registry.js';
export type { InterceptorRegistration, InterceptorRegistry } from '../lib/config/interceptor-registry.js';
export type { PathMatchConfigurer } from '../lib/config/path-match-configurer.js';
export type {
  DefaultServletHandlerConfigurer,
  ResourceHandlerRegistration,
  ResourceHandlerRegistry,
} from '../lib/config/resource-handler-registry.js';
export type { ReturnValueHandlerRegistry } from '../lib/config/return-value-handler-registry.js';
export type {
  RedirectViewControllerRegistration,
  ViewControllerRegistration,
  ViewControllerRegistry,
} from '../lib/config/view-controller-registry.js';
export type { ViewResolverRegistry } from '../lib/config/view-resolver-registry.js';
export { EnableWebMvc, type WebMvcConfigurer } from '../lib/config/web-mvc-configurer.js';
export type { StartOptions, WebApplication } from '../lib/container/application.js';
export { AnnotationConfigWebApplicationContext, ApplicationContext } from '../lib/context/application-context.js';
export {
  Bean,
  Component,
  ComponentScan,
  Configuration,
  Import,
  Order,
  PostConstruct,
  PreDestroy,
  Profile,
  Repository,
  Scope,
  Service,
} from '../lib/context/decorators.js';
export { Environment } from '../lib/context/environment.js';
export { inject, injectAll } from '../lib/context/injection.js';
export { Logger } from '../lib/context/logger.js';
export { type InjectionToken, type Token, token } from '../lib/context/token.js';
export type { Argument } from '../lib/controller/argument.js';
export {
  type RequestEntity,
  requestBody,
  requestBodyResult,
  requestEntity,
  requestPart,
} from '../lib/controller/body-arguments.js';
export { bindingResult, modelAttribute } from '../lib/controller/command-arguments.js';
export {
  Controller,
  ControllerAdvice,
  ExceptionHandler,
  ModelAttribute,
  ResponseBody,
  RestController,
  RestControllerAdvice,
  SessionAttributes,
} from '../lib/controller/decorators.js';
export { HandlerMethod } from '../lib/controller/handler-method.js';
export { SessionStatus } from '../lib/controller/invocation.js';
export {
  DeleteMapping,
  GetMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
} from '../lib/controller/mapping-decorators.js';
export { ResponseSchema } from '../lib/controller/response-schema.js';
export type { ReturnValueHandler } from '../lib/controller/return-values.js';
export {
  argument,
  cookieValue,
  pathVariable,
  requestAttribute,
  requestHeader,
  requestParam,
  sessionAttribute,
} from '../lib/controller/value-arguments.js';
export { CrossOrigin } from '../lib/dispatch/cross-origin.js';
export { HandlerAdapter, HandlerMapping } from '../lib/dispatch/custom-handlers.js';
export { HandlerExceptionResolver } from '../lib/dispatch/exception-resolvers.js';
export type { HandlerInterceptor } from '../lib/dispatch/interceptors.js';
export { LocaleChangeInterceptor } from '../lib/dispatch/locale-change-interceptor.js';
export { SimpleMappingExceptionResolver } from '../lib/dispatch/simple-mapping-exception-resolver.js';
export { ThemeChangeInterceptor } from '../lib/dispatch/theme-change-interceptor.js';
export type { ErrorAttributes } from '../lib/exchange/exchange-request.js';
export { WebResponse } from '../lib/exchange/web-response.js';
export type { TemporaryFile } from '../lib/http/body/multipart.js';
export { type MultipartInput, MultipartResolver, type Part } from '../lib/http/body/multipart.js';
export { StandardMultipartResolver } from '../lib/http/body/standard-multipart-resolver.js';
export { ResponseStatus } from '../lib/http/error-status.js';
export type { InputError } from '../lib/http/errors.js';
export {
  HttpMediaTypeNotAcceptableException,
  HttpMediaTypeNotSupportedException,
  HttpMessageNotReadableException,
  HttpRequestMethodNotSupportedException,
  MaxUploadSizeExceededException,
  NoHandlerFoundException,
  ResponseStatusException,
} from '../lib/http/errors.js';
export type { Limits } from '../lib/http/limits.js';
export { PathMatcher } from '../lib/http/path/path-matcher.js';
export type { ProblemMembers } from '../lib/http/response/problem-detail.js';
export { ProblemDetail } from '../lib/http/response/problem-detail.js';
export { ResponseEntity } from '../lib/http/response/response-entity.js';
export { type ServerSentEvent, SseEmitter } from '../lib/http/response/sse.js';
export { runInterceptorsOf } from '../lib/http/streams.js';
export { annotation } from '../lib/intercept/annotation.js';
export {
  type AnnotatedMethodInfo,
  MethodInterceptor,
  type MethodInvocation,
} from '../lib/intercept/method-interceptor.js';
export { type MessageArguments, MessageSource } from '../lib/messages/message-source.js';
export { ResourceBundleMessageSource } from '../lib/messages/resource-bundle-message-source.js';
export { EmailNotificationService } from '../lib/notify/email-notification-service.js';
export type { ErrorNotification, NotificationService } from '../lib/notify/notification.js';
export { NotifyingExceptionResolver } from '../lib/notify/notifying-exception-resolver.js';
export type { EmbeddedResources } from '../lib/resource/embedded.js';
export type { BunSocketHandlers } from '../lib/resource/platform.js';
export { dateTimeFormat } from '../lib/schema/dates.js';
export type { FormatterContext } from '../lib/schema/formatters.js';
export type { Schema } from '../lib/schema/inspect.js';
export { ContextLoaderListener } from '../lib/servlet/context-loader-listener.js';
export { CharacterEncodingFilter } from '../lib/servlet/filters/character-encoding-filter.js';
export { ForwardedHeaderFilter } from '../lib/servlet/filters/forwarded-header-filter.js';
export { HiddenHttpMethodFilter } from '../lib/servlet/filters/hidden-http-method-filter.js';
export { currentRequest, RequestContextFilter } from '../lib/servlet/filters/request-context-filter.js';
export { getWebRequest } from '../lib/servlet/get-web-request.js';
export { AcceptHeaderLocaleResolver } from '../lib/servlet/locale-resolver.js';
export type { FilterRegistration, ServletRegistration } from '../lib/servlet/registrations.js';
export type { GuardedRoute, GuardRoute, RouteAccess, SecurityScheme } from '../lib/servlet/route-access.js';
export type {
  CorsVerdict,
  Filter,
  FilterChain,
  Guard,
  InitConfig,
  ServletContextListener,
  ServletFilter,
} from '../lib/servlet/servlet-api.js';
export { LocaleResolver, ServletContext, WebRequest } from '../lib/servlet/servlet-api.js';
export type { SessionCookieConfig } from '../lib/servlet/session-cookie-config.js';
export { CookieSessionStore } from '../lib/session/cookie-session-store.js';
export { HttpSession } from '../lib/session/http-session.js';
export { MemorySessionStore } from '../lib/session/memory-session-store.js';
export { RedisSessionStore } from '../lib/session/redis-session-store.js';
export { SessionStore, type SessionUpdate, type StoredSession } from '../lib/session/session-store.js';
export type { AnnotationType, Annotator, ClassAnnotator, MethodAnnotator } from '../lib/support/annotations.js';
export type { Awaitable } from '../lib/support/awaitable.js';
export type { Class } from '../lib/support/classes.js';
export type { StartupErrorCode } from '../lib/support/startup-error.js';
export { StartupError } from '../lib/support/startup-error.js';
export { ContentNegotiatingViewResolver } from '../lib/view/content-negotiating-view-resolver.js';
export { type ViewGlobals, type Views, view } from '../lib/view/declared-views.js';
export { EtaViewResolver } from '../lib/view/eta-view-resolver.js';
export { type FlashMap, FlashMapManager, SessionFlashMapManager } from '../lib/view/flash.js';
export type { FormField } from '../lib/view/form-field.js';
export type { Formats } from '../lib/view/formats.js';
export { JsonView } from '../lib/view/json-view.js';
export { CookieLocaleResolver, SessionLocaleResolver } from '../lib/view/locale-resolvers.js';
export { Model } from '../lib/view/model.js';
export { ModelAndView } from '../lib/view/model-and-view.js';
export { RedirectAttributes } from '../lib/view/redirect-attributes.js';
export { CookieThemeResolver, ThemeResolver } from '../lib/view/themes.js';
export { RequestToViewNameTranslator, type View, ViewResolver } from '../lib/view/view.js';
export { type ViewHelpers, viewHelpers } from '../lib/view/view-helpers.js';
export { webSocket } from '../lib/websocket/web-socket.js';
export { AbstractAnnotationConfigDispatcherServletInitializer } from './abstract-annotation-config-dispatcher-servlet-initializer.js';
export { AbstractContextLoaderInitializer } from './abstract-context-loader-initializer.js';
export { AbstractDispatcherServletInitializer } from './abstract-dispatcher-servlet-initializer.js';
export { type AppOptions, createApp } from './create-app.js';
export { WebApplicationInitializer } from './web-application-initializer.js';
