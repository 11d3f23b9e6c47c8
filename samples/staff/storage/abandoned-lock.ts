import { existsSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** No statement of this application takes as many milliseconds. */
export const LONGEST_LOCK = 5000;

/** The driver locks a file by making a folder beside it, and a process that is killed leaves that behind. */
export async function removeAbandonedLock(file: string): Promise<void> {
  const lock = `${file}.lock`;
  const madeAt = () => statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  const made = madeAt();
  if (made === undefined) return;
  await sleep(Math.max(0, Math.min(LONGEST_LOCK, made + LONGEST_LOCK - Date.now())));
  if (madeAt() !== made) return;
  // The driver does not roll a journal back, and would go on with half of a transaction.
  if (existsSync(`${file}-journal`)) {
    throw new Error(`A write to the database was interrupted. Undo it with: sqlite3 "${file}" VACUUM`);
  }
  rmSync(lock, { recursive: true, force: true });
}
