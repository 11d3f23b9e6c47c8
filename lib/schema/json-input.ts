import { ISO_DATE, parseIsoDate } from './dates.js';
import type { InputKind } from './guards/guarded-schemas.js';
import { definitionOf, type Schema } from './inspect.js';
import { parseBigInt } from './scalars.js';
import { Mismatch, refuseMismatch } from './stand-ins.js';

function reviverFor(schema: Schema): ((value: unknown) => unknown) | undefined {
  const definition = definitionOf(schema);
  if (definition.type === 'date' && !definition.coerce)
    return (value) => (typeof value === 'string' ? (parseIsoDate(value) ?? new Mismatch(value, ISO_DATE)) : value);
  if (definition.type === 'bigint')
    return (value) =>
      typeof value === 'string' || Number.isSafeInteger(value) ? (parseBigInt(String(value)) ?? value) : value;
  return definition.type === 'set' ? (value) => (Array.isArray(value) ? new Set(value) : value) : undefined;
}

/** Makes what JSON cannot say, as each schema asks for it: dates, bigints and sets. All else stays as sent. */
export const JSON_INPUT: InputKind = {
  concerns: (schema) => reviverFor(schema) !== undefined,
  isConverted: (value) => typeof value === 'bigint' || value instanceof Date || value instanceof Set,
  adapt(schema, run) {
    const revive = reviverFor(schema);
    if (!revive) return run;
    return (payload, context) => {
      payload.value = revive(payload.value);
      return payload.value instanceof Mismatch ? refuseMismatch(schema, payload, payload.value) : run(payload, context);
    };
  },
};
