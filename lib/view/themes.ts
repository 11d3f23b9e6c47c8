import { token } from '../context/token.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { CookieOptions } from '../http/cookies.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';

/** Decides a request's theme. Declare a bean to use themes. */
export interface ThemeResolver {
  /** The theme that serves where none is chosen, and whose values serve where another has none. */
  readonly defaultThemeName: string;
  /** A name that no theme has counts as the default. */
  resolveThemeName(request: WebRequest): Awaitable<string | undefined>;
  /** Remembers a choice, or with undefined forgets it. `ThemeChangeInterceptor` needs this. */
  setThemeName?(request: WebRequest, response: WebResponse, name: string | undefined): Awaitable<void>;
}

export const ThemeResolver = token<ThemeResolver>('ThemeResolver');

export function isTheme(name: string | undefined, resolver: ThemeResolver, request: WebRequest): name is string {
  const { resources } = request.servletContext.settings;
  return name !== undefined && (name === resolver.defaultThemeName || resources.themes().has(name));
}

/**
 * Keeps the chosen theme in a cookie.
 * @example
 * new CookieThemeResolver('light', { maxAge: 365 * 24 * 3600 })
 */
export class CookieThemeResolver implements ThemeResolver {
  /** @internal */
  static readonly strategy = ThemeResolver;
  readonly defaultThemeName: string;
  readonly #cookieName: string;
  readonly #options: CookieOptions;
  /** A choice holds at once, for the request that made it and for its forwards. */
  readonly #chosen = new WeakMap<object, string>();

  /** @param options the cookie's attributes, and its name, which is `theme` by default */
  constructor(
    defaultThemeName: string,
    { cookieName = 'theme', ...options }: CookieOptions & { cookieName?: string } = {},
  ) {
    this.defaultThemeName = defaultThemeName;
    this.#cookieName = cookieName;
    this.#options = { sameSite: 'Lax', ...options };
  }

  resolveThemeName(request: WebRequest): string {
    request.exchange.varyOn('Cookie');
    const name = this.#chosen.get(request.exchange) ?? request.getCookie(this.#cookieName);
    return isTheme(name, this, request) ? name : this.defaultThemeName;
  }

  setThemeName(request: WebRequest, response: WebResponse, name: string | undefined): void {
    this.#chosen.set(request.exchange, name ?? this.defaultThemeName);
    response.addCookie(this.#cookieName, name ?? '', name ? this.#options : { ...this.#options, maxAge: 0 });
  }
}
