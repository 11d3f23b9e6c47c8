// Turns a draft into what a server or a middleware takes.

import { addMissingHeaders, mergeVary } from '../http/headers.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { forbidsBody } from '../http/status.js';
import { encodeUtf8 } from '../support/bytes.js';
import type { Exchange } from './exchange.js';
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

function bodyOf(draft: ResponseDraft): Body | null {
  return forbidsBody(draft.status) ? null : bodyIn(draft.content);
}

function build(draft: ResponseDraft): Response {
  const { status, cookies, encodeBody } = draft;
  const body = bodyOf(draft);
  if (draft.exchange.inbound.method === 'HEAD' && body !== null && !(body instanceof ReadableStream))
    draft.putHeader('content-length', String((typeof body === 'string' ? encodeUtf8(body) : body).length));
  const { bridge, host, inbound } = draft.exchange;
  const { createResponse } = host.settings.platform;
  if (bridge && createResponse && inbound.isFromNode && draft.content.kind !== 'stream')
    return createResponse({ status, headers: draft.headers, cookies, body: body as PlainResponse['body'] });
  // Plain headers keep @hono/node-server on its fast path, which takes neither several cookies nor a Latin-1 file name.
  if (!cookies && !encodeBody && !draft.headers['content-disposition'])
    return new Response(body, { status, headers: draft.headers });
  const headers = new Headers(draft.headers);
  for (const cookie of cookies ?? []) headers.append('set-cookie', cookie);
  return new Response(body, { status, headers, encodeBody } as ResponseInit);
}

/** Changes a copy: the headers of a redirect or a fetched response are immutable, and any response may be shared. */
function layOver(draft: ResponseDraft, content: ResponseObject): Response {
  const { headers, cookies = [], exchange } = draft;
  const finished = draft.responseIn(content);
  const status = draft.hasStatus ? draft.status : finished.status;
  const names = Object.keys(headers);
  const mayChange = names.length + cookies.length > 0 || exchange.bridge !== undefined;
  let response = content.isForeign && mayChange ? new Response(finished.body, finished) : finished;
  if (status !== finished.status)
    response = new Response(forbidsBody(status) ? null : response.body, { status, headers: response.headers });
  for (const name of names) response.headers.set(name, headers[name] as string);
  for (const cookie of cookies)
    if (!response.headers.getSetCookie().includes(cookie)) response.headers.append('set-cookie', cookie);
  return response;
}

/** Undefined if the content is a stream or a finished `Response`. */
export function toPlainResponse(draft: ResponseDraft): PlainResponse | undefined {
  const { kind } = draft.content;
  if (kind === 'stream' || kind === 'response') return undefined;
  complete(draft);
  const { status, headers, cookies } = draft;
  return { status, headers, cookies, body: bodyOf(draft) as PlainResponse['body'] };
}

/** The headers that were set through Hono's context before there was a response. */
function preparedHeadersOf({ bridge }: Exchange): Headers | undefined {
  return bridge && !bridge.c.finalized ? bridge.c.res.headers : undefined;
}

export function toResponse(draft: ResponseDraft): Response {
  const prepared = preparedHeadersOf(draft.exchange);
  // They are as much the application's word as the draft is, and so outrank our default.
  const cacheControl = draft.exchange.cacheLimit && !draft.getHeader('cache-control') && prepared?.get('cache-control');
  if (cacheControl) draft.putHeader('cache-control', cacheControl);
  complete(draft);
  const { content } = draft;
  const response = content.kind === 'response' ? layOver(draft, content) : build(draft);
  if (prepared) addMissingHeaders(response.headers, prepared);
  return response;
}
