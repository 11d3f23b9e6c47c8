import { openAsBlob } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TemporaryFile } from '../http/body/multipart.js';
import { randomId } from '../support/bytes.js';

export async function createTemporaryFile(): Promise<TemporaryFile & { remove(): Promise<void> }> {
  const path = join(tmpdir(), `webmvc-upload-${randomId()}`);
  const handle = await open(path, 'wx', 0o600);
  return {
    write: (chunk) => handle.writeFile(chunk),
    async toBlob() {
      await handle.close();
      return openAsBlob(path) as Promise<Blob>;
    },
    async remove() {
      await handle.close();
      await rm(path, { force: true });
    },
  };
}
