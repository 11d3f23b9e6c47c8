import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { timeout } from 'hono/timeout';
import { HiddenHttpMethodFilter, ResponseEntity, requestParam } from 'hono-webmvc';
import { transferTo } from 'hono-webmvc/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { post, startHandler } from '../support/handlers.js';
import { eventually, gate } from '../support/waiting.js';
import { inProcess } from '../support/ways-in.js';
import { beginRequest, formDataOf, MULTIPART, multipartOf, noise, partHead } from '../support/wire.js';

const saved = folderWith();
const temporary = folderWith();
process.env.TMPDIR = temporary;

const HEAD = 'name="file"; filename="a.bin"';
const LARGE = noise(1_000_000);
const UPLOAD = post(multipartOf([HEAD, LARGE]), MULTIPART);
const Upload = requestParam('file', z.file());
const onDisk = () => readdirSync(temporary).filter((name) => name.startsWith('webmvc-upload'));
const allRemoved = () => eventually(() => onDisk().length === 0);
const isSame = (a, b) => Buffer.from(a).equals(b);

test('a file arrives byte for byte, whatever its size, and can be sent back', async () => {
  await withServer(await startHandler([Upload], (file) => ResponseEntity.attachment(file)), async (url) => {
    for (const size of [0, 1, 65_536, 262_144, 262_145, 3_000_001]) {
      const response = await fetch(url, post(formDataOf(['file', new File([noise(size)], 'a.bin')])));
      assert.ok(isSame(await response.arrayBuffer(), noise(size)), `${size} bytes`);
    }
  });
  await allRemoved();
});

test('a small file stays in memory; a large one is on disk, for its owner only, until the request ends', async () => {
  const app = await startHandler([Upload], () => onDisk().map((name) => statSync(join(temporary, name)).mode & 0o77));
  assert.equal(await (await app.request('/', post(multipartOf([HEAD, 'small']), MULTIPART))).json(), []);
  assert.equal(await (await app.request('/', UPLOAD)).json(), [0]);
  assert.equal(onDisk(), []);
});

test('many small files go to disk too, and each keeps its own bytes', async () => {
  const pieces = Array.from({ length: 10 }, (_, index) => LARGE.subarray(index * 100_000, (index + 1) * 100_000));
  const check = async (files) => [onDisk().length > 0, isSame(await new Blob(files).arrayBuffer(), LARGE)];
  const app = await startHandler([requestParam('file', z.array(z.file()))], check);
  const body = multipartOf(...pieces.map((piece) => [HEAD, piece]));
  assert.equal(await (await app.request('/', post(body, MULTIPART))).json(), [true, true]);
  assert.equal(onDisk(), []);
});

const fail = () => {
  throw new Error('Sample failure');
};
const refusing = {
  addInterceptors: (registry) => registry.addInterceptor({ preHandle: () => new Response('', { status: 403 }) }),
};
const methodFilter = [new HiddenHttpMethodFilter()];
const ENDINGS = [
  ['the handler throws', 500, {}],
  [
    'a later file is over the limit',
    413,
    { limits: { maxFileSize: 1_000_000 } },
    multipartOf([HEAD, LARGE], [HEAD, noise(1_000_001)]),
  ],
  ['the body is cut short', 400, {}, UPLOAD.body.subarray(0, -50)],
  ['the argument is missing', 400, {}, multipartOf(['name="other"; filename="a"', LARGE])],
  ['no handler matches what a filter has read', 404, { filters: methodFilter, mapping: '/other' }],
  ['an interceptor refuses what a filter has read', 403, { filters: methodFilter, hooks: refusing }],
  ['a filter throws after the handler', 500, { filters: [(_, next) => next().then(fail)] }],
];
for (const [when, status, parts, body = UPLOAD.body] of ENDINGS) {
  test(`the files are removed when ${when}`, async () => {
    const response = await (await startHandler([Upload], fail, parts)).request('/', post(body, MULTIPART));
    assert.is(response.status, status);
    await response.arrayBuffer();
    assert.equal(onDisk(), []);
  });
}

// Over a socket, the time would be up before the file has arrived.
inProcess(test)('a handler that a timeout gave up on keeps its file until it ends', async () => {
  const release = gate();
  const read = gate();
  const handle = async (file) => {
    await release.opened;
    read.open(await file.arrayBuffer().catch(String));
  };
  const app = await startHandler([Upload], handle, { filters: [timeout(1)] });
  const response = await app.request('/', UPLOAD);
  assert.is(response.status, 504);
  await response.text();
  release.open();
  assert.ok(isSame(await read.opened, LARGE));
  await allRemoved();
});

for (const framing of [{ 'content-length': 5_000_000 }, { 'transfer-encoding': 'chunked' }]) {
  test(`an upload with ${Object.keys(framing)} that is cancelled half way leaves no file and no error`, async () => {
    let completions = 0;
    const hooks = { addInterceptors: (registry) => registry.addInterceptor({ afterCompletion: () => completions++ }) };
    const app = await startHandler([Upload], fail, { hooks });
    await withServer(app, async (url) => {
      const client = await beginRequest(url, 'POST /', { 'content-type': MULTIPART, ...framing });
      await client.send(partHead(HEAD));
      await client.send(LARGE);
      await eventually(() => onDisk().length === 1);
      client.socket.destroy();
      await allRemoved();
    });
    assert.is(completions, 1);
    assert.equal(app.log.errors, []);
  });
}

test('a temporary folder that cannot be written is a logged 500', async () => {
  const app = await startHandler([Upload], () => 'ok');
  process.env.TMPDIR = join(temporary, 'missing');
  const response = await app.request('/', UPLOAD);
  process.env.TMPDIR = temporary;
  assert.is(response.status, 500);
  assert.match(app.log.errors[0].error.message, 'missing');
});

test('transferTo makes the folder, replaces a file, and can be called twice', async () => {
  const paths = [join(saved, 'new', 'a.bin'), pathToFileURL(join(saved, 'new', 'b c.bin'))];
  const app = await startHandler([Upload], (file) => Promise.all(paths.map((path) => transferTo(file, path))));
  for (const content of [LARGE, noise(10)]) {
    assert.is((await app.request('/', post(multipartOf([HEAD, content]), MULTIPART))).status, 200);
    for (const path of paths) assert.ok(isSame(readFileSync(path), content));
  }
  assert.equal(readdirSync(join(saved, 'new')).sort(), ['a.bin', 'b c.bin']);
});

test('a transfer that fails leaves nothing behind', async () => {
  const target = join(saved, 'failing', 'folder');
  mkdirSync(target, { recursive: true });
  assert.instance(await transferTo(new Blob([LARGE]), target).catch((error) => error), Error);
  assert.equal(readdirSync(join(saved, 'failing')), ['folder']);
});

test.run();
