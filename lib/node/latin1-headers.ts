// A header's characters are bytes. Node only writes them so if it is helped.

import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { forbidsBody } from '../http/status.js';

const BEYOND_ASCII = /[\x80-\xff]/;

export function hasLatin1(headers: unknown): headers is OutgoingHttpHeaders {
  for (const name in headers as object) {
    const value = (headers as OutgoingHttpHeaders)[name];
    if (typeof value !== 'number' && BEYOND_ASCII.test(value as string)) return true;
  }
  return false;
}

/** After a Content-Length, Node takes a Content-Disposition for UTF-8, and refuses one that is not. */
export function withLengthLast({ 'content-length': length, ...others }: OutgoingHttpHeaders): OutgoingHttpHeaders {
  return length === undefined ? others : { ...others, 'content-length': length };
}

/** Node would encode the head together with a body that is text, as UTF-8. Before bytes, it is left as it is. */
export function sendHeadAsLatin1(response: ServerResponse): void {
  if (response.req.method !== 'HEAD' && !forbidsBody(response.statusCode)) response.write(new Uint8Array());
}
