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

/** Like a header that is absent, one with an impossible name has no value. */
export function headerOf(headers: Headers, name: string): string | undefined {
  try {
    return headers.get(name) ?? undefined;
  } catch {
    return undefined;
  }
}
