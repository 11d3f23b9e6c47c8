// Turns a draft into what a server or a middleware takes.

import type { Context } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import { addMissingHeaders, mergeVary } from '../http/headers.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { forbidsBody } from '../http/status.js';
import { encodeUtf8 } from '../support/bytes.js';
import type { Body } from './response-content.js';
import { bodyIn, type ResponseObject } from './response-content.js';
import type { ResponseDraft } from './response-draft.js';

/** Adds the headers that follow from what the request has looked at. */
function complete(draft: ResponseDraft): void {
  const { vary, cacheLimit } = draft.exchange;
  const own = vary && draft.getHeader('vary');
  if (vary && own !== vary) draft.putHeader('vary', mergeVary(own, vary));
  if (cacheLimit && draft.getHeader('cache-control') === undefined) draft.putHeader('cache-control', cacheLimit);
}

/** A server drops the body of a HEAD response, so there its length is put in a header. */
function bodyToSend(draft: ResponseDraft): Body | null {
  const body = forbidsBody(draft.status) ? null : bodyIn(draft.content);
  if (draft.exchange.inbound.method === 'HEAD' && body !== null && !(body instanceof ReadableStream))
    draft.putHeader('content-length', String((typeof body === 'string' ? encodeUtf8(body) : body).length));
  return body;
}

function copyHeaders({ headers, cookies }: ResponseDraft, target: Headers): Headers {
  for (const name of Object.keys(headers)) target.set(name, headers[name] as string);
  for (const cookie of cookies ?? []) if (!target.getSetCookie().includes(cookie)) target.append('set-cookie', cookie);
  return target;
}

/** For @hono/node-server, whose `Response` is quick only while nothing asks it for its `Headers`. */
function buildForNode(draft: ResponseDraft): Response {
  const body = bodyToSend(draft);
  const { status, headers, cookies, exchange } = draft;
  const { createResponse } = exchange.host.settings.platform;
  if (exchange.bridge && createResponse && draft.content.kind !== 'stream')
    return createResponse({ status, headers, cookies, body: body as PlainResponse['body'] });
  // Its fast path takes neither several cookies nor a Latin-1 file name.
  const isPlain = !cookies && !headers['content-disposition'];
  return new Response(body, { status, headers: isPlain ? headers : copyHeaders(draft, new Headers()) });
}

/** On Bun and workerd, to set headers on a response is quicker than to give its constructor any options. */
function build(draft: ResponseDraft): Response {
  if (draft.exchange.inbound.isFromNode) return buildForNode(draft);
  const { status, encodeBody } = draft;
  const options = status === 200 && !encodeBody ? undefined : ({ status, encodeBody } as ResponseInit);
  const response = new Response(bodyToSend(draft), options);
  copyHeaders(draft, response.headers);
  return response;
}

/** Changes a copy: the headers of a redirect or a fetched response are immutable, and any response may be shared. */
function layOver(draft: ResponseDraft, content: ResponseObject): Response {
  const { headers, cookies = [], exchange } = draft;
  const finished = draft.responseIn(content);
  const hasHeaders = Object.keys(headers).length + cookies.length > 0;
  const mayChange = hasHeaders || exchange.bridge !== undefined;
  let response = content.isForeign && mayChange ? new Response(finished.body, finished) : finished;
  if (draft.hasStatus && draft.status !== finished.status) {
    const { status } = draft;
    response = new Response(forbidsBody(status) ? null : response.body, { status, headers: response.headers });
  }
  if (hasHeaders) copyHeaders(draft, response.headers);
  return response;
}

/** Undefined if the content is a stream or a finished `Response`. */
export function toPlainResponse(draft: ResponseDraft): PlainResponse | undefined {
  const { kind } = draft.content;
  if (kind === 'stream' || kind === 'response') return undefined;
  complete(draft);
  const { status, headers, cookies } = draft;
  return { status, headers, cookies, body: bodyToSend(draft) as PlainResponse['body'] };
}

/** Headers that were set through Hono's context are as much the application's word, and so outrank our default. */
function adoptCacheControl(draft: ResponseDraft, prepared: Headers): void {
  const given = draft.exchange.cacheLimit && !draft.getHeader('cache-control') && prepared.get('cache-control');
  if (given) draft.putHeader('cache-control', given);
}

function finish(draft: ResponseDraft): Response {
  complete(draft);
  const { content } = draft;
  return content.kind === 'response' ? layOver(draft, content) : build(draft);
}

/** Adds the headers that were set through the context before there was a response. To list them, Hono makes an empty one. */
function finishWithPrepared(draft: ResponseDraft, c: Context): Response {
  const prepared = c.res.headers;
  adoptCacheControl(draft, prepared);
  const response = finish(draft);
  addMissingHeaders(response.headers, prepared);
  return response;
}

/** The same result without that empty response: Hono makes the real one, which starts with the prepared headers. */
function buildInContext(draft: ResponseDraft, c: Context): Response {
  const response = c.newResponse(bodyToSend(draft), draft.status as StatusCode);
  const { headers } = response;
  adoptCacheControl(draft, headers);
  complete(draft);
  const { vary } = draft.headers;
  const preparedVary = vary && headers.get('vary');
  if (preparedVary) draft.putHeader('vary', mergeVary(vary, preparedVary));
  copyHeaders(draft, headers);
  return response;
}

export function toResponse(draft: ResponseDraft): Response {
  const { bridge, inbound } = draft.exchange;
  if (!bridge || bridge.c.finalized) return finish(draft);
  const isOrdinary = draft.content.kind !== 'response' && !draft.cookies && !draft.encodeBody && !inbound.isFromNode;
  return isOrdinary ? buildInContext(draft, bridge.c) : finishWithPrepared(draft, bridge.c);
}
