import { memoize } from '../support/collections.js';
import { quoted } from '../support/development.js';

/** Gives a value's text in the locale with this tag. */
export type Printer = (value: unknown, tag: string) => string;

/** Making one of these takes far longer than using it. A locale without data gets English, not the server's own. */
const formatFor = /* @__PURE__ */ memoize((key) => {
  const [kind, tag, options] = key.split('\n') as ['NumberFormat', string, string];
  return new Intl[kind]([tag, 'en'], JSON.parse(options));
});

function formats<T>(kind: string, options: object): (tag: string) => T {
  const json = JSON.stringify(options);
  return (tag) => formatFor(`${kind}\n${tag}\n${json}`) as T;
}

function isNothing(value: unknown): boolean {
  return value === undefined || value === null || value === '';
}

/** A time without an offset is in UTC, as in forms, where `Date` would take the server's zone. */
function toDate(value: unknown): Date {
  const isZoneless = typeof value === 'string' && /^[\d-]+[T ][\d:.]+$/.test(value);
  const date = new Date(isZoneless ? `${value}Z` : (value as Date));
  if (Number.isNaN(date.getTime())) throw new RangeError(`${quoted(String(value))} is not a date`);
  return date;
}

/** Dates are printed in UTC, like everywhere else, and not in the time zone that the server happens to have. */
export function datePrinter(options: Intl.DateTimeFormatOptions = {}): Printer {
  const formatIn = formats<Intl.DateTimeFormat>('DateTimeFormat', { ...options, timeZone: options.timeZone ?? 'UTC' });
  return (value, tag) => (isNothing(value) ? '' : formatIn(tag).format(toDate(value)));
}

export function numberPrinter(options: Intl.NumberFormatOptions = {}): Printer {
  const formatIn = formats<Intl.NumberFormat>('NumberFormat', options);
  return (value, tag) => (isNothing(value) ? '' : formatIn(tag).format(value as number));
}

export function pluralRules(tag: string, type: Intl.PluralRuleType | undefined): Intl.PluralRules {
  return formats<Intl.PluralRules>('PluralRules', { type })(tag);
}
