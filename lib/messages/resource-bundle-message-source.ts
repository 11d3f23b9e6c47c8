import { filesIn, madeFromFiles } from '../resource/live-files.js';
import { normalizeLocation, type Resource } from '../resource/resources.js';
import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { type Bundle, Bundles } from './bundles.js';
import { doubtfulLocaleOfFile, localeOfFile } from './file-locales.js';
import { loadMessageCompiler, type MessageCompiler } from './icu-message.js';
import { type LocaleLike, requireLocale, tagOf } from './locales.js';
import { readMessageFile } from './message-files.js';
import { type MessageArguments, type MessageHost, MessageSource } from './message-source.js';

export interface ResourceBundleOptions {
  /** The folder, relative to the root. `messages` by default. */
  readonly location?: string;
  /** The locale whose messages serve where the request's has none, before the files without a locale. `en` by default. */
  readonly defaultLocale?: LocaleLike;
  /** The charset of .properties files without a byte order mark. UTF-8 by default. */
  readonly encoding?: string;
}

interface MessageFile {
  /** From the application's root. */
  readonly name: string;
  readonly tag: string;
  readonly texts: ReadonlyMap<string, string>;
}

/** The default message source: .json and .properties files whose messages are in ICU syntax, plurals included. */
export class ResourceBundleMessageSource implements MessageSource {
  /** @internal */
  static readonly strategy = MessageSource;
  /** @internal Undefined if there are no files. */
  bundles: (() => Bundles) | undefined;
  readonly #options: ResourceBundleOptions;
  readonly #location: string;

  constructor(options: ResourceBundleOptions = {}) {
    this.#options = options;
    this.#location = normalizeLocation(options.location ?? 'messages');
    if (options.defaultLocale) requireLocale(options.defaultLocale);
  }

  getMessage(code: string, args: MessageArguments | undefined, locale: Intl.Locale): string | undefined {
    const tag = tagOf(locale);
    return this.bundles?.().find(code, tag)?.(args, tag);
  }

  hasLocale(locale: Intl.Locale): boolean {
    return this.bundles?.().has(locale) === true;
  }

  chooseLocale(wanted: readonly Intl.Locale[]): Intl.Locale | undefined {
    return this.bundles?.().choose(wanted);
  }

  /** @internal Reads and checks every file, so that a broken message fails the start and not a request. */
  async loadFiles(host: MessageHost): Promise<void> {
    const { resources } = host;
    const find = () => filesIn(resources, this.#location, /\.(?:json|properties)$/i);
    const found = find();
    if (found.size === 0) {
      if (this.#options.location !== undefined) {
        throw invalidMessages(
          `${this.#location}/ in ${resources.description} has no .json or .properties file. Correct the location.`,
        );
      }
      // Loading the parser takes time, which is only spent where a first file may yet be added.
      if (!resources.isLive || !(host.warnOnce || resources.hasFolder(this.#location))) return;
    }
    const compile = await loadMessageCompiler();
    this.bundles = madeFromFiles(resources, find, (files) => this.#bundle(this.#read(files, host), compile), found);
  }

  #read(found: ReadonlyMap<string, Resource>, { logger, warnOnce }: MessageHost): MessageFile[] {
    const files = [...found].map(([path, resource]) => {
      const name = `${this.#location}/${path}`;
      const tag = checked(name, 'To mend it, rename one.', () => localeOfFile(path));
      const read = () => readMessageFile(path, resource.bytes(), this.#options.encoding);
      return { name, path, tag, texts: checked(name, 'Correct the file.', read) };
    });
    const bases = files.filter(({ tag }) => tag === '');
    // Base files add up. One that says the same things as another in other words is a translation.
    return files.map((file) => {
      const rival = file.tag ? undefined : bases.find((base) => base !== file && repeats(file, base));
      const tag = rival && doubtfulLocaleOfFile(file.path);
      if (rival && !tag && !doubtfulLocaleOfFile(rival.path) && rival.name < file.name) {
        const warning = `${file.name} has no locale in its name, so it replaces messages of ${rival.name} for everyone. If it is a translation, name it like messages_de_AT.properties.`;
        (warnOnce ?? logger.warn.bind(logger))(warning);
      }
      return tag ? { ...file, tag } : file;
    });
  }

  #bundle(files: readonly MessageFile[], compile: MessageCompiler): Bundles {
    const defaultLocale = requireLocale(this.#options.defaultLocale ?? 'en');
    const byTag = new Map<string, Bundle>();
    for (const { name, tag, texts } of files) {
      const bundle: Bundle = byTag.get(tag) ?? new Map();
      byTag.set(tag, bundle);
      for (const [code, text] of texts) {
        const place = `${name}, at "${code}"`;
        bundle.set(
          code,
          checked(place, ICU_FIX, () => compile(text, tag || defaultLocale.baseName, place)),
        );
      }
    }
    return new Bundles(byTag, defaultLocale);
  }
}

/** Whether most of a file's codes are in the other too. */
function repeats(file: MessageFile, other: MessageFile): boolean {
  return 2 * [...file.texts.keys()].filter((code) => other.texts.has(code)).length > file.texts.size;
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
