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

/** `include` or `layout`, given the view that each literal name in the template leads to. */
export type Reach<Views, Globals, Model, Targets> = <Name extends string | undefined | null | false>(
  name: Name,
  ...data: [Name] extends [keyof Targets]
    ? [Targets[Name]] extends [keyof Views]
      ? DataFor<Views[Targets[Name]], Model, Globals>
      : [data?: object]
    : [data?: object]
) => string;

/** The model if it is declared, and otherwise something that has no members. */
export type Declared<Model> = IsUntyped<Model> extends true ? { readonly __undeclared: never } : Model;
