import type { MiddlewareHandler } from 'hono';
import type { Awaitable } from '../support/awaitable.js';
import type { Lifecycle } from './servlet.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

/** The filters that follow, and then the servlet. */
export interface FilterChain {
  /** Once it has settled, the response is ready, as an error page if need be. The arguments may be left out. */
  doFilter(request?: WebRequest, response?: WebResponse): Awaitable<void>;
}

/** A filter in the servlet style. To answer by itself, it writes to the response or returns a `Response`. */
export interface Filter extends Lifecycle {
  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Awaitable<Response | void>;
}

/** A filter object, or any Hono middleware. */
export type ServletFilter = Filter | MiddlewareHandler;
