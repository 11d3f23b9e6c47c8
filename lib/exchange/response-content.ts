import type { ByteStream } from '../http/streams.js';
import { type Bytes, concatBytes, encodeUtf8 } from '../support/bytes.js';

/** Whether a body goes on after the handler has returned. For someone else's `Response`, that cannot be told. */
export type Streaming = 'yes' | 'no' | 'unknown';

/** The one state that a response is in. */
export type ResponseContent =
  | { readonly kind: 'empty'; readonly isAnswer: boolean }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'bytes'; readonly chunks: Bytes[] }
  | { readonly kind: 'stream'; readonly stream: ByteStream; readonly outlivesHandler: boolean }
  | ResponseObject
  | { readonly kind: 'redirect' }
  | { readonly kind: 'failure'; readonly error: Error };

/** A finished `Response`, over which the draft's own status and headers are laid. */
export interface ResponseObject {
  readonly kind: 'response';
  readonly response: Response;
  /** True if user code made it, and false if it has come back from a middleware around our own. */
  readonly isForeign: boolean;
  readonly streaming: Streaming;
}

export type Body = string | Bytes | ByteStream;

export const UNANSWERED: ResponseContent = { kind: 'empty', isAnswer: false };
export const NO_BODY: ResponseContent = { kind: 'empty', isAnswer: true };

export function contentFor(body: Body | null): ResponseContent {
  if (typeof body === 'string') return { kind: 'text', text: body };
  if (body === null) return NO_BODY;
  return body instanceof ReadableStream
    ? { kind: 'stream', stream: body, outlivesHandler: false }
    : { kind: 'bytes', chunks: [body] };
}

export function bodyIn(content: ResponseContent): Body | null {
  if (content.kind === 'text') return content.text;
  if (content.kind === 'stream') return content.stream;
  if (content.kind !== 'bytes') return null;
  return content.chunks.length === 1 ? (content.chunks[0] as Bytes) : concatBytes(content.chunks);
}

/** Bytes are copied, since the caller may fill its buffer again. */
export function withChunk(content: ResponseContent, chunk: string | Uint8Array): ResponseContent {
  if (content.kind === 'stream' || content.kind === 'response')
    throw new Error('write() cannot add to a body that is a stream or a Response');
  const text = content.kind === 'text' ? content.text : '';
  if (typeof chunk === 'string' && content.kind !== 'bytes') return { kind: 'text', text: text + chunk };
  const chunks = content.kind === 'bytes' ? content.chunks : [encodeUtf8(text)];
  chunks.push(typeof chunk === 'string' ? encodeUtf8(chunk) : new Uint8Array(chunk));
  return { kind: 'bytes', chunks };
}

export function streamingOf(content: ResponseContent): Streaming {
  if (content.kind === 'response') return content.streaming;
  return content.kind === 'stream' ? 'yes' : 'no';
}
