import { type Awaitable, andThen, attempt, firstOf, isPromise } from '../support/awaitable.js';
import { HttpSession, type SessionSettings } from './http-session.js';
import { type SessionStore, type StoredSession, storeUnavailable } from './session-store.js';

/** One request's dealings with the session store. */
export class SessionAccess {
  readonly #store: SessionStore;
  readonly #settings: SessionSettings;
  /** The cookie's value as the client has it, or will have once this response arrives. */
  #cookie: string | undefined;
  /** The values that the client sent, of which all but one are stale. */
  readonly #candidates: readonly string[];
  #isCookieNew = false;
  #isLoaded = false;
  #loading: Promise<unknown> | undefined;
  #session: HttpSession | undefined;
  /** The stored ids of sessions that were invalidated, and are yet to be deleted. */
  readonly #ended: string[] = [];
  #hasFailed = false;
  #wasInvalidated = false;

  constructor(store: SessionStore, settings: SessionSettings, cookies: readonly string[]) {
    this.#store = store;
    this.#settings = settings;
    this.#cookie = cookies[0];
    this.#candidates = cookies;
  }

  /** The session, if it has been loaded or created. */
  get current(): HttpSession | undefined {
    const session = this.#session;
    if (session?.isValid === false) {
      if (session.storedId !== undefined) this.#ended.push(session.storedId);
      this.#session = undefined;
      this.#wasInvalidated = true;
    }
    return this.#session;
  }

  /** Whether the response may show something of the session. */
  get wasRead(): boolean {
    return this.current?.wasRead ?? this.#wasInvalidated;
  }

  /** Whether this request has ended its session, and not started another. */
  get wasInvalidated(): boolean {
    return this.current === undefined && this.#wasInvalidated;
  }

  find(): Awaitable<HttpSession | undefined> {
    if (!this.#isLoaded) this.#load();
    return this.#loading ? this.#loading.then(() => this.current) : this.current;
  }

  /** Gives no session if the store fails. */
  findLeniently(): Awaitable<HttpSession | undefined> {
    return attempt(
      () => this.find(),
      () => undefined,
    );
  }

  findOrCreate(): Awaitable<HttpSession> {
    return andThen(this.find(), () => this.current ?? this.#open(undefined));
  }

  /**
   * Saves what has changed. Gives the cookie's new value, an empty one to remove it, or undefined to leave it. Each
   * call gives it again, since a filter may have dropped the header, as Hono's etag does for a 304.
   */
  commit(): Awaitable<string | undefined> {
    if (this.#hasFailed) return undefined;
    const fail = (error: unknown): never => {
      this.#hasFailed = true;
      throw error;
    };
    return attempt(() => andThen(this.#write(), (cookie) => this.#change(cookie)), fail);
  }

  #load(): void {
    const loading = firstOf(this.#candidates, (cookie) => this.#loadFor(cookie));
    this.#isLoaded = true;
    if (isPromise(loading)) this.#loading = loading;
  }

  /** True if the cookie names a session, which is then open. */
  #loadFor(cookie: string): Awaitable<true | undefined> {
    const stored = cookie ? attempt(() => this.#store.load(cookie), storeUnavailable) : undefined;
    return andThen(stored, (found) => {
      if (!found) return undefined;
      this.#cookie = cookie;
      this.#open(found);
      return true;
    });
  }

  #open(stored: StoredSession | undefined): HttpSession {
    this.#session = new HttpSession(stored, this.#settings);
    return this.#session;
  }

  #write(): Awaitable<string | undefined> {
    const session = this.current;
    const ended = this.#ended.pop();
    if (ended !== undefined) {
      const deleted = attempt(() => this.#store.delete(ended), storeUnavailable);
      return andThen(deleted, () => andThen(this.#write(), (cookie) => cookie ?? ''));
    }
    const update = session?.takeUpdate();
    return update && attempt(() => this.#store.save(update), storeUnavailable);
  }

  #change(cookie: string | undefined): string | undefined {
    this.#isCookieNew ||= cookie !== undefined && cookie !== this.#cookie;
    this.#cookie = cookie ?? this.#cookie;
    return this.#isCookieNew ? this.#cookie : undefined;
  }
}
