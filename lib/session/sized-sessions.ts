import type { StoredSession } from './session-store.js';

/** A session in memory. */
export interface Entry {
  readonly session: StoredSession;
  readonly bytes: number;
  expires: number;
  /** Higher for a later use. */
  lastUse: number;
}

const SMALLEST_GRADE = 4096;

/** Sessions of up to 4 KB have grade 0, and each further grade holds ones twice as large. */
function gradeOf({ bytes }: Entry): number {
  return Math.max(0, Math.ceil(Math.log2(bytes / SMALLEST_GRADE)));
}

function first(entries: Set<Entry> | undefined): Entry | undefined {
  return entries?.values().next().value;
}

/** Sessions by id, which can tell at once which is the longest unused, and which is the largest. */
export class SizedSessions {
  readonly #byId = new Map<string, Entry>();
  /** Each in the order of last use. */
  readonly #byGrade: Set<Entry>[] = [];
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

  add(entry: Entry): void {
    this.#byId.set(entry.session.id, entry);
    while (this.#byGrade.length <= gradeOf(entry)) this.#byGrade.push(new Set());
    this.#count(entry, 1);
    this.use(entry);
  }

  /** Restarts its time to live. */
  use(entry: Entry): void {
    const grade = this.#byGrade[gradeOf(entry)] as Set<Entry>;
    grade.delete(entry);
    grade.add(entry);
    entry.lastUse = ++this.#uses;
    entry.expires = Date.now() + entry.session.maxInactiveInterval * 1000;
  }

  remove(entry: Entry): void {
    if (!this.#byGrade[gradeOf(entry)]?.delete(entry)) return;
    this.#byId.delete(entry.session.id);
    this.#count(entry, -1);
  }

  removeExpired(): void {
    const now = Date.now();
    for (const grade of this.#byGrade) {
      for (let entry = first(grade); entry && entry.expires <= now; entry = first(grade)) this.remove(entry);
    }
  }

  removeLongestUnused(): void {
    const [oldest] = this.#byGrade.flatMap((grade) => first(grade) ?? []).sort((a, b) => a.lastUse - b.lastUse);
    if (oldest) this.remove(oldest);
  }

  /** Drops the largest, and among those the longest unused, until the rest take no more than the limit. */
  trim(limit: number): void {
    while (this.#bytes > limit && this.size > 0)
      this.remove(first(this.#byGrade.findLast(({ size }) => size > 0)) as Entry);
  }

  #count({ bytes }: Entry, sign: 1 | -1): void {
    this.#bytes += sign * bytes;
    if (bytes <= this.#bulk) this.#ordinaryBytes += sign * bytes;
  }
}
