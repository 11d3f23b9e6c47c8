import { StartupError } from '../support/startup-error.js';
import type { RegisteredBean } from './bean-registry.js';
import { labelOf, type Token } from './token.js';

/** A bean on its way through a promise, which would take a bean that has a `then` method for another promise. */
export class Held {
  readonly bean: unknown;

  constructor(bean: unknown) {
    this.bean = bean;
  }
}

export interface Injector {
  get(token: Token, optional: boolean): unknown;
  getAll(token: Token): unknown[];
  obtain(definition: RegisteredBean): unknown;
  prepare(definition: RegisteredBean): Promise<Held>;
  /** Set in a `@PostConstruct` method, which may run late, and so can never use `inject`. */
  readonly isConstructed?: boolean;
}

// Only ever set during one synchronous call, so apps in one process cannot see each other's.
let current: Injector | undefined;

export function withInjector<T>(injector: Injector, construct: () => T): T {
  const outer = current;
  current = injector;
  try {
    return construct();
  } finally {
    current = outer;
  }
}

export function currentInjector(): Injector | undefined {
  return current;
}

function injectorFor(token: Token): Injector {
  if (current && !current.isConstructed) return current;
  throw new StartupError(
    'MVC_INJECT_OUTSIDE_BEAN',
    `inject(${labelOf(token)}) ran while no bean was being constructed. Call it in a field initializer or a constructor default of a class that a context creates, and before any await.`,
  );
}

/**
 * The bean for a token, in a field initializer or a constructor default.
 * @example
 * readonly #employees = inject(EmployeeRepository)
 */
export function inject<T>(token: Token<T>, options?: { readonly optional?: false }): T;
export function inject<T>(token: Token<T>, options: { readonly optional: boolean }): T | undefined;
export function inject(token: Token, options?: { readonly optional?: boolean }): unknown {
  return injectorFor(token).get(token, options?.optional ?? false);
}

/** Every bean for a token, the parent context's included, sorted by `@Order`. */
export function injectAll<T>(token: Token<T>): T[] {
  return injectorFor(token).getAll(token) as T[];
}
