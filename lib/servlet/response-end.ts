import { isEventStream } from '../http/sse.js';
import { type ByteStream, watchStream } from '../http/streams.js';
import { type Awaitable, andThen, ignore, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import type { Exchange } from './exchange.js';
import { publish } from './hono-context.js';
import type { PlainResponse } from './inbound.js';
import type { WebResponse } from './web-response.js';

function endAfterAbandoned(exchange: Exchange, streamError?: Error): Awaitable<unknown> {
  if (!exchange.abandoned) return exchange.end(streamError);
  exchange.waitUntil(exchange.abandoned.then(() => exchange.end(streamError)));
}

/** workerd ignores Content-Length, and takes a length only from a stream of this kind. */
function withKnownLength(stream: ByteStream, headers: Headers): ByteStream {
  const { FixedLengthStream } = globalThis as { FixedLengthStream?: new (length: number) => TransformStream };
  const length = headers.has('content-encoding') ? null : headers.get('content-length');
  return FixedLengthStream && length ? stream.pipeThrough(new FixedLengthStream(Number(length))) : stream;
}

/** The same response, with a body whose end, for whatever reason, ends the request. */
function endingWithStream(exchange: Exchange, response: Response): Response {
  const { streams } = exchange.container.work;
  const watched = watchStream(response.body as ReadableStream<Uint8Array>, async (failure) => {
    streams.delete(watched);
    const error = failure && toError(failure.error);
    if (error && !exchange.raw.signal.aborted) exchange.logOnce(error, 'failed while its response was streaming');
    const ended = Promise.resolve(endAfterAbandoned(exchange, error));
    exchange.waitUntil(ended);
    await ended;
    if (error) await exchange.container.servletContext.settings.platform.breakResponse?.(exchange.c.env);
  });
  streams.set(watched, isEventStream(response.headers.get('content-type')));
  return new Response(withKnownLength(watched.stream, response.headers), response);
}

/** Asking a foreign response for its body takes it off @hono/node-server's fast path, so that needs a reason. */
function needsStreamEnd(exchange: Exchange, response: Response): boolean {
  if (exchange.streams || !exchange.hasForeignResponse) return exchange.streams;
  const mayUseBeans = exchange.hasCleanups || exchange.latestRequest?.beans.registry.hasRequestScope === true;
  return mayUseBeans || exchange.realMethod === 'HEAD' || isEventStream(response.headers.get('content-type'));
}

function deliver(exchange: Exchange, response: Response): Response {
  if (exchange.sharesContext) publish(exchange, response);
  return response;
}

function endWithResponse(exchange: Exchange, response: Response): Awaitable<Response> {
  if (needsStreamEnd(exchange, response) && response.body) {
    // Hono drops the body of a HEAD response without cancelling it.
    if (exchange.realMethod !== 'HEAD') return deliver(exchange, endingWithStream(exchange, response));
    response.body.cancel().catch(ignore);
    return andThen(endAfterAbandoned(exchange), () => deliver(exchange, new Response(null, response)));
  }
  const ending = endAfterAbandoned(exchange);
  return isPromise(ending) ? ending.then(() => deliver(exchange, response)) : deliver(exchange, response);
}

/** Ends the request, now or when its body has been streamed, and gives what the server is to send. */
export function endExchange(exchange: Exchange, response: WebResponse): Awaitable<Response | PlainResponse> {
  exchange.hasAnswered = true;
  const plain = exchange.inbound.takesPlainResponse && !exchange.sharesContext ? response.toPlain() : undefined;
  if (!plain) return endWithResponse(exchange, response.toResponse());
  const ending = endAfterAbandoned(exchange);
  return isPromise(ending) ? ending.then(() => plain) : plain;
}
