import { invalidConfiguration } from '../support/startup-error.js';
import { definitionOf, mayContain, type Schema } from './inspect.js';
import type { Phrase } from './texts.js';

// A day or time without an offset is read and printed as UTC, so the server's time zone never shows.

export const ISO_DATE: Phrase = ['date', 'yyyy-MM-dd', '2024-12-31'];

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Takes year, month, day, hour, minute, second and millisecond; refuses what would roll over, like 30 February. */
function dateFrom(fields: readonly number[]): Date | undefined {
  const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0] = fields;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  date.setUTCHours(hour, minute, second, millisecond);
  return fieldsOf(date).every((field, index) => field === fields[index]) ? date : undefined;
}

function fieldsOf(date: Date): number[] {
  const day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return [...day, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), date.getUTCMilliseconds()];
}

export function parseIsoDate(text: string): Date | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const millisecond = Number((match[7] ?? '').padEnd(3, '0').slice(0, 3));
  const date = dateFrom([...match.slice(1, 7).map((digits) => Number(digits ?? 0)), millisecond]);
  const offset = match[8] ?? 'Z';
  if (!date || offset.length === 1) return date;
  const [hours, minutes] = [Number(offset.slice(1, 3)), Number(offset.slice(-2))];
  if (hours > 23 || minutes > 59) return undefined;
  return new Date(date.getTime() + (offset[0] === '-' ? 1 : -1) * (hours * 60 + minutes) * 60_000);
}

/** Prints what `<input type=date>` takes for a whole day, and otherwise what `datetime-local` takes. */
export function printIsoDate(date: Date): string {
  return date.toISOString().replace(/(T00:00:00\.000|:00\.000|\.000)?Z$/, '');
}

/** The letters of a pattern, in the order of a date's fields. */
const LETTERS = 'yMdHmsS';
const SUPPORTED = /^(yyyy|uuuu|MM?|dd?|HH?|mm?|ss?|SSS)$/;

type PatternPiece = string | { field: number; width: number };

export interface DatePattern {
  readonly source: string;
  parse(text: string): Date | undefined;
  print(date: Date): string;
}

function piecesOf(pattern: string): PatternPiece[] {
  return [...pattern.matchAll(/'([^']*)'|([a-zA-Z])\2*|./gs)].map(([text, quoted, letter]) => {
    if (!letter) return quoted === undefined ? text : quoted || "'";
    if (SUPPORTED.test(text)) return { field: Math.max(LETTERS.indexOf(letter), 0), width: text.length };
    throw invalidConfiguration(
      `The date pattern "${pattern}" holds "${text}". Use yyyy, MM, dd, HH, mm, ss and SSS, and put other letters in single quotes.`,
    );
  });
}

export function compileDatePattern(source: string): DatePattern {
  const pieces = piecesOf(source);
  const numbers = pieces.filter((piece) => typeof piece !== 'string');
  const expression = pieces.map((piece) => {
    if (typeof piece === 'string') return piece.replace(/[^\w\s]/g, '\\$&');
    return piece.width === 1 ? '(\\d{1,2})' : `(\\d{${piece.width}})`;
  });
  const matcher = new RegExp(`^${expression.join('')}$`);
  return {
    source,
    parse(text) {
      const match = matcher.exec(text);
      if (!match) return undefined;
      const fields = [1970, 1, 1, 0, 0, 0, 0];
      for (const [index, { field }] of numbers.entries()) fields[field] = Number(match[index + 1]);
      return dateFrom(fields);
    },
    print(date) {
      const fields = fieldsOf(date);
      const print = (piece: PatternPiece) =>
        typeof piece === 'string' ? piece : String(fields[piece.field]).padStart(piece.width, '0');
      return pieces.map(print).join('');
    },
  };
}

/**
 * A copy of the schema whose dates are read from text, and shown in forms, in this pattern.
 * @example
 * dateTimeFormat('dd.MM.yyyy', z.date().optional())
 */
export function dateTimeFormat<S extends Schema>(pattern: string, schema: S): S {
  if (!mayContain(schema, (nested) => definitionOf(nested).type === 'date')) {
    throw invalidConfiguration(`dateTimeFormat('${pattern}') is given a schema without a date. Give it z.date().`);
  }
  const definition = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema._zod.def));
  // Kept in the definition, which zod carries over to the copies that `.min()` or `.describe()` make.
  Object.assign(definition, { datePattern: compileDatePattern(pattern) });
  return new schema._zod.constr(definition) as S;
}

export function datePatternOf(schema: Schema): DatePattern | undefined {
  return (schema._zod.def as { datePattern?: DatePattern }).datePattern;
}
