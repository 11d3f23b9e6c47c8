import type { Context } from 'hono';
import { WEB_REQUEST_KEY } from '../exchange/exchange-request.js';
import type { WebRequest } from './servlet-api.js';

/**
 * The WebRequest behind a Hono context, for a middleware among the filters or in a parent app. After `await next()`
 * it has the `route` and the `handler`. Undefined if the request has not reached the application.
 */
export function getWebRequest(c: Context): WebRequest | undefined {
  return c.get(WEB_REQUEST_KEY);
}
