import { invalidConfiguration } from '../support/startup-error.js';
import { SessionStore, type SessionUpdate, type StoredSession, withChanges } from './session-store.js';
import { Entry, SizedSessions } from './sized-sessions.js';

export interface MemorySessionStoreOptions {
  /** Beyond this many, 10,000 by default, the longest unused session is dropped. */
  readonly maxSessions?: number;
  /** Beyond this much memory, 64 MiB by default, the largest sessions are dropped. */
  readonly maxBytes?: number;
}

// What the engine takes beside the text, in bytes, rounded up.
const SESSION_OVERHEAD = 600;
const ATTRIBUTE_OVERHEAD = 120;

/** Returning clients leave this share of the bytes to new ones, which therefore never need to push them out. */
const NEWCOMERS_SHARE = 1 / 4;
/** A session with more than this share of the bytes is bulky. */
const BULKY_SHARE = 1 / 256;

function bytesOf(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? text.length * 2 : text.length;
}

/** A slice of a string keeps the whole alive, and the whole may be a request's body. A copy is also as narrow as can be. */
function copyOf(text: string): string {
  return JSON.parse(JSON.stringify(text));
}

function entryFor(session: StoredSession): Entry {
  let bytes = SESSION_OVERHEAD;
  for (const [name, text] of session.attributes) bytes += ATTRIBUTE_OVERHEAD + bytesOf(name) + bytesOf(text);
  return new Entry(session, bytes);
}

/** The default store: this process's memory, so sessions end with it and are not shared between machines. */
export class MemorySessionStore implements SessionStore {
  /** @internal */
  static readonly strategy = SessionStore;
  readonly #maxSessions: number;
  readonly #maxBytes: number;
  // Clients that never send their cookie back, such as crawlers, are evicted first and so cannot log anyone out.
  readonly #newcomers: SizedSessions;
  readonly #returning: SizedSessions;

  constructor({ maxSessions = 10_000, maxBytes = 64 * 1024 * 1024 }: MemorySessionStoreOptions = {}) {
    if (!(maxSessions >= 1)) throw invalidConfiguration(`maxSessions is ${maxSessions}. Give it 1 or more.`);
    if (!(maxBytes >= 4096)) throw invalidConfiguration(`maxBytes is ${maxBytes}. Give it 4096 or more.`);
    this.#maxSessions = maxSessions;
    this.#maxBytes = maxBytes;
    this.#newcomers = new SizedSessions(maxBytes * BULKY_SHARE);
    this.#returning = new SizedSessions(maxBytes * BULKY_SHARE);
  }

  /** How many sessions it holds. */
  get size(): number {
    return this.#newcomers.size + this.#returning.size;
  }

  load(cookie: string): StoredSession | undefined {
    const now = Date.now();
    const entry = this.#find(cookie, now);
    if (!entry) return undefined;
    if (this.#returning.get(cookie)) this.#returning.use(entry, now);
    else if (this.#admits(this.#returning, entry)) this.#put(this.#returning, entry, entry);
    else this.#newcomers.use(entry, now);
    return entry.session;
  }

  save(update: SessionUpdate): string | undefined {
    const { id, storedId, creationTime } = update;
    const now = Date.now();
    this.#returning.removeExpired(now);
    this.#newcomers.removeExpired(now);
    const earlier = storedId === undefined ? undefined : this.#find(storedId, now);
    if (storedId !== undefined && !earlier) return undefined;
    const stored = earlier?.session ?? update;
    const written = [...(earlier ? update.changes : update.attributes)];
    const copies = written.map(([name, text]) => [copyOf(name), text && copyOf(text)] as const);
    const attributes = withChanges(earlier?.session.attributes, copies);
    const { maxInactiveInterval } = update.intervalChanged ? update : stored;
    const entry = entryFor({ id, creationTime, maxInactiveInterval, attributes });
    const group = earlier && this.#returning.get(stored.id) ? this.#returning : this.#newcomers;
    if (entry.bytes > (earlier?.bytes ?? 0) && !this.#admits(group, entry)) {
      throw new Error(
        `The memory store has no room for a session of ${entry.bytes} bytes. Keep less in it, or raise maxBytes from ${this.#maxBytes}.`,
      );
    }
    this.#put(group, entry, earlier);
    return id;
  }

  delete(id: string): void {
    const entry = this.#find(id, Date.now());
    if (entry) this.#remove(entry);
  }

  #find(id: string, now: number): Entry | undefined {
    const entry = this.#returning.get(id) ?? this.#newcomers.get(id);
    if (!entry || entry.expires > now) return entry;
    this.#remove(entry);
    return undefined;
  }

  #remove(entry: Entry): void {
    this.#returning.remove(entry);
    this.#newcomers.remove(entry);
  }

  #limitOf(group: SizedSessions): number {
    return group === this.#returning ? this.#maxBytes * (1 - NEWCOMERS_SHARE) : this.#maxBytes - this.#returning.bytes;
  }

  /** A bulky session is given no room that the ordinary sessions of returning clients hold. */
  #admits(group: SizedSessions, entry: Entry): boolean {
    const isBulky = entry.bytes > this.#maxBytes * BULKY_SHARE;
    const reserved = isBulky && group === this.#returning ? group.ordinaryBytes : 0;
    return entry.bytes <= this.#limitOf(group) - reserved;
  }

  #put(group: SizedSessions, entry: Entry, replaced: Entry | undefined): void {
    if (replaced) this.#remove(replaced);
    // Saving a new session twice must not leave two.
    this.delete(entry.session.id);
    // New sessions keep a share of the places too, or each would be evicted before its client could come back.
    if (this.size >= this.#maxSessions)
      (this.#newcomers.size > this.#maxSessions / 10 ? this.#newcomers : this.#returning).removeLongestUnused();
    group.trim(this.#limitOf(group) - entry.bytes);
    group.add(entry, Date.now());
    this.#newcomers.trim(this.#limitOf(this.#newcomers));
  }
}
