import type { HttpMessageConverter } from '../binding/message-converters.js';
import type { BeanFactory } from '../context/bean-factory.js';
import type { Token } from '../context/token.js';
import type { ReturnValueHandler } from '../controller/return-values.js';
import type { CorsMapping } from '../dispatch/cors-rule.js';
import type { HandlerExceptionResolver } from '../dispatch/exception-resolvers.js';
import type { ViewController } from '../dispatch/view-controllers.js';
import type { Formatter } from '../schema/formatters.js';
import type { Schema } from '../schema/inspect.js';
import { StaticSite } from '../view/static-site.js';
import { Additions } from './additions.js';
import {
  ContentNegotiationConfigurer,
  FormatterRegistry,
  MessageConverterRegistry,
  NegotiationChoices,
} from './binding-registries.js';
import { checkNoHooks, warnOfSpringHooks } from './configurer-checks.js';
import { CorsRegistry } from './cors-registry.js';
import { HandlerExceptionResolverRegistry } from './exception-resolver-registry.js';
import { InterceptorRegistry, type OrderedInterceptor } from './interceptor-registry.js';
import { PathChoices, PathMatchConfigurer } from './path-match-configurer.js';
import { DefaultServletHandlerConfigurer, ResourceHandlerRegistry } from './resource-handler-registry.js';
import { ReturnValueHandlerRegistry } from './return-value-handler-registry.js';
import { ViewControllerRegistry } from './view-controller-registry.js';
import { ViewChoices, ViewResolverRegistry } from './view-resolver-registry.js';
import { ENABLE_WEB_MVC, type WebMvcConfigurer } from './web-mvc-configurer.js';

/** Each hook's registry, by the hook's name. */
type Registries = {
  readonly [Hook in keyof WebMvcConfigurer]-?: Parameters<NonNullable<WebMvcConfigurer[Hook]>>[0];
};

/** What the configurers of one dispatcher have declared. The registries write to it. */
export class Declarations {
  readonly paths = new PathChoices();
  readonly negotiation = new NegotiationChoices();
  readonly formatters = new Map<Schema, Formatter<unknown>>();
  readonly interceptors: OrderedInterceptor[] = [];
  readonly files = new StaticSite();
  readonly cors: CorsMapping[] = [];
  readonly viewControllers: ViewController[] = [];
  readonly views = new ViewChoices();
  readonly converters = new Additions<HttpMessageConverter>();
  readonly returnValueHandlers: ReturnValueHandler[] = [];
  readonly exceptionResolvers = new Additions<HandlerExceptionResolver>();
}

function registriesFor(declared: Declarations, beans: BeanFactory, configurer: string): Registries {
  const beanFor = (token: Token) => {
    if (beans.registry.has(token)) return beans.getBean(token);
    throw beans.registry.missing(token, [{ label: `${configurer}.addInterceptors` }]);
  };
  return {
    configurePathMatch: new PathMatchConfigurer(declared.paths),
    configureContentNegotiation: new ContentNegotiationConfigurer(declared.negotiation),
    configureDefaultServletHandling: new DefaultServletHandlerConfigurer(declared.files),
    addFormatters: new FormatterRegistry(declared.formatters),
    addInterceptors: new InterceptorRegistry(declared.interceptors, beanFor),
    addResourceHandlers: new ResourceHandlerRegistry(declared.files),
    addCorsMappings: new CorsRegistry(declared.cors),
    addViewControllers: new ViewControllerRegistry(declared.viewControllers),
    configureViewResolvers: new ViewResolverRegistry(declared.views),
    configureMessageConverters: new MessageConverterRegistry(declared.converters),
    addReturnValueHandlers: new ReturnValueHandlerRegistry(declared.returnValueHandlers),
    configureHandlerExceptionResolvers: new HandlerExceptionResolverRegistry(declared.exceptionResolvers),
  };
}

/** The registry, telling `onUse` of every call to it and to the registrations that it gives. */
function watched<T extends object>(registry: T, onUse: (method: string) => void): T {
  return new Proxy(registry, {
    get(target, name, proxy) {
      const member = Reflect.get(target, name);
      if (typeof member !== 'function' || name === 'constructor') return member;
      return (...args: unknown[]) => {
        onUse(String(name));
        const result = member.apply(target, args);
        if (result === target) return proxy;
        return typeof result === 'object' && result !== null ? watched(result, onUse) : result;
      };
    },
  });
}

/** Lets every `@EnableWebMvc()` class of the context, and of its parent, fill the registries. */
export async function runConfigurers(beans: BeanFactory): Promise<Declarations> {
  const declared = new Declarations();
  const hooks = Object.keys(registriesFor(declared, beans, '')) as (keyof Registries)[];
  const { logger } = beans.registry.host;
  let isLate = false;
  for (const definition of beans.registry.filter(() => true)) {
    if (!ENABLE_WEB_MVC.ofClass(definition.token)) {
      checkNoHooks(definition, hooks);
      continue;
    }
    const { label } = definition;
    const configurer = beans.instanceOf(definition) as WebMvcConfigurer;
    warnOfSpringHooks(configurer, label, logger);
    const registries = registriesFor(declared, beans, label);
    for (const hook of hooks.filter((name) => configurer[name])) {
      const warnIfLate = (method: string) =>
        isLate &&
        logger.warn(
          `${method}() was called after the start, and has no effect. Call it in ${label}.${hook}(), which may be async.`,
        );
      await configurer[hook]?.(watched(registries[hook], warnIfLate) as never);
    }
  }
  isLate = true;
  return declared;
}
