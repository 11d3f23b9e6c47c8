import type { $ZodType, input, output } from 'zod/v4/core';

/** How one method is exposed: a schema for each parameter, and perhaps one for what may leave. */
export type Exposure = readonly $ZodType[] | { readonly args: readonly $ZodType[]; readonly returns?: $ZodType };

type Schemas<Parameters extends readonly unknown[]> = {
  readonly [K in keyof Parameters]: { readonly _zod: { readonly output: Parameters[K] } };
};

/** A result, or for a stream one item. */
type Sent<Result> = Awaited<Result> extends AsyncIterable<infer Item> ? Item : Awaited<Result>;

/** A schema copies what it is given, so it also takes lists that are read-only. */
type Accepted<T> = T extends Date | ((...args: never[]) => unknown)
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, Accepted<Value>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<Accepted<Item>>
      : T extends string | number | bigint | boolean
        ? T
        : T extends object
          ? { readonly [K in keyof T]: Accepted<T[K]> }
          : T;

type Returns<Given, Result> = Given extends { readonly returns: infer Schema }
  ? [Sent<Result>] extends [Accepted<input<Schema>>]
    ? Schema
    : { readonly mustAccept: Sent<Result> }
  : never;

/**
 * What the exposures must be, given the bean's methods. Use it as their constraint: intersected with them, it costs the
 * compiler the square of their number.
 */
export type RemoteMethods<Bean, Methods> = {
  readonly [Name in keyof Methods]: Bean extends Record<Name, (...args: infer Parameters) => infer Result>
    ? Methods[Name] extends readonly unknown[]
      ? Schemas<Parameters>
      : { readonly args: Schemas<Parameters>; readonly returns?: Returns<Methods[Name], Result> }
    : 'is not a method of the bean';
};

type Inputs<Given extends readonly unknown[]> = { -readonly [K in keyof Given]: input<Given[K]> };

/** Those at the end whose schemas take an absent value may be left out. */
type ArgumentsFor<Given extends readonly unknown[]> = Given extends readonly [...infer Others, infer Last]
  ? Last extends { readonly _zod: { readonly optin: string } }
    ? [...ArgumentsFor<Others>, input<Last>?]
    : Inputs<Given>
  : Inputs<Given>;

type ResultFor<Given, Result> = Given extends { readonly returns: infer Schema }
  ? [Awaited<Result>] extends [AsyncIterable<unknown>]
    ? AsyncIterable<output<Schema>>
    : output<Schema>
  : Awaited<Result>;

/** The controller that `remote` makes. */
export interface RemoteController<Bean, Methods> {
  new (): object;
  /** Carries the methods' types to `createClient`. It is never set. */
  readonly signatures: {
    readonly [Name in keyof Methods]: {
      readonly args: Methods[Name] extends readonly unknown[]
        ? ArgumentsFor<Methods[Name]>
        : Methods[Name] extends { readonly args: infer Given extends readonly unknown[] }
          ? ArgumentsFor<Given>
          : never;
      readonly result: Bean extends Record<Name, (...args: never) => infer Result>
        ? ResultFor<Methods[Name], Result>
        : never;
    };
  };
}
