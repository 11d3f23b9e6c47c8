import type { $ZodRawIssue, ParsePayload } from 'zod/v4/core';
import { type Awaitable, ignore, isPromise } from '../support/awaitable.js';
import { checksOf, definitionOf, mayContain, type Schema } from './inspect.js';

export type RawIssue = $ZodRawIssue;

/** What zod made of an input. When there are issues, `value` holds as much as it could parse. */
export type Parsed = ParsePayload<unknown>;

function runsUserCode(schema: Schema): boolean {
  const definition = definitionOf(schema);
  if (['custom', 'transform', 'promise'].includes(definition.type) || 'transform' in definition) return true;
  return checksOf(schema).some((check) => ['custom', 'property'].includes(check._zod.def.check));
}

/**
 * Zod's own `safeParse` throws on an async refinement, `safeParseAsync` always makes a promise, and neither gives the
 * partial value. Its `run` does; it takes the compiled path only when told that nothing is asynchronous.
 */
export function parserFor(schema: Schema): (input: unknown) => Awaitable<Parsed> {
  const async = mayContain(schema, runsUserCode);
  return (input) => schema._zod.run({ value: input, issues: [] }, { async });
}

/** Whether the schema takes the input, leaving aside any asynchronous refinements. */
export function accepts(schema: Schema, input: unknown): boolean {
  const payload: Parsed = { value: input, issues: [] };
  try {
    const result = schema._zod.run(payload, { async: true });
    if (!isPromise(result)) return result.issues.length === 0;
    result.catch(ignore);
    return payload.issues.length === 0;
  } catch {
    return false;
  }
}
