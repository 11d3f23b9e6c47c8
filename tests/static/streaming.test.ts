import { createHash } from 'node:crypto';
import { closeSync, openSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { eventually } from '../support/waiting.js';

const VIDEO = createHash('shake256', { outputLength: 1_000_003 }).digest();
const HUGE = 5 * 2 ** 30;
const root = folderWith({ 'public/video.mp4': VIDEO, 'public/huge.bin': '', 'public/note.txt': 'one' });
truncateSync(join(root, 'public/huge.bin'), HUGE);

const start = () => startApp({ root, hooks: { configureDefaultServletHandling: (files) => void files.enable() } });

/** Descriptors are handed out lowest first, so this grows with each file that is left open. */
function nextDescriptor() {
  const descriptor = openSync(join(root, 'public/note.txt'), 'r');
  closeSync(descriptor);
  return descriptor;
}

test('a large file and a range of it arrive byte for byte, with their length', async () => {
  await withServer(await start(), async (url) => {
    for (const [headers, expected] of [
      [{}, VIDEO],
      [{ range: 'bytes=65535-900000' }, VIDEO.subarray(65_535, 900_001)],
    ]) {
      const response = await fetch(`${url}/video.mp4`, { headers });
      assert.is(response.headers.get('content-length'), String(expected.length));
      assert.ok(expected.equals(Buffer.from(await response.arrayBuffer())));
    }
  });
});

test('a file of 5 GiB starts to arrive at once, and its end can be asked for', async () => {
  await withServer(await start(), async (url) => {
    const reader = (await fetch(`${url}/huge.bin`)).body.getReader();
    assert.ok((await reader.read()).value.length > 0);
    await reader.cancel();
    const tail = await fetch(`${url}/huge.bin`, { headers: { range: 'bytes=-2' } });
    assert.is(tail.headers.get('content-range'), `bytes ${HUGE - 2}-${HUGE - 1}/${HUGE}`);
    assert.is(await tail.text(), '\0\0');
  });
});

test('neither HEAD nor a cancelled download leaves the file open', async () => {
  const app = await start();
  // Over a socket, the first request opens descriptors of its own.
  await app.request('/note.txt', { method: 'HEAD' });
  const before = nextDescriptor();
  for (let round = 0; round < 20; round++) {
    assert.is((await app.request('/huge.bin', { method: 'HEAD' })).headers.get('content-length'), String(HUGE));
    const reader = (await app.request('/huge.bin')).body.getReader();
    await reader.read();
    await reader.cancel();
  }
  await eventually(() => nextDescriptor() <= before, 'the files to be closed');
  assert.equal(app.log.errors, []);
});

test('a file that shrinks while it is sent breaks the response, rather than leaving the client waiting', async () => {
  const path = join(root, 'public/shrinking.bin');
  writeFileSync(path, VIDEO);
  const response = await (await start()).request('/shrinking.bin');
  truncateSync(path, 500_000);
  assert.instance(await response.arrayBuffer().catch((error) => error), Error);
});

test('an edit changes the ETag, even within the second and at the same size', async () => {
  const app = await start();
  const path = join(root, 'public/note.txt');
  utimesSync(path, 1000.1, 1000.1);
  const etag = (await app.request('/note.txt')).headers.get('etag');
  writeFileSync(path, 'two');
  utimesSync(path, 1000.2, 1000.2);
  assert.is(await (await app.request('/note.txt', { headers: { 'if-none-match': etag } })).text(), 'two');
});

test.run();
