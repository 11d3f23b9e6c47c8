import type { IntlMessageFormat } from 'intl-messageformat';
import { isHiddenPath, normalizeLocation, type Resources } from '../resource/resources.js';
import { memoize } from '../support/collections.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { type LocaleLike, requireLocale } from './locales.js';
import { localeOfFile, readMessageFile } from './message-files.js';
import { type MessageArguments, MessageSource } from './message-source.js';

export interface ResourceBundleOptions {
  /** The folder, relative to the root. `messages` by default. */
  readonly location?: string;
  /** The locale whose messages serve where the request's has none, before the files without a locale. `en` by default. */
  readonly defaultLocale?: LocaleLike;
  /** The charset of .properties files without a byte order mark. UTF-8 by default. */
  readonly encoding?: string;
}

type Message = (args: MessageArguments | undefined, locale: Intl.Locale) => string;
type Bundle = Map<string, Message>;

/** Dates are printed in UTC, like everywhere else, and not in the time zone that the server happens to have. */
function formattersFor(): NonNullable<ConstructorParameters<typeof IntlMessageFormat>[3]>['formatters'] {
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

function toValues(args: MessageArguments | undefined): Record<string, string> {
  // ICU would print nothing for `false`, and hand objects back in a list.
  const printable = (value: unknown) =>
    value instanceof Date || typeof value === 'number' || typeof value === 'bigint' ? value : String(value ?? '');
  return Object.fromEntries(Object.entries(args ?? {}).map(([name, value]) => [name, printable(value) as string]));
}

/** The default message source: .json and .properties files whose messages are in ICU syntax, plurals included. */
export class ResourceBundleMessageSource implements MessageSource {
  /** @internal */
  static readonly strategy = MessageSource;
  readonly #options: ResourceBundleOptions;
  readonly #bundles = new Map<string, Bundle>();
  readonly #fallbacks = memoize((tag) => this.#bundlesFor(new Intl.Locale(tag)));

  constructor(options: ResourceBundleOptions = {}) {
    this.#options = options;
    if (options.defaultLocale) requireLocale(options.defaultLocale);
  }

  getMessage(code: string, args: MessageArguments | undefined, locale: Intl.Locale): string | undefined {
    if (this.#bundles.size === 0) return undefined;
    const bundle = this.#fallbacks(String(locale)).find((candidate) => candidate.has(code));
    return bundle?.get(code)?.(args, locale);
  }

  /** @internal Reads and checks every file, so that a broken message fails the start and not a request. */
  async loadFiles(resources: Resources): Promise<void> {
    const location = normalizeLocation(this.#options.location ?? 'messages');
    const paths = resources.list(location).filter((path) => /\.(json|properties)$/.test(path) && !isHiddenPath(path));
    if (paths.length === 0) return;
    const { IntlMessageFormat: Format } = await import('intl-messageformat');
    const options = { ignoreTag: true, formatters: formattersFor() };
    for (const path of paths) {
      const tag = localeOfFile(path);
      const bundle: Bundle = this.#bundles.get(tag) ?? new Map();
      this.#bundles.set(tag, bundle);
      const file = `${location}/${path}`;
      const bytes = resources.find(location, path)?.bytes() ?? new Uint8Array();
      for (const [code, text] of checked(file, () => readMessageFile(path, bytes, this.#options.encoding))) {
        const parse = (locale: string) => new Format(text, locale, undefined, options);
        bundle.set(
          code,
          checked(`${file}, at "${code}"`, () => toMessage(text, tag, parse)),
        );
      }
    }
  }

  /** From the most specific to the least; then other regions with the same language and script, and the defaults. */
  #bundlesFor(locale: Intl.Locale): Bundle[] {
    const tagsFor = (wanted: Intl.Locale) => {
      const { language, script, region } = wanted.maximize();
      const isAkin = (tag: string) =>
        tag.startsWith(`${language}-`) && new Intl.Locale(tag).maximize().script === script;
      const akin = [...this.#bundles.keys()].filter(isAkin);
      const own = [wanted.baseName, `${language}-${wanted.region}`, `${language}-${script}`];
      const sharesScript = new Intl.Locale(language).maximize().script === script;
      const likely = `${language}-${region}`;
      return sharesScript ? [...own, language, likely, ...akin] : [...own, likely, ...akin, language];
    };
    const fallback = requireLocale(this.#options.defaultLocale ?? 'en');
    // The files without a locale are taken to be in the default language, so they come before its other regions.
    const defaults = [fallback.baseName, fallback.language, '', ...tagsFor(fallback)];
    const own = locale.language === fallback.language ? [locale.baseName] : tagsFor(locale);
    return [...new Set([...own, ...defaults])].flatMap((tag) => this.#bundles.get(tag) ?? []);
  }
}

/** A message follows the plural rules of its own file's language, even when it stands in for another. */
function toMessage(text: string, tag: string, parse: (locale: string) => IntlMessageFormat): Message {
  if (!/[{}]|''/.test(text)) return () => text;
  const formats = memoize(parse);
  const language = tag.split('-')[0] || 'en';
  formats(language);
  return (args, locale) => {
    const formatted = formats(locale.language === language ? locale.baseName : tag || language).format(toValues(args));
    return Array.isArray(formatted) ? formatted.map(printPart).join('') : printPart(formatted);
  };
}

function printPart(part: unknown): string {
  return part instanceof Date ? part.toISOString() : String(part);
}

function checked<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new StartupError(
      'MVC_INVALID_MESSAGES',
      `${place}: ${toError(cause).message}. Correct the file; messages use ICU syntax, with plural in place of choice.`,
      { cause },
    );
  }
}
