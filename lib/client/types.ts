type Callable = (...args: never[]) => unknown;

/** In a list, JSON writes null for what it would leave out of an object. */
type JsonItem<T> = T extends undefined | symbol | Callable ? null : Json<T>;

type JsonList<T extends readonly unknown[]> = number extends T['length']
  ? JsonItem<T[number]>[]
  : { -readonly [K in keyof T]: JsonItem<T[K]> };

type JsonObject<T> = {
  -readonly [K in keyof T as K extends symbol ? never : IsMethod<T[K]> extends true ? never : K]: Json<T[K]>;
};

type IsMethod<T> = unknown extends T ? false : [T] extends [Callable] ? true : false;

/** What arrives when the server sends a value of this type. */
export type Json<T> = unknown extends T
  ? T
  : T extends string | number | boolean | null | undefined
    ? T
    : T extends bigint
      ? string
      : T extends { toJSON(): infer Written }
        ? Json<Written>
        : T extends readonly unknown[]
          ? JsonList<T>
          : T extends ReadonlyMap<unknown, infer Value>
            ? Record<string, Json<Value>>
            : T extends ReadonlySet<infer Item>
              ? JsonItem<Item>[]
              : T extends object
                ? JsonObject<T>
                : undefined;

/** What `createClient` needs of the class that `remote` returns. */
export interface RemoteSignatures {
  readonly signatures: { readonly [name: string]: { readonly args: readonly unknown[]; readonly result: unknown } };
}

type Answer<Result> = unknown extends Result
  ? Promise<Result>
  : [Result] extends [never]
    ? Promise<never>
    : [Result] extends [AsyncIterable<infer Item>]
      ? AsyncIterableIterator<JsonItem<Item>>
      : Promise<Json<Result>>;

/** The exposed methods of a bean, as a caller has them. */
export type RemoteClient<Remote extends RemoteSignatures> = {
  readonly [Name in keyof Remote['signatures']]: (
    ...args: Remote['signatures'][Name]['args']
  ) => Answer<Remote['signatures'][Name]['result']>;
};
