import { ResponseStatusException } from '../http/errors.js';
import { preconditionStatus, requestedRange } from '../http/response/conditional.js';
import type { Content } from '../resource/resources.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { memoize } from '../support/collections.js';
import { type ExchangeRequest, headerIn } from './exchange-request.js';
import type { WebResponse } from './web-response.js';

/** Up to this size a blob is read whole, so that every runtime sends its length. */
const SMALL_BLOB = 256 * 1024;

const timeOf = memoize(Date.parse);

function validatorsOf(response: WebResponse) {
  const { draft } = response;
  return { etag: draft.getHeader('etag'), lastModified: timeOf(draft.getHeader('last-modified') ?? '') };
}

function isPlainRead(request: ExchangeRequest, response: WebResponse): boolean {
  return !request.exchange.mayHaveBody && response.status === 200 && !request.exchange.isHandlingError;
}

/** Answers 304 if the client has what the response's ETag or Last-Modified describe. Throws for a 412. */
export function answerIfNotModified(request: ExchangeRequest, response: WebResponse): boolean {
  if (!isPlainRead(request, response)) return false;
  const status = preconditionStatus((name) => headerIn(request, name), validatorsOf(response));
  if (status === 412) throw new ResponseStatusException(status, 'The resource has changed');
  if (status) response.setStatus(status).draft.setBody(null, undefined);
  return status !== undefined;
}

/** Sends the content, or the range of it that the request asks for. */
export function sendContent(
  request: ExchangeRequest,
  response: WebResponse,
  content: Content,
  type: string,
): Awaitable<void> {
  const { size } = content;
  const isRanged = isPlainRead(request, response);
  const range = isRanged ? requestedRange((name) => headerIn(request, name), size, validatorsOf(response)) : undefined;
  if (range === 'unsatisfiable') {
    throw new ResponseStatusException(416, `The content has ${size} bytes`, {
      headers: { 'content-range': `bytes */${size}` },
    });
  }
  const { start, end } = range ?? { start: 0, end: size };
  if (isRanged) response.draft.putHeader('accept-ranges', 'bytes');
  if (range) response.setStatus(206).draft.putHeader('content-range', `bytes ${start}-${end - 1}/${size}`);
  return andThen(content.read(start, end), (body) => {
    response.draft.setBody(body, type);
    // Middleware such as Hono's compress go by the length. A server would work it out for bytes, but only after them.
    response.draft.putHeader('content-length', String(end - start));
  });
}

export function blobContent(blob: Blob): Content {
  return {
    size: blob.size,
    read(start, end) {
      const slice = end - start === blob.size ? blob : blob.slice(start, end);
      return slice.size > SMALL_BLOB ? slice.stream() : slice.arrayBuffer().then((buffer) => new Uint8Array(buffer));
    },
  };
}
