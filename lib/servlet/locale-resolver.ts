import { parseAcceptLanguage } from '../http/accept.js';
import { isSameWriting, type LocaleLike, parseLocale, requireLocale } from '../messages/locales.js';
import type { Awaitable } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import type { WebRequest } from './servlet-api.js';
import { LocaleResolver } from './servlet-api.js';

/** The settings that the built-in locale resolvers share. */
export abstract class AbstractLocaleResolver implements LocaleResolver {
  /** @internal */
  static readonly strategy = LocaleResolver;
  /** @internal */
  protected defaultLocale: Intl.Locale | undefined;
  #supported: Intl.Locale[] = [];
  readonly #byHeader = memoize((header) => this.#choose(header));

  abstract resolveLocale(request: WebRequest): Awaitable<Intl.Locale>;

  /** The locale for a request that does not say. */
  setDefaultLocale(locale: LocaleLike): this {
    this.defaultLocale = requireLocale(locale);
    return this;
  }

  /** Limits the choice. A request's locale is taken if it is listed, or else its bare language if that is. */
  setSupportedLocales(...locales: (LocaleLike | readonly LocaleLike[])[]): this {
    this.#supported = locales.flat().map(requireLocale);
    return this;
  }

  /** @internal */
  protected supported(locale: Intl.Locale | undefined): Intl.Locale | undefined {
    if (!locale || this.#supported.length === 0) return locale;
    const listed = (tag: string) => this.#supported.find(({ baseName }) => baseName === tag);
    // Clients write one locale in several ways: zh-CN and zh-Hans-CN, zh-TW and zh-Hant.
    const isVariant = (other: Intl.Locale) => (locale.script ?? other.script) && isSameWriting(locale, other);
    const variants = this.#supported.filter(isVariant);
    const variant = variants.find((other) => other.maximize().region === locale.maximize().region) ?? variants[0];
    return listed(locale.baseName) ?? variant ?? listed(locale.language);
  }

  /** @internal */
  protected fromHeader(request: WebRequest): Intl.Locale {
    request.exchange.varyOn('Accept-Language');
    return this.#byHeader(request.getHeader('accept-language') ?? '');
  }

  #choose(header: string): Intl.Locale {
    const wanted = parseAcceptLanguage(header).flatMap((tag) => parseLocale(tag) ?? []);
    const first = wanted.find((locale) => this.supported(locale));
    // A listed region of the same language is better than the bare language, even if the client ranks it lower.
    const exact = wanted.find(
      (locale) => locale.language === first?.language && this.supported(locale)?.baseName === locale.baseName,
    );
    return this.supported(exact ?? first) ?? this.defaultLocale ?? this.#supported[0] ?? new Intl.Locale('en');
  }
}

/** The default resolver. It follows Accept-Language, and falls back to `en`. */
export class AcceptHeaderLocaleResolver extends AbstractLocaleResolver {
  resolveLocale(request: WebRequest): Intl.Locale {
    return this.fromHeader(request);
  }
}
