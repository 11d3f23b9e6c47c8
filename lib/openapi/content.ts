import type { RegisteredConverter } from '../binding/message-converters.js';
import type { TypeTest } from '../controller/request-conditions.js';
import { isConcrete } from '../http/media-type.js';
import { coreOf, definitionOf, type Schema } from '../schema/inspect.js';
import { isBinary } from './json-schema.js';
import type { Content, JsonSchema } from './model.js';

/** The types that `consumes` or `produces` names. */
export function namedTypes(tests: readonly TypeTest[]): string[] {
  return tests.filter(({ isNegated }) => !isNegated).map(({ type }) => type.essence);
}

/** The types of a body whose mapping names none. Text and bytes pass by the converters. */
export function usualTypes(schema: Schema, converters: readonly RegisteredConverter[]): string[] {
  const core = coreOf(schema);
  if (isBinary(core)) return ['application/octet-stream'];
  if (definitionOf(core).type === 'string') return ['text/plain'];
  return converters.flatMap(({ types }) => types.filter(isConcrete).map(({ essence }) => essence));
}

export function contentOf(types: readonly string[], schema: JsonSchema): Content {
  return Object.fromEntries((types.length > 0 ? types : ['*/*']).map((type) => [type, { schema }]));
}
