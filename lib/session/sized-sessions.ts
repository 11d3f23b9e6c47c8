import type { StoredSession } from './session-store.js';

const SMALLEST_GRADE = 4096;

/** A session in memory. */
export class Entry {
  readonly session: StoredSession;
  readonly bytes: number;
  /** Sessions of up to 4 KB have grade 0, and each further grade holds ones twice as large. */
  readonly grade: number;
  expires = 0;
  /** Higher for a later use. */
  lastUse = 0;
  older: Entry | undefined;
  newer: Entry | undefined;

  constructor(session: StoredSession, bytes: number) {
    this.session = session;
    this.bytes = bytes;
    this.grade = Math.max(0, Math.ceil(Math.log2(bytes / SMALLEST_GRADE)));
  }
}

/** Entries in the order of their last use. A Map keeps an order too, but is slow to give its first after many deletes. */
class Queue {
  oldest: Entry | undefined;
  #newest: Entry | undefined;

  append(entry: Entry): void {
    entry.older = this.#newest;
    entry.newer = undefined;
    if (this.#newest) this.#newest.newer = entry;
    else this.oldest = entry;
    this.#newest = entry;
  }

  remove({ older, newer }: Entry): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
  }
}

/** Sessions by id, which can tell at once which is the longest unused, and which is the largest. */
export class SizedSessions {
  readonly #byId = new Map<string, Entry>();
  readonly #byGrade: Queue[] = [];
  readonly #bulk: number;
  #uses = 0;
  #bytes = 0;
  #ordinaryBytes = 0;

  /** @param bulk the size in bytes beyond which a session is no longer ordinary */
  constructor(bulk: number) {
    this.#bulk = bulk;
  }

  get size(): number {
    return this.#byId.size;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get ordinaryBytes(): number {
    return this.#ordinaryBytes;
  }

  get(id: string): Entry | undefined {
    return this.#byId.get(id);
  }

  add(entry: Entry, now: number): void {
    this.#byId.set(entry.session.id, entry);
    while (this.#byGrade.length <= entry.grade) this.#byGrade.push(new Queue());
    this.#count(entry, 1);
    this.#append(entry, now);
  }

  /** Restarts the time to live of one that it holds. */
  use(entry: Entry, now: number): void {
    this.#byGrade[entry.grade]?.remove(entry);
    this.#append(entry, now);
  }

  remove(entry: Entry): void {
    if (!this.#byId.delete(entry.session.id)) return;
    this.#byGrade[entry.grade]?.remove(entry);
    this.#count(entry, -1);
  }

  removeExpired(now: number): void {
    for (const queue of this.#byGrade) while (queue.oldest && queue.oldest.expires <= now) this.remove(queue.oldest);
  }

  removeLongestUnused(): void {
    const [oldest] = this.#byGrade.flatMap((queue) => queue.oldest ?? []).sort((a, b) => a.lastUse - b.lastUse);
    if (oldest) this.remove(oldest);
  }

  /** Drops the largest, and among those the longest unused, until the rest take no more than the limit. */
  trim(limit: number): void {
    for (const queue of this.#byGrade.toReversed())
      while (queue.oldest && this.#bytes > limit) this.remove(queue.oldest);
  }

  #append(entry: Entry, now: number): void {
    this.#byGrade[entry.grade]?.append(entry);
    entry.lastUse = ++this.#uses;
    entry.expires = now + entry.session.maxInactiveInterval * 1000;
  }

  #count({ bytes }: Entry, sign: 1 | -1): void {
    this.#bytes += sign * bytes;
    if (bytes <= this.#bulk) this.#ordinaryBytes += sign * bytes;
  }
}
