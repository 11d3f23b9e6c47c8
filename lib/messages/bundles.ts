import { memoize } from '../support/collections.js';
import type { Message } from './icu-message.js';
import { isSameWriting, tagOf } from './locales.js';

/** The messages of one locale, by code. */
export type Bundle = Map<string, Message>;

/** All of a source's messages, and the order in which a locale looks through them. */
export class Bundles {
  /** By tag. That of the base files is empty. */
  readonly byTag: ReadonlyMap<string, Bundle>;
  readonly #defaultLocale: Intl.Locale;
  readonly #chains = memoize((tag) => this.#chainFor(new Intl.Locale(tag)));

  constructor(byTag: ReadonlyMap<string, Bundle>, defaultLocale: Intl.Locale) {
    this.byTag = byTag;
    this.#defaultLocale = defaultLocale;
  }

  find(code: string, tag: string): Message | undefined {
    for (const bundle of this.#chains(tag).all) {
      const message = bundle.get(code);
      if (message) return message;
    }
    return undefined;
  }

  has(locale: Intl.Locale): boolean {
    return this.#chains(tagOf(locale)).own.length > 0;
  }

  /** The first locale that has messages, unless it would get the same ones as the very first does. */
  choose(wanted: readonly Intl.Locale[]): Intl.Locale | undefined {
    const found = wanted.find((locale) => this.has(locale));
    return found && !this.#chains(tagOf(found)).isDefault ? found : undefined;
  }

  /** The locales of the files that would show a code in another language, or not at all. */
  lacking(code: string): string[] {
    const lacks = (tag: string) => !this.#chains(tag).own.some((bundle) => bundle.has(code));
    return [...this.byTag.keys()].filter((tag) => tag !== '' && lacks(tag));
  }

  #chainFor(locale: Intl.Locale): { own: Bundle[]; all: Bundle[]; isDefault: boolean } {
    const fallback = this.#defaultLocale;
    // The files without a locale are taken to be in the default language, so they come before its other regions.
    const defaults = [fallback.baseName, fallback.language, '', ...this.#tagsFor(fallback)];
    const isDefault = isSameWriting(locale, fallback);
    const own = isDefault ? [locale.baseName, ...defaults] : this.#tagsFor(locale);
    const bundlesOf = (tags: string[]) => [...new Set(tags)].flatMap((tag) => this.byTag.get(tag) ?? []);
    return { own: bundlesOf(own), all: bundlesOf([...own, ...defaults]), isDefault };
  }

  /** From the most specific to the least; then other regions with the same language and script. */
  #tagsFor(wanted: Intl.Locale): string[] {
    const { language, script, region } = wanted.maximize();
    const isAkin = (tag: string) => tag.startsWith(`${language}-`) && new Intl.Locale(tag).maximize().script === script;
    const akin = [...this.byTag.keys()].filter(isAkin);
    const own = [wanted.baseName, `${language}-${wanted.region}`, `${language}-${script}`];
    const sharesScript = new Intl.Locale(language).maximize().script === script;
    const likely = `${language}-${region}`;
    return sharesScript ? [...own, language, likely, ...akin] : [...own, likely, ...akin, language];
  }
}
