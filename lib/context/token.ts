import { type Class, lineage } from '../support/classes.js';

/** Names a bean whose type is not a class. Made by `token()`. */
export interface InjectionToken<T> {
  readonly label: string;
  /** Carries the bean's type for the compiler. It is never set. */
  readonly beanType?: T;
}

/** What a bean is known by: a class, or a `token()`. */
export type Token<T = unknown> = Class<T> | InjectionToken<T>;

/**
 * Makes a token for a bean that is not an instance of a class of its own. The label only appears in messages.
 * @example
 * export const Clock = token<() => Date>('Clock')
 */
/* @__NO_SIDE_EFFECTS__ */
export function token<T>(label: string): InjectionToken<T> {
  return { label };
}

export function isToken(value: unknown): value is Token {
  return typeof value === 'function' || typeof (value as InjectionToken<unknown> | undefined)?.label === 'string';
}

export function labelOf(key: Token): string {
  if (!isToken(key)) return `${String(key)} (not a token: is there a circular import?)`;
  return typeof key === 'function' ? key.name || 'an anonymous class' : key.label;
}

/** A class also answers to its superclasses, and a built-in strategy to the token of its interface. */
export function tokensFor(key: Token): Token[] {
  if (typeof key !== 'function') return [key];
  const { strategy } = key as { strategy?: Token };
  return strategy ? [...lineage(key), strategy] : lineage(key);
}
