import type { IntlMessageFormat } from 'intl-messageformat';
import { memoize } from '../support/collections.js';
import { toError } from '../support/errors.js';
import { loadIcu } from '../support/libraries.js';
import { datePrinter, numberPrinter, pluralRules } from './intl-formats.js';
import type { MessageArguments } from './message-source.js';

/** @param tag the reader's locale, which numbers and dates follow */
export type Message = (args: MessageArguments | undefined, tag: string) => string;

/** @param tag the locale of the message's file, whose plural rules hold even where it stands in for another */
export type MessageCompiler = (text: string, tag: string, place: string) => Message;

/** What we read of the parser's tree. */
interface Element {
  readonly type: number;
  readonly value: string;
  readonly style?: string | { readonly parsedOptions: object } | null;
  readonly options: Record<string, { value: Element[] }>;
  readonly offset: number;
  readonly pluralType?: Intl.PluralRuleType;
}

type Values = Readonly<Record<string, unknown>>;

/** @param count what `#` stands for */
type Part = (values: Values, tag: string, count?: number) => string;

interface Surroundings {
  readonly fileTag: string;
  readonly styles: typeof IntlMessageFormat.formats;
}

const [LITERAL, ARGUMENT, NUMBER, DATE, TIME, SELECT, PLURAL] = [0, 1, 2, 3, 4, 5, 6];
const NAMED_STYLES = ['integer', 'percent', 'short', 'medium', 'long', 'full'];
const NO_VALUES: Values = {};

/**
 * To ICU, an apostrophe before a brace starts quoted text. In `d'{0}` it ends a word instead, and one that nothing
 * closes quotes nothing either. The group has the forms that are kept: `''`, `'{'` and `'{0}'`.
 */
const APOSTROPHE = /(''|'[{}#]+'(?!')|(?<![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{M}])'[{}#](?:[^']|'')*'(?!'))|'/gu;

function withPlainApostrophes(text: string): string {
  return text.replace(APOSTROPHE, (_, kept: string | undefined) => kept ?? "''");
}

/** As in Spring, a placeholder that is given no value stays as it is. */
function plainArgument(name: string): Part {
  return (values) => {
    if (!Object.hasOwn(values, name)) return `{${name}}`;
    const value = values[name];
    return value instanceof Date ? value.toISOString() : String(value ?? '');
  };
}

function required(values: Values, name: string): unknown {
  if (Object.hasOwn(values, name)) return values[name];
  throw new Error(`no value was given for {${name}}`);
}

function optionsOf({ style }: Element, named: Record<string, object>): object | undefined {
  if (typeof style !== 'string') return style?.parsedOptions;
  if (NAMED_STYLES.includes(style)) return named[style];
  // ICU would pass over a Java pattern in silence.
  throw new Error(`the style "${style}" is not ICU's; write a skeleton, such as ::.##, ::currency/EUR or ::yMd`);
}

function numberArgument(element: Element, { styles }: Surroundings): Part {
  const options: Intl.NumberFormatOptions & { scale?: number } = optionsOf(element, styles.number) ?? {};
  const print = numberPrinter(options);
  return (values, tag) => {
    const value = required(values, element.value);
    return print(options.scale && value ? Number(value) * options.scale : value, tag);
  };
}

function dateArgument(element: Element, named: Record<string, object>, usual?: object): Part {
  const print = datePrinter(optionsOf(element, named) ?? usual);
  return (values, tag) => print(required(values, element.value), tag);
}

function choice({ type, value: name, options, offset, pluralType }: Element, surroundings: Surroundings): Part {
  const parts = new Map(Object.entries(options).map(([key, { value }]) => [key, sequence(value, surroundings)]));
  const other = parts.get('other') as Part;
  if (type === SELECT) return (values, tag) => (parts.get(String(required(values, name) ?? '')) ?? other)(values, tag);
  return (values, tag) => {
    const value = required(values, name);
    const count = Number(value ?? 0) - offset;
    const part = parts.get(`=${value}`) ?? parts.get(pluralRules(surroundings.fileTag, pluralType).select(count));
    return (part ?? other)(values, tag, count);
  };
}

function partFor(element: Element, surroundings: Surroundings): Part {
  const { type, value } = element;
  const { date, time } = surroundings.styles;
  if (type === LITERAL) return () => value;
  if (type === ARGUMENT) return plainArgument(value);
  if (type === NUMBER) return numberArgument(element, surroundings);
  if (type === DATE) return dateArgument(element, date);
  if (type === TIME) return dateArgument(element, time, time.medium);
  if (type === SELECT || type === PLURAL) return choice(element, surroundings);
  const print = numberPrinter();
  return (_, tag, count) => print(count, tag);
}

function sequence(elements: readonly Element[], surroundings: Surroundings): Part {
  const parts = elements.map((element) => partFor(element, surroundings));
  return (values, tag, count) => {
    let text = '';
    for (const part of parts) text += part(values, tag, count);
    return text;
  };
}

/** The library parses. Its own printing has one locale for both plurals and dates, and walks the tree on each call. */
export async function loadMessageCompiler(): Promise<MessageCompiler> {
  const { IntlMessageFormat: Format } = await loadIcu();
  // Its constructor would first have the runtime list all its locales, which takes 25 ms.
  const parse = Format.__parse as NonNullable<typeof Format.__parse>;
  return (text, fileTag, place) => {
    if (!/[{}]|''/.test(text)) return () => text;
    const compile = (tag: string) => {
      const elements = parse(withPlainApostrophes(text), { ignoreTag: true, locale: new Intl.Locale(tag) });
      return sequence(elements as Element[], { fileTag, styles: Format.formats });
    };
    const usual = compile(fileTag);
    // A `j` in a skeleton is the hour on the reader's clock, of 12 or 24, which the parser settles.
    const byLocale = /::[^}]*[jJ]/.test(text) ? memoize(compile) : undefined;
    return (args, tag) => {
      try {
        return (byLocale?.(tag) ?? usual)((args ?? NO_VALUES) as Values, tag);
      } catch (cause) {
        throw new Error(`${place}: ${toError(cause).message}`, { cause });
      }
    };
  };
}
