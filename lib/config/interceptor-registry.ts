import type { ApplicationContext } from '../context/application-context.js';
import { isToken, type Token } from '../context/token.js';
import type { HandlerInterceptor, MappedInterceptor } from '../dispatch/interceptors.js';
import { PathPattern } from '../http/path-pattern.js';
import { byOrder } from '../support/collections.js';
import { invalidConfiguration } from '../support/startup-error.js';

type Patterns = (string | readonly string[])[];

function isInterceptor(value: unknown): value is HandlerInterceptor {
  const { preHandle, postHandle, afterCompletion } = (value ?? {}) as HandlerInterceptor;
  return Boolean(preHandle ?? postHandle ?? afterCompletion);
}

/** Where one interceptor applies. Patterns are relative to the dispatcher's mapping. */
export class InterceptorRegistration {
  /** @internal */
  readonly mapped: { interceptor: HandlerInterceptor; includes: PathPattern[]; excludes: PathPattern[]; order: number };

  /** @internal */
  constructor(interceptor: HandlerInterceptor) {
    this.mapped = { interceptor, includes: [], excludes: [], order: 0 };
  }

  /** Without any, it applies to every handler. */
  addPathPatterns(...patterns: Patterns): this {
    this.mapped.includes.push(...patterns.flat().map((pattern) => new PathPattern(pattern, 'an interceptor')));
    return this;
  }

  excludePathPatterns(...patterns: Patterns): this {
    this.mapped.excludes.push(...patterns.flat().map((pattern) => new PathPattern(pattern, 'an interceptor')));
    return this;
  }

  /** Lower enters first. The default is 0, and equal ones keep the order in which they were added. */
  order(order: number): this {
    this.mapped.order = order;
    return this;
  }
}

/** The interceptors of a dispatcher. */
export class InterceptorRegistry {
  /** @internal The class whose hook is running, for messages. */
  configurer = '';
  readonly #beans: ApplicationContext;
  readonly #registrations: InterceptorRegistration[] = [];

  /** @internal */
  constructor(beans: ApplicationContext) {
    this.#beans = beans;
  }

  /** Takes an instance, or the token of a bean. */
  addInterceptor(interceptor: HandlerInterceptor | Token<HandlerInterceptor>): InterceptorRegistration {
    const instance = !isInterceptor(interceptor) && isToken(interceptor) ? this.#beanFor(interceptor) : interceptor;
    if (!isInterceptor(instance)) {
      throw invalidConfiguration('An interceptor has no hooks. Give it preHandle, postHandle or afterCompletion.');
    }
    const registration = new InterceptorRegistration(instance);
    this.#registrations.push(registration);
    return registration;
  }

  #beanFor(token: Token): unknown {
    if (this.#beans.containsBean(token)) return this.#beans.getBean(token);
    throw this.#beans.registry.missing(token, [{ label: `${this.configurer}.addInterceptors` }]);
  }

  /** @internal */
  build(): MappedInterceptor[] {
    return this.#registrations.map(({ mapped }) => mapped).sort(byOrder);
  }
}
