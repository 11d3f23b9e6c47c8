import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { isTheme, ThemeResolver } from '../view/themes.js';
import type { HandlerInterceptor } from './interceptors.js';

/** Changes the theme when a request has the parameter. An empty value resets it, and an unknown one is passed over. */
export class ThemeChangeInterceptor implements HandlerInterceptor {
  /** Lets the start-up check for a fit resolver without naming this class. */
  readonly changesTheme = true;
  readonly #paramName: string;

  constructor(paramName = 'theme') {
    this.#paramName = paramName;
  }

  preHandle(request: WebRequest, response: WebResponse): Awaitable<boolean> {
    const name = request.getParameter(this.#paramName);
    if (name === undefined) return true;
    const resolver = request.getBean(ThemeResolver);
    if (name && !isTheme(name, resolver, request)) return true;
    return andThen(resolver.setThemeName?.(request, response, name || undefined), () => true);
  }
}
