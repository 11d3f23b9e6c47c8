import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { MemorySessionStore } from '../../session/memory-session-store.js';
import type { StoredSession } from '../../session/session-store.js';

interface Copy {
  readonly session: StoredSession;
  readonly expires: number;
}

/** Copies of sessions, written at each use, since a server that crashes has no chance to write them at its end. */
class SessionFiles {
  readonly #folder: string;
  readonly #earlier = new Map<string, Copy>();

  constructor(folder: string) {
    this.#folder = folder;
    for (const name of readdirSync(folder).filter((name) => name.endsWith('.session'))) {
      const copy: Copy = deserialize(readFileSync(join(folder, name)));
      this.#earlier.set(copy.session.id, copy);
    }
  }

  /** The live session of an earlier process, given only once: what the store drops later stays dropped. */
  claim(id: string): StoredSession | undefined {
    const copy = this.#earlier.get(id);
    this.#earlier.delete(id);
    return copy && copy.expires > Date.now() ? copy.session : undefined;
  }

  write({ id, creationTime, maxInactiveInterval, attributes }: StoredSession): void {
    const session = { id, creationTime, maxInactiveInterval, attributes };
    const unfinished = join(this.#folder, 'unfinished');
    writeFileSync(unfinished, serialize({ session, expires: Date.now() + maxInactiveInterval * 1000 } satisfies Copy));
    renameSync(unfinished, this.#pathOf(id));
  }

  remove(id: string): void {
    this.#earlier.delete(id);
    rmSync(this.#pathOf(id), { force: true });
  }

  #pathOf(id: string): string {
    return join(this.#folder, `${Buffer.from(id).toString('hex')}.session`);
  }
}

/** Makes every memory store of this process keep its sessions in the folder too, for the next process to find. */
export function keepSessions(prototype: MemorySessionStore, folder: string): void {
  const files = new SessionFiles(folder);
  const { load, save, delete: remove } = prototype;

  prototype.load = function (cookie) {
    const earlier = files.claim(cookie);
    if (earlier) save.call(this, { ...earlier, storedId: undefined, changes: new Map(), intervalChanged: true });
    const session = load.call(this, cookie);
    if (session) files.write(session);
    return session;
  };

  prototype.save = function (update) {
    const id = save.call(this, update);
    if (update.storedId !== undefined && update.storedId !== id) files.remove(update.storedId);
    // Loading writes the copy.
    if (id !== undefined) this.load(id);
    return id;
  };

  prototype.delete = function (id) {
    files.remove(id);
    remove.call(this, id);
  };
}
