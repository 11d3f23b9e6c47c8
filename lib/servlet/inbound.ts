import type { Context } from 'hono';
import type { Bytes } from '../support/bytes.js';

/** A whole response that needs no `Response` object. */
export interface PlainResponse {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Record<string, string>;
  readonly cookies: readonly string[] | undefined;
  readonly body: string | Bytes | null;
}

/** A request as a server hands it over. Whatever is not here comes from Hono's context, which may be made on demand. */
export interface Inbound {
  readonly c: Context;
  readonly method: string;
  readonly isSecure: boolean;
  /** Whether middleware has run before the application, and may have set headers or read the body. */
  readonly followsMiddleware: boolean;
  /** Whether the server can send a `PlainResponse`. */
  readonly takesPlainResponse: boolean;
  header(name: string): string | undefined;
  /** Reads a body of known length, if there is a quicker way than through Hono's request. */
  readBody?(): Promise<Bytes> | undefined;
  /** Whether `readBody` has taken the body of this Request, which does not know that. */
  hasDrained?(request: Request): boolean;
}

/** A request that has come through Hono. */
export class HonoInbound implements Inbound {
  readonly c: Context;
  readonly method: string;
  readonly followsMiddleware: boolean;
  readonly takesPlainResponse = false;

  constructor(c: Context) {
    this.c = c;
    this.method = c.req.raw.method;
    this.followsMiddleware = c.req.routeIndex > 0;
  }

  get isSecure(): boolean {
    return this.c.req.raw.url.startsWith('https:');
  }

  header(name: string): string | undefined {
    return this.c.req.raw.headers.get(name) ?? undefined;
  }
}
