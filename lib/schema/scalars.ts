import { type DatePattern, ISO_DATE, parseIsoDate } from './dates.js';
import { definitionOf, formatsOf, type Schema } from './inspect.js';
import type { Phrase } from './texts.js';

/** How text becomes a value of one kind. */
export interface Scalar {
  readonly expected: Phrase;
  /** Whether a comma can belong to one value, so that it must not separate the values of a list. */
  readonly holdsCommas?: boolean;
  /** What is expected instead of this very text, if that is more to the point. */
  expectedFor?(text: string): Phrase | undefined;
  /** Whether it may come from a checkbox, which a form sends beside a hidden field for false. */
  readonly isCheckbox?: boolean;
  /** Gets trimmed text, and gives undefined for text that it cannot read. */
  parse(text: string): unknown;
}

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const TRUE = /^(?:true|on|yes|1)$/i;
const FALSE = /^(?:false|off|no|0)$/i;
// BigInt takes more than linear time in the number of digits.
const MAX_BIGINT_DIGITS = 4096;

function parseInteger(text: string): number | undefined {
  const number = Number(text);
  return INTEGER.test(text) && Number.isSafeInteger(number) ? number || 0 : undefined;
}

function safeRange(text: string): Phrase | undefined {
  return INTEGER.test(text) ? ['range', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] : undefined;
}

function parseDecimal(text: string): number | undefined {
  if (INTEGER.test(text)) return parseInteger(text);
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function parseBigInt(text: string): bigint | undefined {
  return text.length <= MAX_BIGINT_DIGITS && INTEGER.test(text) ? BigInt(text) : undefined;
}

function parseBoolean(text: string): boolean | undefined {
  if (TRUE.test(text)) return true;
  return FALSE.test(text) ? false : undefined;
}

function oneOf(values: readonly unknown[]): Scalar {
  const byText = new Map(values.map((value) => [String(value), value]));
  return {
    expected: ['oneOf', [...byText.keys()].join(', ')],
    isCheckbox: values.includes(true),
    holdsCommas: [...byText.keys()].some((text) => text.includes(',')),
    parse: (text) => byText.get(byText.has(text) ? text : String(parseBooleanAmong(values, text))),
  };
}

function parseBooleanAmong(values: readonly unknown[], text: string): boolean | string {
  const flag = parseBoolean(text);
  return flag !== undefined && values.includes(flag) ? flag : text;
}

/** The conversion that an unwrapped schema needs; undefined if it takes text as it is. */
export function scalarFor(schema: Schema, pattern: DatePattern | undefined): Scalar | undefined {
  switch (definitionOf(schema).type) {
    case 'number':
      if (formatsOf(schema).some((format) => format.includes('int'))) {
        return { expected: ['wholeNumber'], expectedFor: safeRange, parse: parseInteger };
      }
      return { expected: ['number'], expectedFor: safeRange, holdsCommas: true, parse: parseDecimal };
    case 'bigint':
      return { expected: ['wholeNumber'], parse: parseBigInt };
    case 'boolean':
      return { expected: ['boolean'], isCheckbox: true, parse: parseBoolean };
    case 'date':
      if (!pattern) return { expected: ISO_DATE, parse: parseIsoDate };
      return {
        expected: ['date', pattern.source, pattern.print(new Date('2024-12-31T13:45Z'))],
        holdsCommas: pattern.source.includes(','),
        parse: pattern.parse,
      };
    case 'enum':
    case 'literal':
      return oneOf([...(schema._zod.values ?? [])]);
    default:
      return undefined;
  }
}

/** Whether it is text in one of ISO's forms for a day or a time. */
export function isIsoText(schema: Schema): boolean {
  return formatsOf(schema).some((format) => /^(?:date|time|datetime)$/.test(format));
}

const COMMA_FREE_FORMATS = /^(?:[ug]uid|email|date|time|datetime|duration|ip|cidr|nanoid|cuid|ulid|xid|ksuid|e164)/;

export function isFreeText(schema: Schema): boolean {
  return !formatsOf(schema).some((format) => COMMA_FREE_FORMATS.test(format));
}
