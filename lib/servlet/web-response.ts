import { type CookieOptions as HonoCookieOptions, serialize } from 'hono/utils/cookie';
import { statusOf } from '../http/error-status.js';
import { ResponseStatusException } from '../http/errors.js';
import { addMissingHeaders, checkedHeader, mergeVary } from '../http/headers.js';
import { withUtf8 } from '../http/media-type.js';
import { checkedStatus, forbidsBody } from '../http/status.js';
import type { ByteStream } from '../http/streams.js';
import { encodeUrl, isRootRelative } from '../http/urls.js';
import { ignore } from '../support/awaitable.js';
import { type Bytes, concatBytes, encodeUtf8 } from '../support/bytes.js';
import type { Exchange } from './exchange.js';
import type { PlainResponse } from './inbound.js';

/** The attributes of a cookie. `path` defaults to the context path, and `secure` to whether the request used https. */
export type CookieOptions = Pick<
  HonoCookieOptions,
  'domain' | 'expires' | 'httpOnly' | 'maxAge' | 'path' | 'secure' | 'sameSite' | 'partitioned' | 'priority'
>;

export type Body = string | Bytes | ByteStream;

export const TEXT_PLAIN = 'text/plain; charset=UTF-8';
/** Browsers silently drop a cookie whose name and value are longer. */
const MAX_COOKIE_SIZE = 4096;
const ABOUT_THE_BODY =
  /^(?:content-(?!security)|etag$|expires$|last-modified$|location$|accept-ranges$|transfer-encoding$)/;
const HOP_BY_HOP = ['connection', 'keep-alive', 'transfer-encoding'];
const SEE_OTHER_METHODS = ['PUT', 'PATCH', 'DELETE'];

/** The headers of a fetched response that describe the other connection, or a body that fetch has since decoded. */
function staleHeadersOf(response: Response): string[] {
  const { headers } = response;
  const decoded = headers.has('content-encoding') ? ['content-encoding', 'content-length'] : [];
  const stale = [...HOP_BY_HOP.filter((name) => headers.has(name)), ...decoded];
  return stale.length > 0 && response.url ? stale : [];
}

/** The response being prepared. Nothing is sent until the filters have finished, so all of it can still change. */
export class WebResponse {
  /** @internal An error that is yet to be rendered. */
  failure: Error | undefined;
  /** @internal Whether the body is still being produced after the handler has returned. */
  outlivesHandler = false;
  readonly #exchange: Exchange;
  /** The response of the middleware around this one. */
  #outer: WebResponse | undefined;
  #isAbandoned = false;
  #status: number | undefined;
  #headers: Record<string, string> = {};
  #cookies: string[] | undefined;
  /** Undefined until something has answered. */
  #body: Body | null | undefined;
  #written: Uint8Array[] | undefined;
  /** A finished response, which the status and headers above are laid over. */
  #finished: Response | undefined;
  /** Whether user code made the finished response. */
  #isForeign = false;

  /** @internal */
  constructor(exchange: Exchange) {
    this.#exchange = exchange;
  }

  get status(): number {
    if (this.failure) return statusOf(this.failure)?.status ?? 500;
    return this.#status ?? this.#finished?.status ?? 200;
  }

  setStatus(status: number): this {
    this.#status = checkedStatus(status);
    return this;
  }

