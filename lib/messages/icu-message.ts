import type { IntlMessageFormat } from 'intl-messageformat';
import { memoize } from '../support/collections.js';
import { toError } from '../support/errors.js';
import type { MessageArguments } from './message-source.js';

export type Message = (args: MessageArguments | undefined, locale: Intl.Locale) => string;

/** @param tag the locale of the message's file */
export type MessageCompiler = (text: string, tag: string, place: string) => Message;

/** What we read of the parser's tree. */
interface Element {
  readonly type: number;
  readonly value?: string;
  readonly style?: unknown;
  readonly options?: Record<string, { value: Element[] }>;
}

const PLAIN_ARGUMENT = 1;
const NAMED_STYLES = ['integer', 'percent', 'short', 'medium', 'long', 'full'];

/** Dates are printed in UTC, like everywhere else, and not in the time zone that the server happens to have. */
function createFormatters(): NonNullable<ConstructorParameters<typeof IntlMessageFormat>[3]>['formatters'] {
  const build = memoize((key) => {
    const [kind, locale, options] = JSON.parse(key) as ['NumberFormat', string, object];
    return new Intl[kind](locale, options);
  });
  const cached = (kind: string, extra?: object) => (locale: unknown, options?: object) =>
    build(JSON.stringify([kind, locale, { ...options, ...extra }])) as never;
  return {
    getNumberFormat: cached('NumberFormat'),
    getPluralRules: cached('PluralRules'),
    getDateTimeFormat: cached('DateTimeFormat', { timeZone: 'UTC' }),
  };
}

function allElements(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => [
    element,
    ...Object.values(element.options ?? {}).flatMap(({ value }) => allElements(value)),
  ]);
}

/** ICU would pass over a Java pattern in silence. */
function checkStyles(elements: readonly Element[]): void {
  const style = elements
    .map((element) => element.style)
    .find((found) => typeof found === 'string' && !NAMED_STYLES.includes(found));
  if (style)
    throw new Error(`the style "${style}" is not ICU's; write a skeleton, such as ::.##, ::currency/EUR or ::yMd`);
}

function toValues(args: MessageArguments | undefined): Record<string, string> {
  // ICU would print nothing for `false`, and hand objects back in a list.
  const printable = (value: unknown) =>
    value instanceof Date || typeof value === 'number' || typeof value === 'bigint' ? value : String(value ?? '');
  return Object.fromEntries(Object.entries(args ?? {}).map(([name, value]) => [name, printable(value) as string]));
}

function printPart(part: unknown): string {
  return part instanceof Date ? part.toISOString() : String(part);
}

export async function loadMessageCompiler(): Promise<MessageCompiler> {
  const { IntlMessageFormat: Format } = await import('intl-messageformat');
  const options = { ignoreTag: true, formatters: createFormatters() };
  return (text, tag, place) => {
    if (!/[{}]|''/.test(text)) return () => text;
    const formats = memoize((locale) => new Format(text, locale, undefined, options));
    const elements = allElements(formats(tag).getAst() as Element[]);
    checkStyles(elements);
    // As in Spring, a placeholder that is given no value stays as it is.
    const unfilled = Object.fromEntries(
      elements.filter(({ type }) => type === PLAIN_ARGUMENT).map(({ value }) => [value, `{${value}}`]),
    );
    return (args, locale) => {
      // A message follows the plural rules of its own file's language, even when it stands in for another.
      const format = formats(locale.language === tag.split('-')[0] ? locale.baseName : tag);
      try {
        return [format.format({ ...unfilled, ...toValues(args) })].flat().map(printPart).join('');
      } catch (cause) {
        throw new Error(`${place}: ${toError(cause).message}`, { cause });
      }
    };
  };
}
