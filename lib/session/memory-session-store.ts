import { invalidConfiguration } from '../support/startup-error.js';
import { SessionStore, type SessionUpdate, type StoredSession } from './session-store.js';

interface Entry {
  readonly session: StoredSession;
  readonly expires: number;
}

/** Entries in the order of their last use. */
type Queue = Map<string, Entry>;

/** The default store: this process's memory, so sessions end with it and are not shared between machines. */
export class MemorySessionStore implements SessionStore {
  /** @internal */
  static readonly strategy = SessionStore;
  readonly #maxSessions: number;
  // Clients that never send their cookie back, such as crawlers, are evicted first and so cannot log anyone out.
  readonly #unconfirmed: Queue = new Map();
  readonly #confirmed: Queue = new Map();

  /** @param options.maxSessions beyond this many, 10,000 by default, the longest unused session is dropped */
  constructor({ maxSessions = 10_000 }: { readonly maxSessions?: number } = {}) {
    if (!(maxSessions >= 1)) throw invalidConfiguration(`maxSessions is ${maxSessions}. Give it 1 or more.`);
    this.#maxSessions = maxSessions;
  }

  /** How many sessions it holds. */
  get size(): number {
    return this.#unconfirmed.size + this.#confirmed.size;
  }

  load(cookie: string): StoredSession | undefined {
    const session = this.#take(cookie);
    if (session) this.#put(this.#confirmed, session);
    return session;
  }

  save(update: SessionUpdate): string | undefined {
    const { id, storedId, creationTime, changes } = update;
    const queue = storedId !== undefined && this.#confirmed.has(storedId) ? this.#confirmed : this.#unconfirmed;
    const stored = storedId === undefined ? update : this.#take(storedId);
    if (!stored) return undefined;
    const attributes = new Map(stored.attributes);
    for (const [name, text] of changes) {
      if (text === undefined) attributes.delete(name);
      else attributes.set(name, text);
    }
    const { maxInactiveInterval } = update.intervalChanged ? update : stored;
    this.#makeRoom();
    this.#put(queue, { id, creationTime, maxInactiveInterval, attributes });
    return id;
  }

  delete(id: string): void {
    this.#take(id);
  }

  #take(id: string): StoredSession | undefined {
    const entry = this.#confirmed.get(id) ?? this.#unconfirmed.get(id);
    this.#confirmed.delete(id);
    this.#unconfirmed.delete(id);
    return entry && entry.expires > Date.now() ? entry.session : undefined;
  }

  #put(queue: Queue, session: StoredSession): void {
    queue.set(session.id, { session, expires: Date.now() + session.maxInactiveInterval * 1000 });
  }

  #makeRoom(): void {
    const now = Date.now();
    for (const queue of [this.#confirmed, this.#unconfirmed]) {
      for (const [id, { expires }] of queue) {
        if (expires > now) break;
        queue.delete(id);
      }
    }
    if (this.size < this.#maxSessions) return;
    // New sessions keep a share of the room, or each would be evicted before its client could come back.
    const queue = this.#unconfirmed.size > this.#maxSessions / 10 ? this.#unconfirmed : this.#confirmed;
    queue.delete(queue.keys().next().value as string);
  }
}
