import { acceptsAbsence, coreOf, definitionOf, hasLayer, layersOf, type Schema } from './inspect.js';
import { mismatch } from './stand-ins.js';

/** The input that stands for no value. */
export function absentValue(schema: Schema): unknown {
  if (acceptsAbsence(schema)) return undefined;
  if (hasLayer(schema, 'nullable')) return null;
  // `z.coerce` would make NaN, false or "undefined" of it.
  return (definitionOf(coreOf(schema)) as { coerce?: boolean }).coerce ? mismatch('', '') : undefined;
}

/** A browser sends nothing for an unticked checkbox or an empty selection; this is what its silence means. */
export function untickedValue(schema: Schema): unknown {
  const { type } = definitionOf(coreOf(schema));
  if (type === 'boolean') return false;
  if (type === 'set') return new Set();
  if (type === 'array') return [];
  const wordsForFalse = layersOf(schema).map((layer) => layer._zod.bag.falsy as string[] | undefined);
  return wordsForFalse.find(Boolean)?.[0];
}
