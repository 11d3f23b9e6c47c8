import { datePrinter, numberPrinter } from '../messages/intl-formats.js';

type Nothing = null | undefined;

/** Dates and numbers in the request's locale. Null and undefined give nothing. */
export interface Formats {
  /** In UTC, unless the options have a `timeZone`. It takes a Date, milliseconds, or ISO text. */
  date(value: Date | number | string | Nothing, options?: Intl.DateTimeFormatOptions): string;
  number(value: number | bigint | string | Nothing, options?: Intl.NumberFormatOptions): string;
  /** @param code the currency, such as `EUR` */
  currency(value: number | bigint | string | Nothing, code: string, options?: Intl.NumberFormatOptions): string;
}

export function formatsFor(tag: string): Formats {
  return {
    date: (value, options) => datePrinter(options)(value, tag),
    number: (value, options) => numberPrinter(options)(value, tag),
    currency: (value, currency, options) => numberPrinter({ ...options, style: 'currency', currency })(value, tag),
  };
}

/** JSON has these characters only inside strings, where an escape means the same. */
export function safeInScript(json: string): string {
  return json.replace(/[<>&'\u2028\u2029]/g, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
