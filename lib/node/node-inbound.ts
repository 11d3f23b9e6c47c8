import { Buffer } from 'node:buffer';
import type { IncomingMessage, OutgoingHttpHeaders, RequestListener, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Context } from 'hono';
import { honoAppEndingIn } from '../container/hono-app.js';
import type { Inbound } from '../exchange/inbound.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { forbidsBody } from '../http/status.js';
import type { Awaitable } from '../support/awaitable.js';
import { type Bytes, concatBytes, toBytes } from '../support/bytes.js';
import type { PlainHeaders } from './plain-headers.js';
import type { ServedMessage } from './served-message.js';

/** Hono's context for a request, and the way to have @hono/node-server send a `Response` to it. */
interface HonoSide {
  readonly c: Context;
  /** The context's request before any middleware could replace it. */
  readonly request: Request;
  respond(response: Response): void;
}

export type HonoSideOpener = (incoming: IncomingMessage, outgoing: ServerResponse) => HonoSide;

export function listenerFor(
  fetch: (request: Request, env: never) => Response | Promise<Response>,
  hostname: string,
): RequestListener {
  // Its own clean-up gives an unread body half a second; see `linger`.
  return getRequestListener(fetch as never, { hostname, autoCleanupIncoming: false });
}

/** Lets @hono/node-server and Hono take up a request that is already under way. */
export function honoSideOpener(hostname: string): HonoSideOpener {
  let opened: HonoSide | undefined;
  const waiting = honoAppEndingIn((c) => {
    return new Promise<Response>((respond) => {
      opened = { c, request: c.req.raw, respond };
    });
  });
  const listener = listenerFor(waiting.fetch, hostname);
  return (incoming, outgoing) => {
    listener(incoming, outgoing);
    const side = opened as HonoSide;
    opened = undefined;
    // The request's signal is aborted when the connection closes, so it would miss a client that has left already.
    if (outgoing.destroyed && !outgoing.writableFinished)
      Object.defineProperty(side.request, 'signal', { value: AbortSignal.abort('The client has left') });
    return side;
  };
}

function collect(incoming: IncomingMessage): Promise<Bytes> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    if (incoming.destroyed) return reject(incoming.errored);
    incoming.on('data', (chunk) => chunks.push(chunk));
    incoming.on('error', reject);
    incoming.on('end', () => resolve((chunks.length === 1 && toBytes(chunks[0])) || concatBytes(chunks)));
  });
}

function sendPlain(outgoing: ServerResponse, { status, headers: given, cookies, body }: PlainResponse): void {
  const headers: OutgoingHttpHeaders = given;
  if (cookies) headers['set-cookie'] = [...cookies];
  if (!forbidsBody(status) && headers['transfer-encoding'] === undefined)
    headers['content-length'] = body === null ? '0' : String(Buffer.byteLength(body));
  outgoing.writeHead(status, headers);
  if (body?.length) {
    // Given to `end`, the body would be followed by an empty piece, and two pieces take a slower way to the socket.
    outgoing.cork();
    outgoing.write(body);
    outgoing.uncork();
  }
  outgoing.end();
}

/** A request read straight from Node. Its Request and Hono's context are made when something asks for them. */
export class NodeInbound implements Inbound {
  readonly method: string;
  readonly executionContext = undefined;
  readonly followsMiddleware = false;
  readonly isFromNode = true;
  readonly takesPlainResponse = true;
  readonly #incoming: ServedMessage;
  readonly #headers: IncomingMessage['headers'];
  readonly #outgoing: ServerResponse;
  readonly #open: HonoSideOpener;
  #hono: HonoSide | undefined;
  #isDrained = false;

  constructor(incoming: ServedMessage, outgoing: ServerResponse, open: HonoSideOpener) {
    this.method = incoming.method as string;
    this.#incoming = incoming;
    this.#headers = incoming.headers;
    this.#outgoing = outgoing;
    this.#open = open;
    incoming.keepPrivate();
  }

  get c(): Context {
    return this.#honoSide().c;
  }

  get origin(): string {
    return `http://${this.#headers.host}`;
  }

  get remoteAddress(): string | undefined {
    return this.#incoming.socket.remoteAddress;
  }

  header(name: string): string | undefined {
    const value = this.#headers[name];
    if (typeof value === 'string') return value;
    return Array.isArray(value) ? value.join(', ') : undefined;
  }

  readBody(): Awaitable<Bytes> | undefined {
    const incoming = this.#incoming;
    if (this.#hono || incoming.destroyed) return undefined;
    this.#isDrained = true;
    return incoming.takeIfArrived() ?? collect(incoming);
  }

  hasDrained(request: Request): boolean {
    return this.#isDrained && request === this.#hono?.request;
  }

  send(response: Response | PlainResponse): void {
    // Not `instanceof`, which @hono/node-server's Response answers with a slow method of its own.
    const plain =
      'cookies' in response
        ? response
        : (response.headers as Partial<Pick<PlainHeaders, 'plainOf'>>).plainOf?.(response);
    if (plain) sendPlain(this.#outgoing, plain);
    else this.#honoSide().respond(response as Response);
  }

  #honoSide(): HonoSide {
    if (!this.#hono) {
      this.#incoming.share();
      this.#hono = this.#open(this.#incoming, this.#outgoing);
    }
    return this.#hono;
  }
}
