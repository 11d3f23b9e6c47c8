import { isPlainObject } from '../support/classes.js';
import { ISO_DATE, parseIsoDate } from './dates.js';
import { acceptsAbsence, coreOf, definitionOf, hasLayer, mayContain, narrowedTo, type Schema } from './inspect.js';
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
      return chooseOption(coreOf(schema), definition.options);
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

function chooseOption(union: Schema, options: readonly Schema[]): Revive {
  const revivers = new Map(options.map((option) => [option, planLater(option)]));
  const revive = (option: Schema | undefined, value: unknown) => ((option && revivers.get(option)) ?? keep)(value);
  const isRecursive = options.some((option) =>
    mayContain(option, (nested) => nested === union || hasLayer(nested, 'lazy')),
  );
  return (value) => {
    const takes = (option: Schema) => accepts(option, revive(option, value));
    if (typeof value !== 'object' || value === null) return revive(options.find(takes), value);
    const tagged = narrowedTo(union, value);
    const fitting = tagged === union ? options.filter((option) => fitsShallowly(option, value)) : [tagged];
    return revive((fitting.length > 1 && !isRecursive ? fitting.find(takes) : undefined) ?? fitting[0], value);
  };
}
