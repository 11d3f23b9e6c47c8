import type { Context } from 'hono';
import type { RequestBody } from '../http/body/request-body.js';
import { ignore } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import type { Inbound } from './inbound.js';

/** Headers by lower-case name. Undefined removes one. */
export type HeaderChanges = ReadonlyMap<string, string | undefined>;

/** The request as the application has it now. */
export interface CurrentMessage {
  readonly inbound: Inbound;
  readonly raw: Request;
  readonly method: string;
  readonly forwardedOrigin: string | undefined;
  readonly replacedHeaders: HeaderChanges | undefined;
  readonly mayHaveBody: boolean;
  readonly body: RequestBody;
}

function toBuffer(bytes: Bytes): ArrayBuffer {
  return bytes.length === bytes.buffer.byteLength ? bytes.buffer : bytes.slice().buffer;
}

function isSpent({ raw, inbound }: CurrentMessage): boolean {
  return raw.bodyUsed || inbound.hasDrained?.(raw) === true;
}

/** Whoever reads a body that we have failed to read meets the same failure. */
function unreadBody(message: CurrentMessage): ReadableStream | null {
  if (!isSpent(message)) return message.raw.body;
  const { failure } = message.body;
  return failure ? new ReadableStream({ start: (controller) => controller.error(failure) }) : null;
}

export function withChanges(original: Headers, changes: HeaderChanges | undefined): Headers {
  const headers = new Headers(original);
  for (const [name, value] of changes ?? []) {
    if (value === undefined) headers.delete(name);
    else headers.set(name, value);
  }
  return headers;
}

/** A `Request` for the URL, with the method, the headers and the body as they are now. */
export function toFetchRequest(message: CurrentMessage, url: string): Request {
  const { raw, method, mayHaveBody } = message;
  const replay = mayHaveBody ? message.body.replay : undefined;
  const headers = withChanges(raw.headers, message.replacedHeaders);
  if (replay) {
    headers.delete('transfer-encoding');
    headers.set('content-length', String(replay instanceof Blob ? replay.size : replay.length));
  }
  const body = replay ?? (mayHaveBody ? unreadBody(message) : null);
  const { cf } = raw as { cf?: unknown };
  return new Request(url, {
    method,
    headers,
    body,
    signal: raw.signal,
    duplex: 'half',
    ...(cf ? { cf } : {}),
  } as RequestInit);
}

/** Keeps Hono's view of a request in step with ours, from the time that other code is first given its context. */
export class HonoBridge {
  readonly c: Context;
  readonly #message: CurrentMessage;
  /** Where `c.req.raw` is kept, for a request that may have a body. */
  #raw: Request | undefined;
  #sharesBody = false;
  #appliedHeaders: HeaderChanges | undefined;

  constructor(message: CurrentMessage) {
    this.c = message.inbound.c;
    this.#message = message;
    if (!message.mayHaveBody) return;
    if (Object.keys(this.c.req.bodyCache).length === 0) this.#shareBody();
    this.#keepRawReadable();
  }

  /** Hono's request as it stands, which a middleware may have replaced. */
  get raw(): Request {
    return this.#raw ?? this.c.req.raw;
  }

  /** The bytes that a parent app's middleware has read already, if it has. */
  readEarlier(): Promise<ArrayBuffer> | undefined {
    if (this.#sharesBody) return undefined;
    const { req } = this.c;
    if (Object.keys(req.bodyCache)[0] !== 'formData') return req.arrayBuffer();
    throw new Error("A parent app's middleware lost the body's bytes in c.req.formData(). Use c.req.parseBody() there");
  }

  /** Replaces Hono's request if we have changed its method, its origin or its headers. */
  refresh(): void {
    const { raw } = this;
    const { inbound, forwardedOrigin, method, replacedHeaders } = this.#message;
    // Each member of a Request is a call into the runtime.
    if (raw === inbound.request && method === inbound.method && !forwardedOrigin && !replacedHeaders) return;
    const url = forwardedOrigin ? forwardedOrigin + raw.url.slice(raw.url.indexOf('/', 8)) : raw.url;
    if (url === raw.url && method === raw.method && replacedHeaders === this.#appliedHeaders) return;
    this.#appliedHeaders = replacedHeaders;
    this.c.req.raw = toFetchRequest(this.#message, url);
  }

  /** Makes a response the context's. Hono's setter would let the headers of the one before overwrite it. */
  publish(response: Response, error: Error | undefined): void {
    const { c } = this;
    if (error) c.error = error;
    c.res = undefined;
    c.res = response;
  }

  /**
   * Every body method of Hono 4 and 5 derives its result from `bodyCache.arrayBuffer` if that is there. Without it,
   * Hono 4 keeps only the text, and the bytes are lost.
   */
  #shareBody(): void {
    this.#sharesBody = true;
    let buffer: Promise<ArrayBuffer> | undefined;
    const get = () => {
      const { body } = this.#message;
      buffer ??= Promise.resolve(body.bytes(body.isMultipart ? 'maxRequestSize' : 'maxBodySize')).then(toBuffer);
      // Hono 5 also reads the property just to see whether it is there.
      buffer.catch(ignore);
      return buffer;
    };
    Object.defineProperty(this.c.req.bodyCache, 'arrayBuffer', { get, enumerable: true, configurable: true });
    // Before 4.13.8, Hono's own method forgets the content type when it makes a form of those bytes.
    const { req } = this.c;
    req.formData = async () => {
      const headers = { 'content-type': req.header('content-type') ?? '' };
      return req.bodyCache.formData ?? new Response(await get(), { headers }).formData();
    };
  }

  /** Once we have read the body, whoever asks for `c.req.raw` gets a request that still has it. */
  #keepRawReadable(): void {
    const message = this.#message;
    const set = (raw: Request) => {
      this.#raw = raw;
    };
    const get = () => {
      if (isSpent(message) && (message.body.failure ?? message.body.replay)) set(toFetchRequest(message, this.raw.url));
      return this.raw;
    };
    set(this.c.req.raw);
    Object.defineProperty(this.c.req, 'raw', { get, set, enumerable: true, configurable: true });
  }
}
