import { isPlainObject } from '../support/classes.js';
import { parseIsoDate } from './dates.js';
import { coreOf, definitionOf, mayContain, type Schema } from './inspect.js';
import { accepts } from './run.js';
import { parseBigInt } from './scalars.js';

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
      return (value) => (typeof value === 'string' && parseIsoDate(value)) || value;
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
      return firstAccepted(definition.options);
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

function firstAccepted(options: readonly Schema[]): Revive {
  const choices = options.map((schema) => ({ schema, revive: planLater(schema) }));
  return (value) => {
    for (const { schema, revive } of choices) {
      const input = revive(value);
      if (accepts(schema, input)) return input;
    }
    return value;
  };
}
