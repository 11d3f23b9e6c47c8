import { type Class, lineage } from '../support/classes.js';

/** Names a bean whose type is not a class. Made by `token()`. */
export interface InjectionToken<T> {
  readonly label: string;
  /** Carries the bean's type for the compiler. It is never set. */
  readonly beanType?: T;
}

/** What a bean is known by: a class, or a `token()`. */
export type Token<T = unknown> = Class<T> | InjectionToken<T> | PrivateClass<T>;

/** A class whose constructor is private, as one with an async factory method often has. */
export interface PrivateClass<T> {
  readonly prototype: T;
  readonly name: string;
}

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
  if (typeof value === 'function') return value.prototype !== undefined;
  return typeof (value as InjectionToken<unknown> | undefined)?.label === 'string';
}

export function labelOf(key: Token): string {
  if (isToken(key)) return 'prototype' in key ? key.name || 'an anonymous class' : key.label;
  return typeof key === 'function'
    ? 'a function that should be called'
    : `${String(key)} (not a token: is there a circular import?)`;
}

/** A class also answers to its superclasses, and a built-in strategy to the token of its interface. */
export function tokensFor(key: Token): Token[] {
  if (typeof key !== 'function') return [key];
  const { strategy } = key as { strategy?: Token };
  return strategy ? [...lineage(key), strategy] : lineage(key);
}
