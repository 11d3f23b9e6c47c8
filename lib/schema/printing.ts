import { type DatePattern, printIsoDate } from './dates.js';
import { type Formatters, formatterFor, patternFor, schemaAt } from './formatters.js';
import { definitionOf, layersOf, type Parsed, type Schema } from './inspect.js';

/** A form must show what a codec reads, not what it makes, or saving it again would convert twice. */
function toInput(value: unknown, schema: Schema): unknown {
  const codec = layersOf(schema).find((layer) => 'reverseTransform' in definitionOf(layer));
  try {
    const encoded = codec?._zod.run({ value, issues: [] }, { direction: 'backward', async: false }) as
      | Parsed
      | undefined;
    return encoded?.issues.length === 0 ? encoded.value : value;
  } catch {
    return value;
  }
}

/** The text that a form shows for a value: one for each element of a list, and none for nothing. */
export function printValue(
  held: unknown,
  schema: Schema | undefined,
  formatters: Formatters,
  pattern: DatePattern | undefined,
  locale: Intl.Locale,
): string[] {
  if (held === undefined || held === null || held instanceof Blob) return [];
  const formatter = schema && formatterFor(schema, formatters);
  if (formatter?.print) return [formatter.print(held, { locale })];
  const value = schema ? toInput(held, schema) : held;
  if (Array.isArray(value) || value instanceof Set) {
    const element = schema && schemaAt(schema, 0);
    return [...value].flatMap((item) =>
      printValue(item, element, formatters, pattern ?? (element && patternFor(element)), locale),
    );
  }
  if (!(value instanceof Date)) return [String(value)];
  return Number.isNaN(value.getTime()) ? [] : [pattern ? pattern.print(value) : printIsoDate(value)];
}
