import { token } from '../context/token.js';
import { ResponseStatusException } from '../http/errors.js';
import type { Awaitable } from '../support/awaitable.js';

/** The version of the format in which Redis and cookies hold sessions. */
export const SESSION_FORMAT = 1;

/** A session as a store holds it. */
export interface StoredSession {
  readonly id: string;
  /** In milliseconds since 1970. */
  readonly creationTime: number;
  /** Seconds without a request after which it expires. */
  readonly maxInactiveInterval: number;
  /** Each value is serialized already. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Set by `load` to have the session saved even if nothing in it changes. */
  readonly needsSaving?: boolean;
}

/** A session to save, with what one request changed in it. */
export interface SessionUpdate extends StoredSession {
  /** The id that it is stored under: undefined for a new session, and not `id` after `changeId()`. */
  readonly storedId: string | undefined;
  /** The attributes that were set, and as undefined those that were removed. */
  readonly changes: ReadonlyMap<string, string | undefined>;
  /** Whether `maxInactiveInterval` is to be written. */
  readonly intervalChanged: boolean;
}

/** Keeps sessions between requests. Declare a bean to replace the `MemorySessionStore`. */
export interface SessionStore {
  /** The live session that a cookie's value stands for, if any. Loading restarts its time to live. */
  load(cookie: string): Awaitable<StoredSession | undefined>;
  /**
   * Applies the changes in one step, and gives the cookie's value. If a session that was stored has gone since it was
   * loaded, it must stay gone: write nothing, and give undefined.
   */
  save(update: SessionUpdate): Awaitable<string | undefined>;
  delete(id: string): Awaitable<void>;
}

export const SessionStore = token<SessionStore>('SessionStore');

export function withChanges(
  attributes: ReadonlyMap<string, string> | undefined,
  changes: Iterable<readonly [name: string, text: string | undefined]>,
): Map<string, string> {
  const changed = new Map(attributes);
  for (const [name, text] of changes) {
    if (text === undefined) changed.delete(name);
    else changed.set(name, text);
  }
  return changed;
}

export function storeUnavailable(cause: unknown): never {
  if (cause instanceof ResponseStatusException) throw cause;
  throw new ResponseStatusException(503, 'The session store is not available', { cause });
}

export function unknownFormat(version: unknown): Error {
  return new Error(`The session has format version ${version}, and this release reads up to ${SESSION_FORMAT}`);
}
