import { acceptsAbsence, coreOf, definitionOf, hasLayer, type Schema, wordForFalse } from './inspect.js';
import type { Reading } from './reading.js';

/** Gives the input that stands for no value. */
export function planAbsent(schema: Schema): (reading: Reading) => unknown {
  if (acceptsAbsence(schema)) return () => undefined;
  if (hasLayer(schema, 'nullable')) return () => null;
  // `z.coerce` would make NaN, false or "undefined" of it.
  const coerces = (definitionOf(coreOf(schema)) as { coerce?: boolean }).coerce;
  return (reading) => (coerces ? reading.mismatch() : undefined);
}

/** A browser sends nothing for an unticked checkbox or an empty selection; this gives what its silence means. */
export function planUnticked(schema: Schema): () => unknown {
  const { type } = definitionOf(coreOf(schema));
  if (type === 'set') return () => new Set();
  if (type === 'array') return () => [];
  const unticked = type === 'boolean' ? false : wordForFalse(schema);
  return () => unticked;
}
