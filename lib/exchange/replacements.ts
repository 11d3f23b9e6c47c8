import type { Parameters } from '../http/body/form.js';
import { checkedHeader } from '../http/headers.js';
import { toArray } from '../support/collections.js';
import type { HeaderChanges } from './hono-bridge.js';

type Entries<Value> = Readonly<Record<string, Value>> | Iterable<readonly [string, Value]>;

/** What `request.with()` replaces. Names that are not given stay as they are, and undefined removes one. */
export interface RequestChanges {
  readonly headers?: Entries<string | undefined> | undefined;
  readonly parameters?: Entries<string | readonly string[] | undefined> | undefined;
}

export interface Replacements {
  readonly headers: HeaderChanges;
  /** No values for a parameter that is removed. */
  readonly parameters: Parameters;
}

function entriesOf<Value>(given: Entries<Value> = {}): (readonly [string, Value])[] {
  return Symbol.iterator in given ? [...given] : Object.entries(given);
}

export function toReplacements(changes: RequestChanges, earlier: Replacements | undefined): Replacements {
  const headers = entriesOf(changes.headers).map(([name, value]) => [checkedHeader(name, value ?? ''), value] as const);
  // A URLSearchParams gives a name once for each of its values.
  const parameters: Parameters = new Map();
  for (const [name, values] of entriesOf(changes.parameters))
    parameters.set(name, [...(parameters.get(name) ?? []), ...toArray(values)]);
  return {
    headers: new Map([...(earlier?.headers ?? []), ...headers]),
    parameters: new Map([...(earlier?.parameters ?? []), ...parameters]),
  };
}

export function replaceParameters(parameters: Parameters, replaced: Parameters | undefined): Parameters {
  if (!replaced?.size) return parameters;
  return new Map([...new Map([...parameters, ...replaced])].filter(([, values]) => values.length > 0));
}

/** What a forward's target keeps. It finds the replaced parameters through the request before it, after its own. */
export function inheritedBy(replacements: Replacements | undefined): Replacements | undefined {
  return replacements && { headers: replacements.headers, parameters: new Map() };
}
