import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { get, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { median, printTable, send, startServer } from './harness.mjs';

const BLOCK = randomBytes(1024 * 1024);
const BLOCKS = 1024;

export const startEndurance = (scratch) => startServer('endurance', { TMPDIR: scratch }, ['--expose-gc']);

/** Runs `use` with a new endurance server, and gives its result and the server's peak memory. */
export async function withEndurance(scratch, use) {
  const server = await startEndurance(scratch);
  try {
    return { result: await use(server), memory: `${server.peakMemory().toFixed(0)} MB` };
  } finally {
    await server.stop();
  }
}

export async function withScratch(use) {
  const scratch = mkdtempSync(join(tmpdir(), 'webmvc-bench-'));
  mkdirSync(join(scratch, 'files'));
  try {
    return await use(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function upload({ port }) {
  const hash = createHash('sha256');
  function* body() {
    yield '--X\r\nContent-Disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
    for (let count = 0; count < BLOCKS; count++) {
      hash.update(BLOCK);
      yield BLOCK;
    }
    yield '\r\n--X--\r\n';
  }
  const headers = { 'content-type': 'multipart/form-data; boundary=X' };
  const outgoing = request({ host: '127.0.0.1', port, method: 'POST', path: '/upload', headers });
  const [[response]] = await Promise.all([once(outgoing, 'response'), pipeline(body(), outgoing)]);
  const sha256 = hash.digest('hex');
  assert.deepEqual(await json(response), { size: BLOCK.length * BLOCKS, sha256 });
  return sha256;
}

async function download({ port }, path, sha256) {
  const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
  const hash = createHash('sha256');
  for await (const chunk of response) hash.update(chunk);
  assert.equal(hash.digest('hex'), sha256);
}

export function transfers() {
  return withScratch(async (scratch) => {
    const { result: sha256, memory } = await withEndurance(scratch, upload);
    assert.deepEqual(readdirSync(scratch), ['files'], 'a temporary file is left');
    const downloading = async (path) =>
      (await withEndurance(scratch, (server) => download(server, path, sha256))).memory;
    printTable(
      '1 GiB, checked by its hash',
      ['Transfer', 'Peak memory of the server'],
      [
        ['upload, then transferTo', memory],
        ['download by ResponseEntity.attachment', await downloading('/download')],
        ['download by a resource handler', await downloading('/files/saved.bin')],
      ],
    );
  });
}

async function formTime(port, items, count) {
  const body = Array.from(
    { length: items },
    (_, index) => `items[${index}].name=item+${index}&items[${index}].count=${count}`,
  ).join('&');
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const times = [];
  for (let run = 0; run < 41; run++) {
    const began = performance.now();
    const { text } = await send(port, { method: 'POST', path: '/long-form', headers, body });
    times.push(performance.now() - began);
    // A list is checked no further than its 1,000th error.
    const errors = count === 'x' ? Math.min(items, 1000) : 0;
    assert.deepEqual(JSON.parse(text), { items: errors || items, errors });
  }
  return median(times.slice(20));
}

export async function forms() {
  const measure = async ({ port }) => {
    const rows = [];
    for (const [label, count] of [
      ['valid', '1'],
      ['half of the fields wrong', 'x'],
    ]) {
      const times = [];
      for (const items of [500, 5000, 50_000]) times.push(await formTime(port, items, count));
      rows.push([
        label,
        ...times.map(
          (time, index) => `${time.toFixed(1)} ms${index ? ` (${(time / times[index - 1]).toFixed(1)} times)` : ''}`,
        ),
      ]);
    }
    return rows;
  };
  const { result } = await withScratch((scratch) => withEndurance(scratch, measure));
  printTable(
    'Binding a form: the median of 21 requests',
    ['Form', '1,000 fields', '10,000 fields', '100,000 fields'],
    result,
  );
}
