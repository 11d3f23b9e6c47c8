import { type DatePattern, datePatternOf } from './dates.js';
import {
  coreOf,
  definitionOf,
  layersOf,
  mayContain,
  narrowedTo,
  preprocessedStructureOf,
  type Schema,
} from './inspect.js';

/** What a formatter knows of the request. */
export interface FormatterContext {
  readonly locale: Intl.Locale;
}

/** Reads a value from text, and prints it for a form. `parse` throws on text that it cannot read. */
export interface Formatter<Input, Output = Input> {
  parse(text: string, context: FormatterContext): Input;
  print?(value: Output, context: FormatterContext): string;
}

export type Formatters = ReadonlyMap<Schema, Formatter<unknown>>;

/** The formatter of the schema, of one that it wraps, or of one that it is a refined or described copy of. */
export function formatterFor(schema: Schema, formatters: Formatters): Formatter<unknown> | undefined {
  if (formatters.size === 0) return undefined;
  for (const layer of layersOf(schema)) {
    for (let origin: Schema | undefined = layer; origin; origin = origin._zod.parent) {
      if (formatters.has(origin)) return formatters.get(origin);
    }
  }
  return undefined;
}

export function hasFormatter(schema: Schema, formatters: Formatters): boolean {
  return formatters.size > 0 && mayContain(schema, (nested) => formatterFor(nested, formatters) !== undefined);
}

export function patternFor(schema: Schema): DatePattern | undefined {
  return layersOf(schema).map(datePatternOf).find(Boolean);
}

/** The schema of a member or element. */
export function schemaAt(schema: Schema, key: PropertyKey): Schema | undefined {
  const definition = definitionOf(coreOf(preprocessedStructureOf(schema) ?? schema));
  if (definition.type === 'array') return definition.element;
  if (definition.type === 'record' || definition.type === 'set') return definition.valueType;
  if (definition.type === 'tuple') return definition.items[Number(key)] ?? definition.rest ?? undefined;
  if (definition.type === 'union') return definition.options.map((option) => schemaAt(option, key)).find(Boolean);
  if (definition.type === 'intersection') return schemaAt(definition.left, key) ?? schemaAt(definition.right, key);
  return definition.type === 'object' && Object.hasOwn(definition.shape, key)
    ? definition.shape[String(key)]
    : undefined;
}

/** @param value what was bound, which tells the option of a discriminated union */
export function schemaAtPath(
  schema: Schema,
  [key, ...rest]: readonly PropertyKey[],
  value?: unknown,
): Schema | undefined {
  if (key === undefined) return schema;
  const nested = schemaAt(narrowedTo(schema, value), key);
  return nested && schemaAtPath(nested, rest, Reflect.get(Object(value), key));
}

/** False only if it is certain that no input of the schema has such a member. */
export function mayHavePath(schema: Schema, [key, ...rest]: readonly string[]): boolean {
  if (key === undefined) return true;
  const definition = definitionOf(coreOf(preprocessedStructureOf(schema) ?? schema));
  const inAny = (sides: readonly Schema[]) => sides.some((side) => mayHavePath(side, [key, ...rest]));
  if (definition.type === 'union') return inAny(definition.options);
  if (definition.type === 'intersection') return inAny([definition.left, definition.right]);
  if (['any', 'unknown', 'custom', 'transform', 'map'].includes(definition.type)) return true;
  const nested = schemaAt(schema, key) ?? (definition.type === 'object' ? definition.catchall : undefined);
  return nested !== undefined && definitionOf(nested).type !== 'never' && mayHavePath(nested, rest);
}

/** The date pattern of the schema at a path, else of the nearest schema around it that has one. */
export function patternAtPath(schema: Schema, [key, ...rest]: readonly PropertyKey[]): DatePattern | undefined {
  const nested = key === undefined ? undefined : schemaAt(schema, key);
  return (nested && patternAtPath(nested, rest)) ?? patternFor(schema);
}
