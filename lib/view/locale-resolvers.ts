import type { WebResponse } from '../exchange/web-response.js';
import type { CookieOptions } from '../http/cookies.js';
import { parseLocale } from '../messages/locales.js';
import { AbstractLocaleResolver } from '../servlet/locale-resolver.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { RESERVED_PREFIX } from '../session/http-session.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import { dispatchContextOf } from './dispatch-context.js';

/** A resolver that remembers a choice. Without one it gives its default locale, else follows Accept-Language. */
abstract class RememberingLocaleResolver extends AbstractLocaleResolver {
  readonly #byTag = memoize((tag) => this.supported(parseLocale(tag)) ?? null);

  resolveLocale(request: WebRequest): Awaitable<Intl.Locale> {
    request.exchange.varyOn('Cookie');
    const { chosenLocale } = dispatchContextOf(request);
    if (chosenLocale) return chosenLocale;
    return andThen(this.recall(request), (tag) => this.#byTag(tag ?? '') ?? this.#fallback(request));
  }

  /** Remembers the locale, or with undefined forgets it. It applies to this request already. */
  setLocale(request: WebRequest, response: WebResponse, locale: Intl.Locale | undefined): Awaitable<void> {
    const chosen = this.supported(locale);
    if (locale && !chosen) return;
    dispatchContextOf(request).chosenLocale = chosen ?? this.#fallback(request);
    request.forgetLocale();
    return this.remember(request, response, chosen?.toString());
  }

  #fallback(request: WebRequest): Intl.Locale {
    return this.defaultLocale ?? this.fromHeader(request);
  }

  protected abstract recall(request: WebRequest): Awaitable<string | undefined>;

  protected abstract remember(request: WebRequest, response: WebResponse, tag: string | undefined): Awaitable<void>;
}

/** Keeps the chosen locale in a cookie. */
export class CookieLocaleResolver extends RememberingLocaleResolver {
  readonly #name: string;
  readonly #options: CookieOptions;

  constructor(cookieName = 'locale', options: CookieOptions = {}) {
    super();
    this.#name = cookieName;
    this.#options = { sameSite: 'Lax', ...options };
  }

  protected recall(request: WebRequest): string | undefined {
    return request.getCookie(this.#name);
  }

  protected remember(_request: WebRequest, response: WebResponse, tag: string | undefined): void {
    response.addCookie(this.#name, tag ?? '', tag ? this.#options : { ...this.#options, maxAge: 0 });
  }
}

const SESSION_KEY = `${RESERVED_PREFIX}locale`;

/** Keeps the chosen locale in the session. */
export class SessionLocaleResolver extends RememberingLocaleResolver {
  protected recall(request: WebRequest): Awaitable<string | undefined> {
    return andThen(request.findSession(), (session) => session?.getAttribute<string>(SESSION_KEY));
  }

  protected async remember(request: WebRequest, _response: WebResponse, tag: string | undefined): Promise<void> {
    (await request.getSession(tag !== undefined))?.setAttribute(SESSION_KEY, tag);
  }
}
