import { parametersOf } from '../../exchange/exchange-request.js';
import type { WebResponse } from '../../exchange/web-response.js';
import { type Awaitable, andThen, ignore } from '../../support/awaitable.js';
import type { Filter, FilterChain, WebRequest } from '../servlet-api.js';
import { CharacterEncodingFilter } from './character-encoding-filter.js';

const ALLOWED = ['PUT', 'PATCH', 'DELETE'];

/** Lets an HTML form PUT, PATCH or DELETE, through a POST with a `_method` parameter. */
export class HiddenHttpMethodFilter implements Filter {
  readonly #parameter: string;

  constructor(methodParam = '_method') {
    this.#parameter = methodParam;
  }

  doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain): Awaitable<void> {
    if (request.method !== 'POST' || request.dispatcherType !== 'REQUEST') return chain.doFilter();
    return andThen(this.#find(request), (value) => {
      const method = value?.toUpperCase();
      if (method && ALLOWED.includes(method)) request.exchange.replaceMethod(method);
      return chain.doFilter();
    });
  }

  /** What cannot be read is left for the dispatcher to raise, where exception handlers can see it. */
  #find(request: WebRequest): Awaitable<string | undefined> {
    const { body } = request.exchange;
    try {
      const inQuery = parametersOf(request).get(this.#parameter)?.[0];
      if (inQuery !== undefined || !body.isMultipart) return inQuery ?? body.peekField(this.#parameter);
      // The names of the parts are decoded as they are read, so a charset that a later filter would set is needed now.
      for (const filter of request.container.filters)
        if (filter instanceof CharacterEncodingFilter) filter.applyTo(request);
      return request.readParts().then(() => body.peekField(this.#parameter), ignore) as Promise<string | undefined>;
    } catch {
      return undefined;
    }
  }
}
