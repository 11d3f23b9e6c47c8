// Keeps Hono's view of a request in step with ours, for the middleware and the apps that work with it.

import type { Context } from 'hono';
import { ignore } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import type { Exchange } from './exchange.js';
import type { WebRequest } from './web-request.js';

const REQUEST_KEY = 'hono-webmvc.request';

/**
 * The WebRequest behind a Hono context, for a middleware among the filters or in a parent app. After `await next()`
 * it has the `route` and the `handler`. Undefined if the request has not reached the application.
 */
export function getWebRequest(c: Context): WebRequest | undefined {
  return c.get(REQUEST_KEY);
}

function toBuffer(bytes: Bytes): ArrayBuffer {
  return bytes.length === bytes.buffer.byteLength ? bytes.buffer : bytes.slice().buffer;
}

/**
 * Every body method of Hono 4 and 5 derives its result from `bodyCache.arrayBuffer` if that is there. Without it,
 * Hono 4 keeps only the text, and the bytes are lost.
 */
function shareBody(exchange: Exchange): void {
  const { bodyCache } = exchange.c.req;
  if (exchange.sharesBody || Object.keys(bodyCache).length > 0) return;
  exchange.sharesBody = true;
  let buffer: Promise<ArrayBuffer> | undefined;
  const get = () => {
    const { body } = exchange;
    buffer ??= body.bytes(body.isMultipart ? 'maxRequestSize' : 'maxBodySize').then(toBuffer);
    // Hono 5 also reads the property just to see whether it is there.
    buffer.catch(ignore);
    return buffer;
  };
  Object.defineProperty(bodyCache, 'arrayBuffer', { get, enumerable: true, configurable: true });
}

/** Whoever reads a body that we have failed to read meets the same failure. */
function unreadBody({ raw, isRawSpent, body: { failure } }: Exchange): ReadableStream | null {
  if (!isRawSpent) return raw.body;
  return failure ? new ReadableStream({ start: (controller) => controller.error(failure) }) : null;
}

/** The request with the method and the body as they are now, at another URL. */
export function currentRequest(exchange: Exchange, url: string): Request {
  const { raw, method, mayHaveBody } = exchange;
  const replay = mayHaveBody ? exchange.body.replay : undefined;
  const headers = new Headers(raw.headers);
  if (replay) {
    headers.delete('transfer-encoding');
    headers.set('content-length', String(replay instanceof Blob ? replay.size : replay.length));
  }
  const body = replay ?? (mayHaveBody ? unreadBody(exchange) : null);
  const { cf } = raw as { cf?: unknown };
  return new Request(url, {
    method,
    headers,
    body,
    signal: raw.signal,
    duplex: 'half',
    ...(cf ? { cf } : {}),
  } as RequestInit);
}

/** Hands Hono's context to code that may set headers on it, or read the body through it. */
export function shareContext(request: WebRequest): Context {
  const { exchange } = request;
  exchange.sharesContext = true;
  if (exchange.mayHaveBody) shareBody(exchange);
  exchange.c.set(REQUEST_KEY, request.original);
  return exchange.c;
}

/** Before a middleware runs: replaces Hono's request if we have read its body, or changed its method or origin. */
export function refreshRawRequest(request: WebRequest): void {
  const { exchange } = request;
  const { raw, forwardedOrigin } = exchange;
  const url = forwardedOrigin ? forwardedOrigin + raw.url.slice(raw.url.indexOf('/', 8)) : raw.url;
  const isSpent =
    exchange.mayHaveBody && exchange.isRawSpent && (exchange.body.failure ?? exchange.body.replay) !== undefined;
  if (isSpent || url !== raw.url || raw.method !== exchange.method) exchange.c.req.raw = currentRequest(exchange, url);
}

/** Makes a response the context's. Hono's setter would let the headers of the one before overwrite it. */
export function publish({ c, error }: Exchange, response: Response): void {
  if (error) c.error = error;
  c.res = undefined;
  c.res = response;
}
