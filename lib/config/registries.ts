import type { ApplicationContext } from '../context/application-context.js';
import type { RegisteredBean } from '../context/bean-registry.js';
import { hasStereotype, Repository, Service } from '../context/decorators.js';
import { Controller } from '../controller/decorators.js';
import { StartupError } from '../support/startup-error.js';
import { ContentNegotiationConfigurer, FormatterRegistry, MessageConverterRegistry } from './binding-registries.js';
import { CorsRegistry } from './cors-registry.js';
import { HandlerExceptionResolverRegistry } from './exception-resolver-registry.js';
import { InterceptorRegistry } from './interceptor-registry.js';
import { PathMatchConfigurer } from './path-match-configurer.js';
import { DefaultServletHandlerConfigurer, ResourceHandlerRegistry } from './resource-handler-registry.js';
import { ViewControllerRegistry } from './view-controller-registry.js';
import { ViewResolverRegistry } from './view-resolver-registry.js';
import { ENABLE_WEB_MVC, type WebMvcConfigurer } from './web-mvc-configurer.js';

/** Each hook's registry, by the hook's name. */
export type Registries = {
  readonly [Hook in keyof WebMvcConfigurer]-?: Parameters<NonNullable<WebMvcConfigurer[Hook]>>[0];
};

/** A method of one of these may share its name with a hook by chance. */
const OTHER_ROLES = [Service, Controller, Repository];

function checkEnabled(definition: RegisteredBean, hooks: readonly string[]): void {
  const { token, label, factory, registry } = definition;
  if (factory || typeof token !== 'function') return;
  if (ENABLE_WEB_MVC.ofClass(token) || OTHER_ROLES.some((role) => hasStereotype(token, role))) return;
  const holder = registry.singletons.instances.get(definition) ?? token.prototype;
  const hook = hooks.find((name) => typeof holder[name] === 'function');
  if (!hook) return;
  throw new StartupError(
    'MVC_MISSING_ENABLE_WEB_MVC',
    `${label} has ${hook}(), which nothing would call. Add @EnableWebMvc() to the class.`,
  );
}

/** Lets every `@EnableWebMvc()` class of the context, and of its parent, fill the registries. */
export async function runConfigurers(beans: ApplicationContext): Promise<Registries> {
  const registries: Registries = {
    configurePathMatch: new PathMatchConfigurer(),
    configureContentNegotiation: new ContentNegotiationConfigurer(),
    configureDefaultServletHandling: new DefaultServletHandlerConfigurer(),
    addFormatters: new FormatterRegistry(),
    addInterceptors: new InterceptorRegistry(beans),
    addResourceHandlers: new ResourceHandlerRegistry(),
    addCorsMappings: new CorsRegistry(),
    addViewControllers: new ViewControllerRegistry(),
    configureViewResolvers: new ViewResolverRegistry(),
    configureMessageConverters: new MessageConverterRegistry(),
    configureHandlerExceptionResolvers: new HandlerExceptionResolverRegistry(),
  };
  const hooks = Object.keys(registries) as (keyof Registries)[];
  for (const definition of beans.registry.filter(() => true)) {
    checkEnabled(definition, hooks);
    if (!ENABLE_WEB_MVC.ofClass(definition.token)) continue;
    const configurer = beans.instanceOf(definition) as WebMvcConfigurer;
    registries.addInterceptors.configurer = definition.label;
    for (const hook of hooks) if (configurer[hook]) await configurer[hook](registries[hook] as never);
  }
  return registries;
}
