import { isPlainObject } from '../support/classes.js';
import { ISO_DATE, parseIsoDate } from './dates.js';
import { acceptsAbsence, coreOf, definitionOf, hasLayer, mayContain, type Schema } from './inspect.js';
import { accepts } from './run.js';
import { parseBigInt } from './scalars.js';
import { mismatch } from './stand-ins.js';

type Revive = (value: unknown) => unknown;

const keep: Revive = (value) => value;

function isBeyondJson(schema: Schema): boolean {
  return ['date', 'bigint', 'set'].includes(definitionOf(schema).type);
}

/** Plans the conversion of parsed JSON into what JSON cannot say: dates, bigints and sets. All else stays as sent. */
export function planJson(schema: Schema): Revive {
  if (!mayContain(schema, isBeyondJson)) return keep;
  const definition = definitionOf(coreOf(schema));
  switch (definition.type) {
    case 'date':
      if (definition.coerce) return keep;
      return (value) => (typeof value === 'string' ? (parseIsoDate(value) ?? mismatch(value, ISO_DATE)) : value);
    case 'bigint':
      return (value) =>
        typeof value === 'string' || Number.isSafeInteger(value) ? (parseBigInt(String(value)) ?? value) : value;
    case 'array':
      return elements([], planLater(definition.element));
    case 'tuple':
      return elements(definition.items.map(planLater), definition.rest ? planLater(definition.rest) : keep);
    case 'set': {
      const revive = elements([], planLater(definition.valueType));
      return (value) => (Array.isArray(value) ? new Set(revive(value) as unknown[]) : value);
    }
    case 'object': {
      const known = new Map(Object.entries(definition.shape).map(([key, member]) => [key, planLater(member)]));
      return members(known, definition.catchall ? planLater(definition.catchall) : keep);
    }
    case 'record':
      return members(new Map(), planLater(definition.valueType));
    case 'union':
      return firstFitting(definition.options, (definition as { discriminator?: string }).discriminator);
    case 'intersection': {
      const [left, right] = [planLater(definition.left), planLater(definition.right)];
      return (value) => right(left(value));
    }
    default:
      return keep;
  }
}

/** Plans on first use, since a schema may contain itself. */
function planLater(schema: Schema): Revive {
  let revive: Revive | undefined;
  return (value) => {
    revive ??= planJson(schema);
    return revive(value);
  };
}

function elements(leading: readonly Revive[], others: Revive): Revive {
  return (value) => (Array.isArray(value) ? value.map((item, index) => (leading[index] ?? others)(item)) : value);
}

function members(known: ReadonlyMap<string, Revive>, others: Revive): Revive {
  return (value) => {
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, (known.get(key) ?? others)(member)]));
  };
}

/** Judges by the top level alone: parsing each option at each level of a recursive union would take exponential time. */
function fitsShallowly(schema: Schema, value: object): boolean {
  if (Array.isArray(value)) return hasLayer(schema, 'array', 'tuple', 'set');
  const definition = definitionOf(coreOf(schema));
  if (definition.type === 'union') return definition.options.some((option) => fitsShallowly(option, value));
  if (definition.type !== 'object') return definition.type === 'record' || definition.type === 'intersection';
  return Object.entries(definition.shape).every(([key, member]) => {
    const held: unknown = Reflect.get(value, key);
    return held === undefined ? acceptsAbsence(member) : (member._zod.values?.has(held as string) ?? true);
  });
}

function firstFitting(options: readonly Schema[], discriminator: string | undefined): Revive {
  const fits = (schema: Schema, value: object) =>
    discriminator === undefined
      ? fitsShallowly(schema, value)
      : schema._zod.propValues?.[discriminator]?.has(Reflect.get(value, discriminator));
  const choices = options.map((schema) => ({ schema, revive: planLater(schema) }));
  return (value) => {
    const isStructure = typeof value === 'object' && value !== null;
    const chosen = choices.find(({ schema, revive }) =>
      isStructure ? fits(schema, value) : accepts(schema, revive(value)),
    );
    return chosen ? chosen.revive(value) : value;
  };
}
