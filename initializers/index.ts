export type { BindingResult, FieldError } from '../lib/binding/binding-result.js';
export {
  MethodArgumentNotValidException,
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
export type { CorsRegistry } from '../lib/config/cors-registry.js';
export { DispatcherServlet } from '../lib/config/dispatcher-servlet.js';
export type { HandlerExceptionResolverRegistry } from '../lib/config/exception-resolver-registry.js';
export type { InterceptorRegistry } from '../lib/config/interceptor-registry.js';
export type { PathMatchConfigurer } from '../lib/config/path-match-configurer.js';
export type {
  DefaultServletHandlerConfigurer,
  ResourceHandlerRegistry,
} from '../lib/config/resource-handler-registry.js';
export type { ViewControllerRegistry } from '../lib/config/view-controller-registry.js';
export type { ViewResolverRegistry } from '../lib/config/view-resolver-registry.js';
export { EnableWebMvc, type WebMvcConfigurer } from '../lib/config/web-mvc-configurer.js';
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
export { type RequestEntity, requestBody, requestEntity, requestPart } from '../lib/controller/body-arguments.js';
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
export {
  argument,
  cookieValue,
  pathVariable,
  requestAttribute,
  requestHeader,
  requestParam,
  sessionAttribute,
} from '../lib/controller/value-arguments.js';
export { HandlerAdapter, HandlerMapping } from '../lib/dispatch/custom-handlers.js';
export { HandlerExceptionResolver } from '../lib/dispatch/exception-resolvers.js';
export type { HandlerInterceptor } from '../lib/dispatch/interceptors.js';
export { LocaleChangeInterceptor } from '../lib/dispatch/locale-change-interceptor.js';
export { SimpleMappingExceptionResolver } from '../lib/dispatch/simple-mapping-exception-resolver.js';
export { ResponseStatus } from '../lib/http/error-status.js';
export {
  HttpMediaTypeNotAcceptableException,
  HttpMediaTypeNotSupportedException,
  HttpMessageNotReadableException,
  HttpRequestMethodNotSupportedException,
  MaxUploadSizeExceededException,
  NoHandlerFoundException,
  ResponseStatusException,
} from '../lib/http/errors.js';
export { type MultipartInput, MultipartResolver, type Part } from '../lib/http/multipart.js';
export { ResponseEntity } from '../lib/http/response-entity.js';
export { type ServerSentEvent, SseEmitter } from '../lib/http/sse.js';
export { StandardMultipartResolver } from '../lib/http/standard-multipart-resolver.js';
export { type MessageArguments, MessageSource } from '../lib/messages/message-source.js';
export { ResourceBundleMessageSource } from '../lib/messages/resource-bundle-message-source.js';
export { EmailNotificationService } from '../lib/notify/email-notification-service.js';
export type { ErrorNotification, NotificationService } from '../lib/notify/notification.js';
export { NotifyingExceptionResolver } from '../lib/notify/notifying-exception-resolver.js';
export type { EmbeddedResources } from '../lib/resource/embedded.js';
export { dateTimeFormat } from '../lib/schema/dates.js';
export type { FormatterContext } from '../lib/schema/formatters.js';
export type { WebApplication } from '../lib/servlet/application.js';
export { ContextLoaderListener } from '../lib/servlet/context-loader-listener.js';
export type { Filter, FilterChain, ServletFilter } from '../lib/servlet/filter.js';
export { CharacterEncodingFilter } from '../lib/servlet/filters/character-encoding-filter.js';
export { ForwardedHeaderFilter } from '../lib/servlet/filters/forwarded-header-filter.js';
export { HiddenHttpMethodFilter } from '../lib/servlet/filters/hidden-http-method-filter.js';
export { getWebRequest } from '../lib/servlet/hono-context.js';
export { AcceptHeaderLocaleResolver, LocaleResolver } from '../lib/servlet/locale-resolver.js';
export type { ServletRegistration } from '../lib/servlet/registrations.js';
export type { InitConfig, ServletContextListener } from '../lib/servlet/servlet.js';
export { ServletContext } from '../lib/servlet/servlet-context.js';
export { WebRequest } from '../lib/servlet/web-request.js';
export { WebResponse } from '../lib/servlet/web-response.js';
export { CookieSessionStore } from '../lib/session/cookie-session-store.js';
export { HttpSession } from '../lib/session/http-session.js';
export { MemorySessionStore } from '../lib/session/memory-session-store.js';
export { RedisSessionStore } from '../lib/session/redis-session-store.js';
export { SessionStore, type SessionUpdate, type StoredSession } from '../lib/session/session-store.js';
export { StartupError } from '../lib/support/startup-error.js';
export { ContentNegotiatingViewResolver } from '../lib/view/content-negotiating-view-resolver.js';
export { EtaViewResolver } from '../lib/view/eta-view-resolver.js';
export { type FlashMap, FlashMapManager, SessionFlashMapManager } from '../lib/view/flash.js';
export { JsonView } from '../lib/view/json-view.js';
export { CookieLocaleResolver, SessionLocaleResolver } from '../lib/view/locale-resolvers.js';
export { Model } from '../lib/view/model.js';
export { ModelAndView } from '../lib/view/model-and-view.js';
export { RedirectAttributes } from '../lib/view/redirect-attributes.js';
export { RequestToViewNameTranslator, type View, ViewResolver } from '../lib/view/view.js';
export { AbstractAnnotationConfigDispatcherServletInitializer } from './abstract-annotation-config-dispatcher-servlet-initializer.js';
export { AbstractContextLoaderInitializer } from './abstract-context-loader-initializer.js';
export { AbstractDispatcherServletInitializer } from './abstract-dispatcher-servlet-initializer.js';
export { type AppOptions, createApp } from './create-app.js';
export { WebApplicationInitializer } from './web-application-initializer.js';
