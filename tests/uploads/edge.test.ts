import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { assertRefused, post } from '../support/handlers.js';
import { inPieces, MULTIPART, multipartOf, noise } from '../support/wire.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';

const worker = await startWorkerd(await bundleForWorkerd(join(PROJECT, 'tests/uploads/edge-worker.ts')));
test.after(() => worker.stop());

const formWith = (size: number) =>
  multipartOf(['name="file"; filename="报.bin"', noise(size)], ['name="_method"', 'PUT']);

test('on workerd, which has no disk, a large upload arrives byte for byte', async () => {
  for (const body of [formWith(1_000_000), inPieces(formWith(1_000_000), 10_000)]) {
    const response = await fetch(worker.url, post(body, MULTIPART));
    assert.match(response.headers.get('content-disposition'), "filename*=UTF-8''%E6%8A%A5.bin");
    assert.ok(Buffer.from(await response.arrayBuffer()).equals(noise(1_000_000)));
  }
});

test('on workerd, the limit holds', async () => {
  const response = await fetch(worker.url, post(formWith(1_000_001), MULTIPART));
  assertRefused(await response.json(), 413, /maxFileSize/);
});

test.run();
