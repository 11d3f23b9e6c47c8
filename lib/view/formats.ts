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

/** The `format` of views in one locale. */
export function formatsFor(tag: string): Formats {
  return {
    date: (value, options) => datePrinter(options)(value, tag),
    number: (value, options) => numberPrinter(options)(value, tag),
    currency: (value, currency, options) => numberPrinter({ ...options, style: 'currency', currency })(value, tag),
  };
}
