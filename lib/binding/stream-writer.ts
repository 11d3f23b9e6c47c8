import type { WebResponse } from '../exchange/web-response.js';
import { parseContentType, withUtf8 } from '../http/media-type.js';
import { formatEvent, isEventStream, isSseEmitter } from '../http/response/sse.js';
import {
  type ByteStream,
  isAsyncIterable,
  runInterceptorsOf,
  type StreamHooks,
  toByteStream,
} from '../http/streams.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, ignore } from '../support/awaitable.js';
import { encodeUtf8, toBytes } from '../support/bytes.js';
import { toError } from '../support/errors.js';

type Source = ReadableStream<unknown> | AsyncIterable<unknown>;
type ToJson = (value: unknown) => string;
type OnStop = StreamHooks['onStop'];

const LINE_FEED = 10;
/** Just under the time that Workers give a request after its client has left. */
const STOP_TIME = 25_000;

/** Whether the value is sent piece by piece, after the handler has returned. */
export function isStreamed(value: object): boolean {
  return value instanceof ReadableStream || isAsyncIterable(value) || isSseEmitter(value);
}

export function checkAsyncSupported(request: WebRequest): void {
  const { name, isAsyncSupported } = request.destination.servlet;
  if (isAsyncSupported) return;
  throw new Error(`${request.handler} returned a stream, but the servlet "${name}" has isAsyncSupported false`);
}

/** A quiet stream sends comments, by which proxies keep it open and the server notices a client that has gone. */
function encodeEvents(source: Source, toJson: ToJson, onStop: OnStop): ByteStream {
  // A source of bytes may pause in the middle of an event.
  let isBetweenEvents = true;
  const encode = (item: unknown) => {
    const bytes = toBytes(item) ?? encodeUtf8(formatEvent(item, toJson));
    isBetweenEvents = bytes.at(-1) === LINE_FEED && bytes.at(-2) === LINE_FEED;
    return bytes;
  };
  return toByteStream(source, encode, { onStop, fill: () => (isBetweenEvents ? encodeUtf8(':\n\n') : undefined) });
}

/** Text and bytes pass as they are. Other items make one JSON list for a JSON type, and otherwise a line each. */
function encodeItems(source: Source, type: string, toJson: ToJson, onStop: OnStop): ByteStream {
  if (isEventStream(type)) return encodeEvents(source, toJson, onStop);
  const isList = /^json$|\+json$/.test(parseContentType(type)?.subtype ?? '');
  let ending = isList ? '[]' : '';
  const encode = (item: unknown) => {
    const raw = typeof item === 'string' ? encodeUtf8(item) : toBytes(item);
    const opening = ending === ']' ? ',' : '[';
    ending = isList && !raw ? ']' : '';
    return raw ?? encodeUtf8(isList ? opening + toJson(item) : `${toJson(item)}\n`);
  };
  return toByteStream(source, encode, { onStop, conclude: () => encodeUtf8(ending) });
}

/** Workers drop a request's code when its client leaves, and a generator would never reach its `finally`. */
function letStop({ exchange }: WebRequest, stopping: Promise<unknown>): void {
  exchange.abort();
  exchange.inbound.executionContext?.waitUntil(
    new Promise((resolve) => {
      const timer = setTimeout(resolve, STOP_TIME);
      stopping.then(resolve).then(() => clearTimeout(timer));
    }),
  );
}

export function writeStream(
  value: object,
  type: string,
  toJson: ToJson,
  request: WebRequest,
  response: WebResponse,
): Awaitable<void> {
  const report = (error: unknown) => request.exchange.logOnce(toError(error), 'failed in onCompletion');
  const source = isSseEmitter(value)
    ? value.openEvents(report, request.servletContext.settings.platform.isEdge)
    : (value as Source);
  if (isEventStream(type)) {
    response.draft.putHeader('cache-control', response.getHeader('cache-control') ?? 'no-cache, no-transform');
    response.draft.putHeader('x-accel-buffering', 'no');
  }
  // A charset that the handler names describes bytes of its own making.
  response.draft.setOpenStream(
    encodeItems(source, type, toJson, (stopping) => letStop(request, stopping)),
    type.includes('charset') || isEventStream(type) ? type : withUtf8(type),
  );
  checkAsyncSupported(request);
  return runInterceptorsOf(value)?.then(ignore);
}
