import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { randomId } from '../support/bytes.js';

/**
 * Saves an upload without holding it in memory. It makes the folder, and replaces a file at the path only once all is
 * written. Choose the path yourself: `file.name` is the client's text.
 */
export async function transferTo(file: Blob, path: string | URL): Promise<void> {
  const target = path instanceof URL ? fileURLToPath(path) : path;
  const partial = `${dirname(target)}/.${randomId()}.part`;
  await mkdir(dirname(target), { recursive: true });
  try {
    await pipeline(file.stream() as unknown as AsyncIterable<Uint8Array>, createWriteStream(partial, { flags: 'wx' }));
    await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true });
    throw error;
  }
}
