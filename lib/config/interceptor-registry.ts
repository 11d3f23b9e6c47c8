import { isToken, type Token } from '../context/token.js';
import type { HandlerInterceptor, MappedInterceptor } from '../dispatch/interceptors.js';
import { PathPattern } from '../http/path/path-pattern.js';
import { invalidConfiguration } from '../support/startup-error.js';

type Patterns = (string | readonly string[])[];

export interface OrderedInterceptor extends MappedInterceptor {
  readonly includes: PathPattern[];
  readonly excludes: PathPattern[];
  order: number;
}

function isInterceptor(value: unknown): value is HandlerInterceptor {
  const { preHandle, postHandle, afterCompletion } = (value ?? {}) as HandlerInterceptor;
  return Boolean(preHandle ?? postHandle ?? afterCompletion);
}

/** Where one interceptor applies. Patterns are relative to the dispatcher's mapping. */
export class InterceptorRegistration {
  readonly #mapped: OrderedInterceptor;

  constructor(mapped: OrderedInterceptor) {
    this.#mapped = mapped;
  }

  /** Without any, it applies to every handler. */
  addPathPatterns(...patterns: Patterns): this {
    this.#mapped.includes.push(...patterns.flat().map((pattern) => new PathPattern(pattern, 'an interceptor')));
    return this;
  }

  excludePathPatterns(...patterns: Patterns): this {
    this.#mapped.excludes.push(...patterns.flat().map((pattern) => new PathPattern(pattern, 'an interceptor')));
    return this;
  }

  /** Lower enters first. The default is 0, and equal ones keep the order in which they were added. */
  order(order: number): this {
    this.#mapped.order = order;
    return this;
  }
}

/**
 * The interceptors of a dispatcher.
 * @example
 * registry.addInterceptor(AuditInterceptor).addPathPatterns('/admin/**')
 */
export class InterceptorRegistry {
  readonly #interceptors: OrderedInterceptor[];
  readonly #beanFor: (token: Token) => unknown;

  constructor(interceptors: OrderedInterceptor[], beanFor: (token: Token) => unknown) {
    this.#interceptors = interceptors;
    this.#beanFor = beanFor;
  }

  /** Takes an instance, or the token of a bean. */
  addInterceptor(interceptor: HandlerInterceptor | Token<HandlerInterceptor>): InterceptorRegistration {
    const instance = !isInterceptor(interceptor) && isToken(interceptor) ? this.#beanFor(interceptor) : interceptor;
    if (!isInterceptor(instance)) {
      throw invalidConfiguration('An interceptor has no hooks. Give it preHandle, postHandle or afterCompletion.');
    }
    const mapped = { interceptor: instance, includes: [], excludes: [], order: 0 };
    this.#interceptors.push(mapped);
    return new InterceptorRegistration(mapped);
  }
}
