import type { Context, ExecutionContext } from 'hono';
import type { Awaitable } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';

/** A request as a server hands it over. Whatever is not here comes from Hono's context, which may be made on demand. */
export interface Inbound {
  readonly c: Context;
  /** The server's own object, if it made one, whatever middleware has put in its place since. */
  readonly request?: Request;
  readonly method: string;
  /** The scheme, the host and the port that the request was sent to. */
  readonly origin: string;
  readonly remoteAddress: string | undefined;
  /** Set on Workers. */
  readonly executionContext: ExecutionContext | undefined;
  /** Whether middleware has run before the application, and may have set headers or read the body. */
  readonly followsMiddleware: boolean;
  /** Whether @hono/node-server, or our own listener, is the server. */
  readonly isFromNode: boolean;
  /** Whether the server can send a `PlainResponse`. */
  readonly takesPlainResponse: boolean;
  /** @param name in lower case */
  header(name: string): string | undefined;
  /** Reads a body of known length, if there is a quicker way than through Hono's request. */
  readBody?(): Awaitable<Bytes> | undefined;
  /** Whether `readBody` has taken the body of this Request, which does not know that. */
  hasDrained?(request: Request): boolean;
}

/** What Node, Deno and Bun each pass to `fetch` after the request. */
interface ServerInfo {
  readonly incoming?: { readonly socket?: { readonly remoteAddress?: string } };
  readonly remoteAddr?: { readonly hostname?: string };
  requestIP?(request: Request): { readonly address: string } | null;
}

/** Hono throws where the runtime has no execution context. */
export function executionContextOf(c: Context): ExecutionContext | undefined {
  try {
    return c.executionCtx;
  } catch {
    return undefined;
  }
}

/** Like a header that is absent, one with an impossible name has no value. */
export function headerOf({ headers }: Request, name: string): string | undefined {
  try {
    return headers.get(name) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A request that has come through Hono. */
export class HonoInbound implements Inbound {
  readonly c: Context;
  readonly method: string;
  readonly followsMiddleware: boolean;
  readonly takesPlainResponse = false;
  readonly request: Request;

  constructor(c: Context) {
    this.c = c;
    this.request = c.req.raw;
    this.method = this.request.method;
    this.followsMiddleware = c.req.routeIndex > 0;
  }

  get origin(): string {
    return new URL(this.request.url).origin;
  }

  get isFromNode(): boolean {
    return (this.c.env as ServerInfo | undefined)?.incoming !== undefined;
  }

  get remoteAddress(): string | undefined {
    // Anywhere else, a client could send this header itself.
    if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return this.header('cf-connecting-ip');
    const server: ServerInfo = this.c.env ?? {};
    return (
      server.incoming?.socket?.remoteAddress ?? server.remoteAddr?.hostname ?? server.requestIP?.(this.request)?.address
    );
  }

  get executionContext(): ExecutionContext | undefined {
    return executionContextOf(this.c);
  }

  header(name: string): string | undefined {
    return headerOf(this.request, name);
  }
}
