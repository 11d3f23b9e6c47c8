import { isHiddenPath, normalizeLocation, type Resources } from '../resource/resources.js';
import { memoize } from '../support/collections.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { loadMessageCompiler, type Message } from './icu-message.js';
import { isSameWriting, type LocaleLike, requireLocale } from './locales.js';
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

type Bundle = Map<string, Message>;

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
    if (paths.length === 0 && this.#options.location === undefined) return;
    if (paths.length === 0)
      throw invalidMessages(
        `${location}/ in ${resources.description} has no .json or .properties file. Correct the location.`,
      );
    const compile = await loadMessageCompiler();
    for (const path of paths) {
      const file = `${location}/${path}`;
      const tag = checked(file, 'To mend it, rename one.', () => localeOfFile(path));
      const bundle: Bundle = this.#bundles.get(tag) ?? new Map();
      this.#bundles.set(tag, bundle);
      const bytes = resources.find(location, path)?.bytes() ?? new Uint8Array();
      for (const [code, text] of checked(file, 'Correct the file.', () =>
        readMessageFile(path, bytes, this.#options.encoding),
      )) {
        const place = `${file}, at "${code}"`;
        bundle.set(
          code,
          checked(place, ICU_FIX, () => compile(text, tag || this.#defaultLocale.baseName, place)),
        );
      }
    }
  }

  get #defaultLocale(): Intl.Locale {
    return requireLocale(this.#options.defaultLocale ?? 'en');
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
    const fallback = this.#defaultLocale;
    // The files without a locale are taken to be in the default language, so they come before its other regions.
    const defaults = [fallback.baseName, fallback.language, '', ...tagsFor(fallback)];
    const own = isSameWriting(locale, fallback) ? [locale.baseName] : tagsFor(locale);
    return [...new Set([...own, ...defaults])].flatMap((tag) => this.#bundles.get(tag) ?? []);
  }
}

const ICU_FIX = 'Write it in ICU syntax, with plural in place of choice.';

function invalidMessages(message: string, options?: ErrorOptions): StartupError {
  return new StartupError('MVC_INVALID_MESSAGES', message, options);
}

function checked<T>(place: string, fix: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw invalidMessages(`${place}: ${toError(cause).message}. ${fix}`, { cause });
  }
}
