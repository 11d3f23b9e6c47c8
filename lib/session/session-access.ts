import { type Awaitable, andThen, attempt, isPromise } from '../support/awaitable.js';
import { HttpSession, type SessionSettings } from './http-session.js';
import { type SessionStore, type StoredSession, storeUnavailable } from './session-store.js';

/** One request's dealings with the session store. */
export class SessionAccess {
  readonly #store: SessionStore;
  readonly #settings: SessionSettings;
  /** The cookie's value as the client has it, or will have once this response arrives. */
  #cookie: string | undefined;
  #isCookieNew = false;
  #isLoaded = false;
  #loading: Promise<void> | undefined;
  #session: HttpSession | undefined;
  /** The stored ids of sessions that were invalidated, and are yet to be deleted. */
  readonly #ended: string[] = [];
  #hasFailed = false;
  #wasInvalidated = false;

  constructor(store: SessionStore, settings: SessionSettings, cookie: string | undefined) {
    this.#store = store;
    this.#settings = settings;
    this.#cookie = cookie;
  }

  /** The session, if it has been loaded or created. */
  get current(): HttpSession | undefined {
    if (this.#session?.isValid === false) {
      if (this.#session.storedId !== undefined) this.#ended.push(this.#session.storedId);
      this.#session = undefined;
      this.#wasInvalidated = true;
    }
    return this.#session;
  }

  /** Whether this request has ended its session, and not started another. */
  get wasInvalidated(): boolean {
    return this.current === undefined && this.#wasInvalidated;
  }

  find(): Awaitable<HttpSession | undefined> {
    if (!this.#isLoaded) this.#load();
    return andThen(this.#loading, () => this.current);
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
    const cookie = this.#cookie;
    const stored = cookie ? attempt(() => this.#store.load(cookie), storeUnavailable) : undefined;
    const loading = andThen(stored, (found) => void (found && this.#open(found)));
    this.#isLoaded = true;
    if (isPromise(loading)) this.#loading = loading;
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
