import type { $ZodErrorMap } from 'zod/v4/core';

/** What we say of a value that is missing or does not convert. `{0}` and `{1}` stand for values. */
export interface ValidationTexts {
  readonly required: string;
  readonly text: string;
  readonly wholeNumber: string;
  readonly number: string;
  /** Between `{0}` and `{1}`. */
  readonly range: string;
  readonly boolean: string;
  /** In the form `{0}`, like `{1}`. */
  readonly date: string;
  /** `{0}` lists the values. */
  readonly oneOf: string;
  readonly allowedValue: string;
  /** For what a formatter refused. */
  readonly format: string;
  readonly empty: string;
  readonly file: string;
  readonly notFile: string;
  readonly group: string;
  /** `{0}` is the name of a first row. */
  readonly rows: string;
  /** At most `{0}` values. */
  readonly tooMany: string;
  readonly tooComplex: string;
}

/** The default messages of validation errors in one language: ours, and zod's. */
export interface ValidationLanguage {
  /** The locale that it is for, such as `de` or `zh-Hant`. */
  readonly tag: string;
  readonly texts: ValidationTexts;
  /** One of zod's locales. */
  zodLocale(): { localeError: $ZodErrorMap };
}

/** One of the texts, and the values for it. */
export type Phrase = readonly [name: keyof ValidationTexts, ...values: (string | number)[]];

const ENGLISH: ValidationTexts = {
  required: 'Required',
  text: 'Must be text',
  wholeNumber: 'Must be a whole number, like 12',
  number: 'Must be a number, like 1.5',
  range: 'Must be between {0} and {1}',
  boolean: 'Must be true or false',
  date: 'Must be a date in the form {0}, like {1}',
  oneOf: 'Must be one of {0}',
  allowedValue: 'Must be one of the allowed values',
  format: 'Must be in a valid format',
  empty: 'Must be empty',
  file: 'Must be a file, sent as multipart/form-data',
  notFile: 'Must be text, not a file',
  group: 'Must be a group of fields',
  rows: 'Must be a list whose rows are numbered, like {0}',
  tooMany: 'Must be at most {0} values',
  tooComplex: 'Too complex to check',
};

export function say([name, ...values]: Phrase, language: ValidationLanguage | undefined): string {
  return (language?.texts ?? ENGLISH)[name].replace(/\{(\d)\}/g, (_, index: string) => String(values[Number(index)]));
}