  getHeader(name: string): string | undefined {
    const key = name.toLowerCase();
    if (key === 'set-cookie') return this.#cookies?.join(', ');
    return Object.hasOwn(this.#headers, key) ? this.#headers[key] : (this.#finished?.headers.get(key) ?? undefined);
  }

  /** Replaces a header; Set-Cookie lines add up. Throws if the value holds a line break. */
  setHeader(name: string, value: string): this {
    const key = checkedHeader(name, value);
    if (key === 'set-cookie') this.#cookies = [...(this.#cookies ?? []).filter((line) => line !== value), value];
    else this.#headers[key] = key === 'content-type' && typeof this.#body === 'string' ? withUtf8(value) : value;
    return this;
  }

  /** Adds a value to a header. */
  addHeader(name: string, value: string): this {
    const key = name.toLowerCase();
    const current = key === 'set-cookie' ? undefined : this.getHeader(key);
    if (current === undefined) return this.setHeader(name, value);
    return this.setHeader(name, key === 'vary' ? mergeVary(current, value) : `${current}, ${value}`);
  }

  /** @internal The type that has been set for the body to come. */
  get contentType(): string | undefined {
    return this.#headers['content-type'];
  }

  setContentType(type: string): this {
    return this.setHeader('content-type', type);
  }

  /** Sets a cookie. The value is percent-encoded, and `cookieValue` decodes it. */
  addCookie(name: string, value: string, options?: CookieOptions): this {
    const path = /^__Host-/i.test(name) ? '/' : this.#exchange.contextPath || '/';
    const secure =
      this.#exchange.isSecure || /^__(Host|Secure)-/i.test(name) || options?.sameSite?.toLowerCase() === 'none';
    const line = serialize(name, value, { path, secure, ...options } as never);
    const size = line.search(/;|$/);
    if (size > MAX_COOKIE_SIZE) {
      throw new RangeError(`The cookie ${name} takes ${size} bytes, and browsers keep at most ${MAX_COOKIE_SIZE}`);
    }
    return this.setHeader('set-cookie', line);
  }

  /** Appends to the body. Text is sent as UTF-8, and as text/plain unless a type is set. */
  write(chunk: string | Uint8Array): this {
    const isText = typeof chunk === 'string';
    const type = this.#headers['content-type'];
    if (isText) this.#headers['content-type'] = type ? withUtf8(type) : TEXT_PLAIN;
    else this.#headers['content-type'] = type ?? 'application/octet-stream';
    const body = this.#body ?? '';
    if (this.#finished || body instanceof ReadableStream)
      throw new Error('A finished body or a stream cannot be added to');
    if (isText && typeof body === 'string' && !this.#written) this.#body = body + chunk;
    else {
      this.#written ??= [typeof body === 'string' ? encodeUtf8(body) : body];
      this.#written.push(isText ? encodeUtf8(chunk) : chunk);
      this.#body = null;
    }
    return this;
  }

  /** Redirects to the location as given, without adding the context path: 302, or 303 after PUT, PATCH or DELETE. */
  sendRedirect(location: string, status?: number): void {
    const { forwardedOrigin, realMethod } = this.#exchange;
    const url = encodeUrl(location);
    this.setStatus(status ?? (SEE_OTHER_METHODS.includes(realMethod) ? 303 : 302));
    this.setBody(null, undefined);
    this.#headers.location = forwardedOrigin && isRootRelative(url) ? forwardedOrigin + url : url;
  }

  /** Answers with the error page for the status, or with the default error document. */
  sendError(status: number, reason?: string): void {
    const cause = this.#exchange.error;
    this.fail(new ResponseStatusException(status, reason, cause && { cause }));
  }

  /** @internal Whether something has given a body, a redirect or an error. */
  get isAnswered(): boolean {
    return this.#body !== undefined || this.#finished !== undefined || this.failure !== undefined;
  }

  /** @internal */
  get hasStatus(): boolean {
    return this.#status !== undefined;
  }

  /** @internal Whether an outer filter has stopped waiting for this response. */
  get isAbandoned(): boolean {
    return this.#isAbandoned || (this.#outer?.isAbandoned ?? false);
  }

  /** @internal */
  fail(error: Error): Error {
    this.failure = error;
    this.#exchange.error = error;
    return error;
  }

  /** @internal For a header that we made ourselves, in lower case. */
  putHeader(name: string, value: string): void {
    this.#headers[name] = value;
  }

  /** @internal */
  setBody(body: Body | null, contentType: string | undefined): void {
    if (this.#finished) this.reset();
    this.#body = body;
    this.#written = undefined;
    if (contentType !== undefined) this.#headers['content-type'] = contentType;
    if (typeof body === 'object' && body instanceof ReadableStream) this.#releaseAtEnd(body);
  }

  /** @internal Takes a `Response` that user code made. Its headers win over those set so far. */
  send(response: Response): void {
    for (const name of Object.keys(this.#headers)) {
      const own = response.headers.get(name);
      if (name === 'vary' && own) this.#headers.vary = mergeVary(own, this.#headers.vary as string);
      else if (own !== null) delete this.#headers[name];
    }
    this.#replaceWith(response);
    this.#isForeign = true;
    this.#exchange.hasForeignResponse = true;
  }

  /** @internal Takes over from the inner response, which started as a fork of this one. */
  resume(response: Response): void {
    this.#headers = {};
    this.#cookies = undefined;
    this.#replaceWith(response);
  }

  /** @internal A response for what runs inside a middleware, which may go on after the middleware has given up. */
  fork(): WebResponse {
    const inner = new WebResponse(this.#exchange);
    inner.#outer = this;
    inner.#status = this.#status;
    inner.#headers = { ...this.#headers };
    inner.#cookies = this.#cookies;
    return inner;
  }

  /** @internal */
  abandon(): void {
    this.#isAbandoned = true;
  }

  /** @internal Drops the status, the body, and the headers that describe it. Cookies and other headers stay. */
  reset(): void {
    const finished = this.#finished;
    this.#replaceWith(undefined);
    finished?.body?.cancel().catch(ignore);
    for (const [name, value] of finished?.headers ?? []) {
      if (name === 'set-cookie' || !Object.hasOwn(this.#headers, name)) this.setHeader(name, value);
    }
    for (const name of Object.keys(this.#headers)) if (ABOUT_THE_BODY.test(name)) delete this.#headers[name];
    // A cache must not keep an error for as long as it might have kept the content.
    if (!/no-store|no-cache/.test(this.#headers['cache-control'] ?? '')) delete this.#headers['cache-control'];
  }

  /** @internal Undefined if the response is a stream or a finished `Response`. */
  toPlain(): PlainResponse | undefined {
    if (this.#finished || this.#exchange.streams) return undefined;
    this.#addVary();
    return {
      status: this.#status ?? 200,
      headers: this.#headers,
      cookies: this.#cookies,
      body: this.#content() as PlainResponse['body'],
    };
  }

  /** @internal */
  toResponse(): Response {
    const { sharesContext } = this.#exchange;
    // `c.header()` replaces the context's response with a copy.
    if (this.#finished && !this.#isForeign) this.#finished = this.#exchange.c.res;
    this.#addVary();
    const response = this.#finished ? this.#layOver(this.#finished) : this.#build();
    if (sharesContext && !this.#exchange.c.finalized) addMissingHeaders(response.headers, this.#exchange.c.res.headers);
    return response;
  }

  #addVary(): void {
    const { vary } = this.#exchange;
    if (vary !== undefined) this.#headers.vary = mergeVary(this.getHeader('vary'), vary);
  }

  #content(): Body | null {
    if (forbidsBody(this.#status ?? 200)) return null;
    return this.#written ? concatBytes(this.#written) : (this.#body ?? null);
  }

  #replaceWith(finished: Response | undefined): void {
    this.#finished = finished;
    this.#isForeign = false;
    this.#status = undefined;
    this.#body = undefined;
    this.#written = undefined;
    this.failure = undefined;
    this.outlivesHandler = false;
  }

  /** A stream that is replaced or dropped on the way out would otherwise never learn that nobody reads it. */
  #releaseAtEnd(stream: ByteStream): void {
    const exchange = this.#exchange;
    exchange.streams = true;
    exchange.onEnd(() => void (stream.locked || stream.cancel().catch(ignore)), true);
  }

  #build(): Response {
    const status = this.#status ?? 200;
    const body = this.#content();
    if (this.#exchange.realMethod === 'HEAD' && body !== null && !(body instanceof ReadableStream)) {
      this.#headers['content-length'] = String((typeof body === 'string' ? encodeUtf8(body) : body).length);
    }
    // Plain headers keep @hono/node-server on its fast path, but cannot hold several cookies.
    if (!this.#cookies) return new Response(body, { status, headers: this.#headers });
    const headers = new Headers(this.#headers);
    for (const cookie of this.#cookies) headers.append('set-cookie', cookie);
    return new Response(body, { status, headers });
  }

  /** Changes a copy: the headers of a redirect or a fetched response are immutable, and any response may be shared. */
  #layOver(finished: Response): Response {
    const status = this.#status ?? finished.status;
    const names = Object.keys(this.#headers);
    const stale = this.#isForeign ? staleHeadersOf(finished) : [];
    const mayChange = names.length + stale.length > 0 || this.#cookies || this.#exchange.sharesContext;
    let response = this.#isForeign && mayChange ? new Response(finished.body, finished) : finished;
    if (status !== finished.status) {
      response = new Response(forbidsBody(status) ? null : response.body, { status, headers: response.headers });
    }
    for (const name of stale) response.headers.delete(name);
    for (const name of names) response.headers.set(name, this.#headers[name] as string);
    for (const cookie of this.#cookies ?? []) {
      if (!response.headers.getSetCookie().includes(cookie)) response.headers.append('set-cookie', cookie);
    }
    return response;
  }
}
