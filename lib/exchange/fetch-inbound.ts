import type { Context, ExecutionContext } from 'hono';
import { headerOf, type Inbound } from './inbound.js';

/** What Node, Deno and Bun each pass to `fetch` after the request. */
interface ServerInfo {
  readonly incoming?: { readonly socket?: { readonly remoteAddress?: string } };
  readonly remoteAddr?: { readonly hostname?: string };
  requestIP?(request: Request): { readonly address: string } | null;
}

/** The arguments of `app.fetch`. */
export interface FetchCall {
  readonly request: Request;
  readonly env: object | undefined;
  readonly executionContext: ExecutionContext | undefined;
}

/** Hono throws where the runtime has no execution context. */
export function executionContextOf(c: Context): ExecutionContext | undefined {
  try {
    return c.executionCtx;
  } catch {
    return undefined;
  }
}

/** A request that has come as a `Request`. Each member of one is a call into the runtime, and so is read once. */
abstract class FetchInbound implements Inbound {
  abstract readonly c: Context;
  abstract readonly env: ServerInfo | undefined;
  abstract readonly executionContext: ExecutionContext | undefined;
  abstract readonly followsMiddleware: boolean;
  readonly request: Request;
  readonly method: string;
  #headers: Headers | undefined;

  constructor(request: Request, method: string) {
    this.request = request;
    this.method = method;
  }

  get takesPlainResponse(): boolean {
    return false;
  }

  get origin(): string {
    return new URL(this.request.url).origin;
  }

  get isFromNode(): boolean {
    return this.env?.incoming !== undefined;
  }

  get remoteAddress(): string | undefined {
    // Anywhere else, a client could send this header itself.
    if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return this.header('cf-connecting-ip');
    const server = this.env ?? {};
    return (
      server.incoming?.socket?.remoteAddress ?? server.remoteAddr?.hostname ?? server.requestIP?.(this.request)?.address
    );
  }

  header(name: string): string | undefined {
    this.#headers ??= this.request.headers;
    return headerOf(this.#headers, name);
  }
}

/** A request that has come through Hono's router. */
export class HonoInbound extends FetchInbound {
  readonly c: Context;
  readonly followsMiddleware: boolean;

  constructor(c: Context) {
    super(c.req.raw, c.req.raw.method);
    this.c = c;
    this.followsMiddleware = c.req.routeIndex > 0;
  }

  get env(): ServerInfo | undefined {
    return this.c.env;
  }

  get executionContext(): ExecutionContext | undefined {
    return executionContextOf(this.c);
  }
}

/** A request that has come straight from `app.fetch`. Hono's context is made when something asks for it. */
export class DirectInbound extends FetchInbound {
  readonly #call: FetchCall;
  readonly #contextFor: (call: FetchCall) => Context;
  #c: Context | undefined;

  constructor(call: FetchCall, method: string, contextFor: (call: FetchCall) => Context) {
    super(call.request, method);
    this.#call = call;
    this.#contextFor = contextFor;
  }

  get c(): Context {
    this.#c ??= this.#contextFor(this.#call);
    return this.#c;
  }

  get followsMiddleware(): boolean {
    return false;
  }

  get env(): ServerInfo | undefined {
    return this.#call.env;
  }

  get executionContext(): ExecutionContext | undefined {
    return this.#call.executionContext;
  }
}
