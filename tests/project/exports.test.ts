// Whatever is released must stay. Add a name here with care, and never remove one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';

const PUBLIC = {
  'hono-webmvc': {
    values: `
      AbstractAnnotationConfigDispatcherServletInitializer AbstractContextLoaderInitializer
      AbstractDispatcherServletInitializer AcceptHeaderLocaleResolver AnnotationConfigWebApplicationContext
      ApplicationContext Bean CharacterEncodingFilter Component ComponentScan Configuration
      ContentNegotiatingViewResolver ContextLoaderListener Controller ControllerAdvice CookieLocaleResolver
      CookieSessionStore CookieThemeResolver CrossOrigin DeleteMapping DispatcherServlet EmailNotificationService
      EnableWebMvc Environment EtaViewResolver ExceptionHandler FlashMapManager ForwardedHeaderFilter GetMapping
      HandlerAdapter HandlerExceptionResolver HandlerMapping HandlerMethod HiddenHttpMethodFilter
      HttpMediaTypeNotAcceptableException HttpMediaTypeNotSupportedException HttpMessageNotReadableException
      HttpRequestMethodNotSupportedException HttpSession Import JsonMessageConverter JsonView LocaleChangeInterceptor
      LocaleResolver Logger MaxUploadSizeExceededException MemorySessionStore MessageSource
      MethodArgumentNotValidException MethodArgumentTypeMismatchException MethodInterceptor
      MissingRequestValueException MissingServletRequestParameterException Model ModelAndView ModelAttribute
      MultipartResolver NoHandlerFoundException NotifyingExceptionResolver Order PatchMapping PathMatcher
      PostConstruct PostMapping PreDestroy ProblemDetail Profile PutMapping RedirectAttributes RedisSessionStore
      Repository RequestContextFilter RequestMapping RequestToViewNameTranslator RequestValueException
      ResourceBundleMessageSource ResponseBody ResponseEntity ResponseSchema ResponseStatus ResponseStatusException
      RestController RestControllerAdvice Scope Service ServletContext SessionAttributes SessionFlashMapManager
      SessionLocaleResolver SessionStatus SessionStore SimpleMappingExceptionResolver SseEmitter
      StandardMultipartResolver StartupError ThemeChangeInterceptor ThemeResolver ViewResolver
      WebApplicationInitializer WebRequest WebResponse annotation argument bindingResult cookieValue createApp
      currentRequest dateTimeFormat getWebRequest inject injectAll modelAttribute pathVariable requestAttribute
      requestBody requestBodyResult requestEntity requestHeader requestParam requestPart runInterceptorsOf
      sessionAttribute token view viewHelpers webSocket`,
    types: `
      AnnotatedMethodInfo AnnotationType Annotator AppOptions Argument Awaitable BindingResult BunSocketHandlers Class
      ClassAnnotator ContentNegotiationConfigurer CorsRegistration CorsRegistry CorsVerdict
      DefaultServletHandlerConfigurer EmbeddedResources ErrorAttributes ErrorNotification FieldError Filter
      FilterChain FilterRegistration FlashMap FormField Formats FormatterContext FormatterRegistry Guard GuardRoute
      GuardedRoute HandlerExceptionResolverRegistry HandlerInterceptor HttpInputMessage HttpMessageConverter
      InitConfig InjectionToken InputError InterceptorRegistration InterceptorRegistry Limits MessageArguments
      MessageConverterRegistry MethodAnnotator MethodInvocation MultipartInput NotificationService Part
      PathMatchConfigurer ProblemMembers RedirectViewControllerRegistration RequestEntity ResourceHandlerRegistration
      ResourceHandlerRegistry ReturnValueHandler ReturnValueHandlerRegistry RouteAccess Schema SecurityScheme
      ServerSentEvent ServletContextListener ServletFilter ServletRegistration SessionCookieConfig SessionUpdate
      StartOptions StartupErrorCode StoredSession TemporaryFile Token View ViewControllerRegistration
      ViewControllerRegistry ViewGlobals ViewHelpers ViewResolverRegistry Views WebApplication WebMvcConfigurer`,
  },
  'hono-webmvc/node': {
    values: 'serve transferTo',
    types: 'RunningServer ServeOptions',
  },
  'hono-webmvc/testing': {
    values: 'MockMvc',
    types: 'MockMvcOptions MockRequestOptions MvcResult MvcStream',
  },
  'hono-webmvc/openapi': {
    values: 'ApiResponse createOpenApiDocument',
    types: 'ApiResponseOptions OpenApiDocument OpenApiOptions',
  },
  'hono-webmvc/transaction': {
    values: 'TransactionManager Transactional UnexpectedRollbackException',
    types: 'TransactionOptions TransactionalOptions',
  },
  'hono-webmvc/vite': { values: 'webmvc', types: 'VitePlugin' },
  'hono-webmvc/security': {
    values: `
      AbstractSecurityWebApplicationInitializer AccessDeniedException LoginAttempts MemoryLoginAttempts
      PasswordEncoder PreAuthorize RedisLoginAttempts ScryptPasswordEncoder Secured UserDetailsService principal
      principalOf runAs`,
    types: `
      AuthorizedRequests HttpSecurity Principal UserDetails`,
  },
  'hono-webmvc/languages': { values: 'de es fr ja zh zhHant', types: 'ValidationLanguage' },
  'hono-webmvc/jsx': { values: 'useView', types: 'JsxViewHelpers' },
  'hono-webmvc/remoting': { values: 'remote webSocket', types: 'RemoteController RemoteMethods' },
  'hono-webmvc/client': {
    values: 'RemoteError createClient',
    types: 'ClientOptions RemoteClient RemoteFieldError RemoteSignatures',
  },
  'hono-webmvc/extras': { values: 'assetHelper compressedCopy controlsOf formatsFor themeValue', types: '' },
};

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');
const words = (text: string) => (text.match(/\w+/g) ?? []).filter((word) => word !== 'type').sort();
const { exports: entries } = JSON.parse(read('package.json'));
const keyOf = (entry: string) => entry.replace('hono-webmvc', '.');

test('the package has these entries and no others', () => {
  assert.equal(Object.keys(entries), [...Object.keys(PUBLIC).map(keyOf), './package.json']);
});

for (const [entry, { values, types }] of Object.entries(PUBLIC)) {
  test(`${entry} exports these names and no others`, async () => {
    assert.equal(Object.keys(await import(entry)).sort(), words(values));
    const declarations = read(entries[keyOf(entry)].types);
    assert.not.match(declarations, 'export *');
    assert.equal(words(declarations.match(/\{[^}]*\}/g).join()), words(`${values} ${types}`));
  });
}

test.run();
