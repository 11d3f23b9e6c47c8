import { OCTET_STREAM } from '../http/content-type.js';
import { statusOf } from '../http/error-status.js';
import { mergeVary } from '../http/headers.js';
import { withUtf8 } from '../http/media-type.js';
import type { ByteStream } from '../http/streams.js';
import { ignore } from '../support/awaitable.js';
import type { Exchange } from './exchange.js';
import type { Body } from './response-content.js';
import {
  contentFor,
  type ResponseContent,
  type ResponseObject,
  streamingOf,
  UNANSWERED,
  withChunk,
} from './response-content.js';

export const TEXT_PLAIN = 'text/plain; charset=UTF-8';

const ABOUT_THE_BODY =
  /^(?:content-(?!security)|etag$|expires$|last-modified$|location$|accept-ranges$|transfer-encoding$)/;

/**
 * A response's status, headers and content. The content is in one state at a time, and an answer that replaces another
 * drops that one's status and the headers that described it.
 */
export class ResponseDraft {
  readonly exchange: Exchange;
  /** The draft of the middleware around this one. */
  #outer: ResponseDraft | undefined;
  #isAbandoned = false;
  #content = UNANSWERED;
  #encodeBody: 'manual' | undefined;
  #status: number | undefined;
  #headers: Record<string, string> = {};
  #cookies: readonly string[] | undefined;

  constructor(exchange: Exchange) {
    this.exchange = exchange;
  }

  get content(): ResponseContent {
    return this.#content;
  }

  /** Whether something has given a body, a redirect or an error. */
  get isAnswered(): boolean {
    return this.#content !== UNANSWERED;
  }

  /** An error that is yet to be rendered. */
  get failure(): Error | undefined {
    return this.#content.kind === 'failure' ? this.#content.error : undefined;
  }

  /** Whether the body is still being produced after the handler has returned. */
  get outlivesHandler(): boolean {
    return this.#content.kind === 'stream' && this.#content.outlivesHandler;
  }

  get status(): number {
    const content = this.#content;
    if (content.kind === 'failure') return statusOf(content.error)?.status ?? 500;
    return this.#status ?? (content.kind === 'response' ? content.response.status : 200);
  }

  get hasStatus(): boolean {
    return this.#status !== undefined;
  }

  setStatus(status: number): void {
    this.#status = status;
  }

  /** By lower-case name, without the cookies and without those of a finished `Response`. */
  get headers(): Record<string, string> {
    return this.#headers;
  }

  get cookies(): readonly string[] | undefined {
    return this.#cookies;
  }

  /** The type that has been set for the body to come. */
  get contentType(): string | undefined {
    return this.#headers['content-type'];
  }

