import { preconditionStatus, requestedRange } from '../http/conditional.js';
import { ResponseStatusException } from '../http/errors.js';
import type { Content, Resource } from '../resource/resources.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { contentTypeOf } from './content-type.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

/** Up to this size a blob is read whole, so that every runtime sends its length. */
const SMALL_BLOB = 256 * 1024;

function validatorsOf(response: WebResponse) {
  return { etag: response.getHeader('etag'), lastModified: Date.parse(response.getHeader('last-modified') ?? '') };
}

function isPlainRead(request: WebRequest, response: WebResponse): boolean {
  return !request.exchange.mayHaveBody && response.status === 200 && !request.exchange.error;
}

/** Answers 304 if the client has what the response's ETag or Last-Modified describe. Throws for a 412. */
export function answerIfNotModified(request: WebRequest, response: WebResponse): boolean {
  if (!isPlainRead(request, response)) return false;
  const status = preconditionStatus((name) => request.getHeader(name), validatorsOf(response));
  if (status === 412) throw new ResponseStatusException(status, 'The resource has changed');
  if (status) response.setStatus(status).setBody(null, undefined);
  return status !== undefined;
}

/** Sends the content, or the range of it that the request asks for. */
export function sendContent(
  request: WebRequest,
  response: WebResponse,
  content: Content,
  type: string,
): Awaitable<void> {
  const { size } = content;
  const isRanged = isPlainRead(request, response);
  const range = isRanged ? requestedRange((name) => request.getHeader(name), size, validatorsOf(response)) : undefined;
  if (range === 'unsatisfiable') {
    throw new ResponseStatusException(416, `The content has ${size} bytes`, {
      headers: { 'content-range': `bytes */${size}` },
    });
  }
  const { start, end } = range ?? { start: 0, end: size };
  if (isRanged) response.putHeader('accept-ranges', 'bytes');
  if (range) response.setStatus(206).putHeader('content-range', `bytes ${start}-${end - 1}/${size}`);
  return andThen(content.read(start, end), (body) => {
    if (body instanceof ReadableStream) response.putHeader('content-length', String(end - start));
    response.setBody(body, type);
  });
}

export function sendResource(
  request: WebRequest,
  response: WebResponse,
  resource: Resource,
  name: string,
): Awaitable<void> {
  if (!request.exchange.error) {
    response.putHeader('etag', resource.etag);
    response.putHeader('last-modified', new Date(resource.lastModified).toUTCString());
  }
  if (!answerIfNotModified(request, response)) return sendContent(request, response, resource, contentTypeOf(name));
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
