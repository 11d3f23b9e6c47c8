// The types that the project's compiler gives a template's names. The module that `webmvc check` writes imports them.

// biome-ignore lint/suspicious/noExplicitAny: a template may do anything with what has no declared type
type Untyped = any;

type IsUntyped<T> = 0 extends 1 & T ? true : false;

/** What a template sees as `it`. */
export type ModelOf<Views, Name, Others> = Name extends keyof Views ? Views[Name] & Others : Untyped;

/** The keys that a model cannot supply. An optional one counts, as an `if` around the call is not seen from here. */
type Lacking<Wanted, Model> = {
  [Key in keyof Wanted]-?: Key extends keyof Model
    ? NonNullable<Model[Key]> extends Wanted[Key]
      ? never
      : Key
    : Record<never, never> extends Pick<Wanted, Key>
      ? never
      : Key;
}[keyof Wanted];

/** A partial or a layout sees the model under its data, so the data must have only what the model lacks. */
type DataFor<Wanted, Model, Globals> =
  IsUntyped<Model> extends true
    ? [data?: Partial<Wanted & Globals>]
    : [Lacking<Wanted, Model>] extends [never]
      ? [data?: Partial<Wanted & Globals>]
      : [data: Partial<Wanted & Globals> & Required<Pick<Wanted, Lacking<Wanted, Model>>>];

type Part = () => unknown;

/** The names that no `viewHelpers` has, and the scopes, whose members nothing declares. */
export interface Scope {
  readonly session: Record<string, Untyped>;
  readonly application: Record<string, Untyped>;
  output(text: unknown): void;
  capture(part: Part): string;
  block(name: string, part?: Part): string;
  fragment(name: string, part: Part): string;
}

/** The arguments after the name, for a call that leads to this view. */
export type DataOf<Views, Name, Model, Globals> = Name extends keyof Views
  ? DataFor<Views[Name], Model, Globals>
  : [data?: object];

/**
 * `include` or `layout`, given the data for each literal name in the template. Were that looked up in `Views` here, the
 * compiler would work through every view of the app at each call.
 */
export type Reach<Data extends Record<string, unknown[]>> = <Name extends string | undefined | null | false>(
  name: Name,
  ...data: [Name] extends [keyof Data] ? Data[Name] : [data?: object]
) => string;

/** The model if it is declared, and otherwise something that has no members. */
export type Declared<Model> = IsUntyped<Model> extends true ? { readonly __undeclared: never } : Model;