  getHeader(name: string): string | undefined {
    if (name === 'set-cookie') return this.#cookies?.join(', ');
    if (Object.hasOwn(this.#headers, name)) return this.#headers[name];
    return this.#content.kind === 'response' ? (this.#content.response.headers.get(name) ?? undefined) : undefined;
  }

  /** Takes a name in lower case, and a value that is known to be valid. Set-Cookie lines add up. */
  putHeader(name: string, value: string): void {
    if (name === 'set-cookie') this.#cookies = [...(this.#cookies ?? []).filter((line) => line !== value), value];
    else this.#headers[name] = value;
  }

  /** Says that the bytes to come are compressed already. workerd would otherwise compress them by their label. */
  labelEncoding(encoding: string): void {
    this.#headers['content-encoding'] = encoding;
    this.#encodeBody = 'manual';
  }

  get encodeBody(): 'manual' | undefined {
    return this.#encodeBody;
  }

  append(chunk: string | Uint8Array): void {
    if (this.#content.kind === 'failure') return;
    if (this.#content.kind === 'bytes') delete this.#headers['content-length'];
    this.#content = withChunk(this.#content, chunk);
    const type = this.contentType;
    if (typeof chunk === 'string') this.#headers['content-type'] = type ? withUtf8(type) : TEXT_PLAIN;
    else this.#headers['content-type'] = type ?? OCTET_STREAM;
  }

  /** The status and the headers that were set for it stay, unless they came with an answer of another kind. */
  setBody(body: Body | null, contentType: string | undefined): void {
    this.#put(contentFor(body), contentType);
  }

  /** A stream that the handler goes on feeding after it has returned. */
  setOpenStream(stream: ByteStream, contentType: string): void {
    this.#put({ kind: 'stream', stream, outlivesHandler: true }, contentType);
  }

  redirect(location: string, status: number): void {
    this.dropAnswer();
    this.#content = { kind: 'redirect' };
    this.#status = status;
    this.#headers.location = location;
  }

  fail(error: Error): Error {
    this.reset();
    this.#content = { kind: 'failure', error };
    this.exchange.beginErrorHandling(error);
    return error;
  }

  /** Takes a `Response` that user code made. Its headers win over those set so far. */
  send(response: Response): void {
    this.dropAnswer();
    for (const name of Object.keys(this.#headers)) {
      const own = response.headers.get(name);
      if (name === 'vary' && own) this.#headers.vary = mergeVary(own, this.#headers.vary as string);
      else if (own !== null) delete this.#headers[name];
    }
    this.#status = undefined;
    this.#content = { kind: 'response', response, isForeign: true, streaming: 'unknown' };
  }

  /** Puts other content of the same answer in the place of the present one. */
  exchangeContent(content: ResponseContent): void {
    this.#content = content;
  }

  /** Makes way for another answer, if there has been one. */
  dropAnswer(): void {
    if (this.isAnswered) this.reset();
  }

  /** Drops the status, the body, and the headers that describe it. Cookies and other headers stay. */
  reset(): void {
    const content = this.#content;
    if (content.kind === 'response') this.#keepHeadersOf(this.responseIn(content));
    this.#content = UNANSWERED;
    this.#status = undefined;
    for (const name of Object.keys(this.#headers)) if (ABOUT_THE_BODY.test(name)) delete this.#headers[name];
    // A cache must not keep the new answer for as long as it might have kept the old one.
    if (!/no-store|no-cache/.test(this.#headers['cache-control'] ?? '')) delete this.#headers['cache-control'];
  }

  /** `c.header()` replaces the context's response with a copy, so one that is not foreign is looked up there. */
  responseIn({ response, isForeign }: ResponseObject): Response {
    return isForeign ? response : this.exchange.shareContext().c.res;
  }

  /** A draft for what runs inside a middleware, which may go on after the middleware has given up. */
  fork(): ResponseDraft {
    const inner = new ResponseDraft(this.exchange);
    inner.#outer = this;
    inner.#status = this.#status;
    inner.#headers = { ...this.#headers };
    inner.#cookies = this.#cookies;
    return inner;
  }

  /** Takes over what a middleware has made of a fork. */
  resume(response: Response, fork: ResponseDraft): void {
    this.#status = undefined;
    this.#headers = {};
    this.#cookies = undefined;
    this.#content = { kind: 'response', response, isForeign: false, streaming: streamingOf(fork.#content) };
  }

  /** Whether an outer filter has stopped waiting for this response. */
  get isAbandoned(): boolean {
    return this.#isAbandoned || (this.#outer?.isAbandoned ?? false);
  }

  abandon(): void {
    this.#isAbandoned = true;
  }

  #put(content: ResponseContent, contentType: string | undefined): void {
    const { kind } = this.#content;
    if (kind === 'response' || kind === 'redirect' || kind === 'failure') this.reset();
    else if (kind !== 'empty') delete this.#headers['content-length'];
    this.#content = content;
    if (contentType !== undefined) this.#headers['content-type'] = contentType;
    if (content.kind === 'stream') this.#releaseAtEnd(content.stream);
  }

  #keepHeadersOf(response: Response): void {
    for (const [name, value] of response.headers) if (!Object.hasOwn(this.#headers, name)) this.putHeader(name, value);
    if (response.body) this.#releaseAtEnd(response.body);
  }

  /** A stream that is replaced or dropped on the way out would otherwise never learn that nobody reads it. */
  #releaseAtEnd(stream: ByteStream): void {
    this.exchange.onEnd(() => void (stream.locked || stream.cancel().catch(ignore)), true);
  }
}
