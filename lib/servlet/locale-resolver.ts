import { headerIn } from '../exchange/exchange-request.js';
import { parseAcceptLanguage } from '../http/accept.js';
import { closestTo, isSameWriting, type LocaleLike, parseLocale, requireLocale } from '../messages/locales.js';
import type { Awaitable } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import type { WebRequest } from './servlet-api.js';
import { LocaleResolver } from './servlet-api.js';

/** Far more than any browser sends. */
const MAX_TAGS = 32;

/** The settings that the built-in locale resolvers share. */
export abstract class AbstractLocaleResolver implements LocaleResolver {
  /** @internal */
  static readonly strategy = LocaleResolver;
  protected defaultLocale: Intl.Locale | undefined;
  #supported: Intl.Locale[] = [];
  readonly #byHeader = memoize((header) => this.#choose(header));

  abstract resolveLocale(request: WebRequest): Awaitable<Intl.Locale>;

  /** The locale for a request that does not say. */
  setDefaultLocale(locale: LocaleLike): this {
    this.defaultLocale = requireLocale(locale);
    return this;
  }

  /** Limits the choice. A request's locale is taken if it is listed, else its bare language; a bare language takes any listed region. */
  setSupportedLocales(...locales: (LocaleLike | readonly LocaleLike[])[]): this {
    this.#supported = locales.flat().map(requireLocale);
    return this;
  }

  /** @param regional the client's locales of that language that have a region, the most wanted first */
  protected supported(locale: Intl.Locale | undefined, regional: readonly Intl.Locale[] = []): Intl.Locale | undefined {
    if (!locale || this.#supported.length === 0) return locale;
    const listed = (tag: string) => this.#supported.find(({ baseName }) => baseName === tag);
    // Clients write one locale in several ways: zh-CN and zh-Hans-CN, zh-TW and zh-Hant.
    const isVariant = (other: Intl.Locale) => (locale.script ?? other.script) && isSameWriting(locale, other);
    const variants = this.#supported.filter(isVariant);
    const variant = variants.find((other) => other.maximize().region === locale.maximize().region) ?? variants[0];
    const regions = this.#supported.filter(({ language }) => language === locale.baseName);
    return listed(locale.baseName) ?? variant ?? listed(locale.language) ?? closestTo([...regional, locale], regions);
  }

  protected fromHeader(request: WebRequest): Intl.Locale {
    request.exchange.varyOn('Accept-Language');
    const choices = this.#byHeader(headerIn(request, 'accept-language') ?? '');
    const translated = choices.length > 1 ? request.services.messageSource.chooseLocale?.(choices) : undefined;
    return translated ?? (choices[0] as Intl.Locale);
  }

  /** The one supported locale to take or, where any will do, all that the client wants. Never none. */
  #choose(header: string): Intl.Locale[] {
    const wanted = parseAcceptLanguage(header)
      .slice(0, MAX_TAGS)
      .flatMap((tag) => parseLocale(tag) ?? []);
    if (this.#supported.length === 0 && wanted.length > 0) return wanted;
    const first = wanted.find((locale) => this.supported(locale));
    const akin = wanted.filter(({ language }) => language === first?.language);
    // A listed region of the same language is better than the bare language, even if the client ranks it lower.
    const exact = akin.find((locale) => this.supported(locale)?.baseName === locale.baseName);
    const found = this.supported(
      exact ?? first,
      akin.filter(({ region }) => region),
    );
    return [found ?? this.defaultLocale ?? this.#supported[0] ?? new Intl.Locale('en')];
  }
}

/** The default resolver. It follows Accept-Language, and falls back to `en`. */
export class AcceptHeaderLocaleResolver extends AbstractLocaleResolver {
  resolveLocale(request: WebRequest): Intl.Locale {
    return this.fromHeader(request);
  }
}
