import { ERROR_PAGE_POLICY, ErrorDetailsState } from '../exchange/error-details-state.js';
import { streamingOf } from '../exchange/response-content.js';
import { toPlainResponse, toResponse } from '../exchange/response-output.js';
import { UPGRADING } from '../exchange/upgrade.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { isEventStream } from '../http/response/sse.js';
import { type ByteStream, watchStream } from '../http/streams.js';
import { type Awaitable, andThen, ignore, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import type { Passage } from './passage.js';

function endAfterAbandoned({ exchange, abandoned }: Passage, streamError?: Error): Awaitable<unknown> {
  if (!abandoned) return exchange.end(streamError);
  exchange.waitUntil(abandoned.then(() => exchange.end(streamError)));
}

/** workerd ignores Content-Length, and takes a length only from a stream of this kind. */
function withKnownLength(stream: ByteStream, headers: Headers): ByteStream {
  const { FixedLengthStream } = globalThis as { FixedLengthStream?: new (length: number) => TransformStream };
  const length = headers.has('content-encoding') ? null : headers.get('content-length');
  return FixedLengthStream && length ? stream.pipeThrough(new FixedLengthStream(Number(length))) : stream;
}

/** The same response, with a body whose end, for whatever reason, ends the request. */
function endingWithStream(passage: Passage, response: Response): Response {
  const { exchange } = passage;
  const { work, settings } = exchange.host;
  const watched = watchStream(response.body as ReadableStream<Uint8Array>, async (failure) => {
    work.removeStream(watched);
    const error = failure && toError(failure.error);
    if (error && !exchange.raw.signal.aborted) exchange.logOnce(error, 'failed while its response was streaming');
    const ended = Promise.resolve(endAfterAbandoned(passage, error));
    exchange.waitUntil(ended);
    await ended;
    if (error) await settings.platform.breakResponse?.(exchange.inbound.c.env);
  });
  // Events can end at any point without harm. Any other live feed is told to end, so that it can say why.
  const tellFeed = response.headers.get('x-accel-buffering') === 'no' ? () => exchange.abort() : undefined;
  work.addStream(watched, isEventStream(response.headers.get('content-type')) ? watched.end : tellFeed);
  return new Response(withKnownLength(watched.stream, response.headers), response);
}

/** Asking a foreign response for its body takes it off @hono/node-server's fast path, so that needs a reason. */
function needsStreamEnd({ exchange, latestRequest, response: { draft } }: Passage, response: Response): boolean {
  const streaming = streamingOf(draft.content);
  if (streaming !== 'unknown') return streaming === 'yes';
  const mayUseBeans = exchange.hasCleanups || latestRequest.services.beans.registry.hasRequestScope;
  return mayUseBeans || exchange.inbound.method === 'HEAD' || isEventStream(response.headers.get('content-type'));
}

function deliver({ exchange }: Passage, response: Response): Response {
  exchange.bridge?.publish(response, exchange.error);
  return response;
}

function endWithResponse(passage: Passage, response: Response): Awaitable<Response> {
  if (needsStreamEnd(passage, response) && response.body) {
    // Hono drops the body of a HEAD response without cancelling it.
    if (passage.exchange.inbound.method !== 'HEAD') return deliver(passage, endingWithStream(passage, response));
    response.body.cancel().catch(ignore);
    return andThen(endAfterAbandoned(passage), () => deliver(passage, new Response(null, response)));
  }
  const ending = endAfterAbandoned(passage);
  return isPromise(ending) ? ending.then(() => deliver(passage, response)) : deliver(passage, response);
}

function allowErrorDetailsStyle({ exchange, response: { draft } }: Passage): void {
  if (exchange.findState(ErrorDetailsState)?.isShown && draft.status >= 500)
    draft.putHeader('content-security-policy', ERROR_PAGE_POLICY);
}

/** Ends the request, now or when its body has been streamed, and gives what the server is to send. */
export function endRequest(passage: Passage): Awaitable<Response | PlainResponse> {
  const { exchange, response } = passage;
  exchange.markAnswered();
  if (exchange.host.settings.showsErrorDetails) allowErrorDetailsStyle(passage);
  if (exchange.upgrade && response.status === UPGRADING)
    return deliver(
      passage,
      exchange.upgrade(toResponse(response.draft), () => endAfterAbandoned(passage)),
    );
  const plain = exchange.inbound.takesPlainResponse && !exchange.bridge ? toPlainResponse(response.draft) : undefined;
  if (!plain) return endWithResponse(passage, toResponse(response.draft));
  const ending = endAfterAbandoned(passage);
  return isPromise(ending) ? ending.then(() => plain) : plain;
}
