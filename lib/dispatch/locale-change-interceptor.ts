import type { WebResponse } from '../exchange/web-response.js';
import { ResponseStatusException } from '../http/errors.js';
import { parseLocale } from '../messages/locales.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { HandlerInterceptor } from './interceptors.js';

/** Changes the locale when a request has the parameter; an empty value resets it. Needs a cookie or session resolver. */
export class LocaleChangeInterceptor implements HandlerInterceptor {
  /** @internal Lets the start-up check for a fit resolver without naming this class. */
  readonly changesLocale = true;
  #paramName: string;
  #ignoresInvalid = false;

  constructor(paramName = 'locale') {
    this.#paramName = paramName;
  }

  setParamName(name: string): this {
    this.#paramName = name;
    return this;
  }

  /** Whether a value that is no language tag is passed over, rather than refused with 400. */
  setIgnoreInvalidLocale(ignores: boolean): this {
    this.#ignoresInvalid = ignores;
    return this;
  }

  preHandle(request: WebRequest, response: WebResponse): Awaitable<boolean> {
    const tag = request.getParameter(this.#paramName);
    if (tag === undefined) return true;
    const locale = parseLocale(tag);
    if (tag && !locale) {
      if (this.#ignoresInvalid || request.errorAttributes) return true;
      throw new ResponseStatusException(
        400,
        `The parameter "${this.#paramName}" is not a language tag such as en or zh-CN`,
      );
    }
    request.forgetLocale();
    return andThen(request.services.localeResolver.setLocale?.(request, response, locale), () => true);
  }
}
