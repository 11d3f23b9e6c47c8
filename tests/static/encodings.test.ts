import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { inProcessOnly } from '../support/ways-in.js';

// A client would undo the encodings that these tests are about.
inProcessOnly();

const SCRIPT = 'console.log(1);\n'.repeat(50);
const FILES = {
  'public/app.js': SCRIPT,
  'public/app.js.br': brotliCompressSync(SCRIPT),
  'public/app.js.gz': gzipSync(SCRIPT),
  'public/stale.js': 'new',
  'public/stale.js.gz': gzipSync('old'),
  'public/plain.js': 'plain',
  ...Object.fromEntries(['vtt', 'MOV', 'kml', 'ts', 'html'].map((end) => [`public/a.${end}`, ''])),
};

const hooks = {
  configureDefaultServletHandling: (configurer) => void configurer.enable(),
  configureContentNegotiation: (configurer) =>
    void configurer.mediaType('KML', 'application/kml').mediaType('ts', 'text/plain'),
};

const root = folderWith(FILES);
// As after a checkout, the copies are older than the files.
for (const name of ['app.js.br', 'app.js.gz', 'stale.js.gz']) utimesSync(join(root, 'public', name), 1000, 1000);

for (const [where, files] of await deploymentsOf(root)) {
  const app = await startApp({ ...files, hooks });
  const get = (path: string, encodings: string, headers = {}) =>
    app.request(path, { headers: { 'accept-encoding': encodings, ...headers } });

  test(`${where}, a type comes from the application, Hono's table or ours`, async () => {
    const types = await Promise.all(
      ['vtt', 'MOV', 'kml', 'ts', 'html'].map(async (end) => (await get(`/a.${end}`, '')).headers.get('content-type')),
    );
    assert.equal(types, [
      'text/vtt; charset=utf-8',
      'video/quicktime',
      'application/kml',
      'text/plain',
      'text/html; charset=utf-8',
    ]);
  });

  test(`${where}, a compressed copy goes to the clients that take it, with the file's type and a tag of its own`, async () => {
    const choices = {
      'gzip, br': 'br',
      'BR;q=0.5, gzip': 'gzip',
      '*, br;q=0': 'gzip',
      'br;q=0': null,
      deflate: null,
      '': null,
    };
    const tags = new Set();
    for (const [header, encoding] of Object.entries(choices)) {
      const response = await get('/app.js', header);
      const bytes = Buffer.from(FILES[`public/app.js${{ br: '.br', gzip: '.gz' }[encoding] ?? ''}`]);
      assert.equal(
        ['content-encoding', 'content-type', 'content-length', 'vary'].map((name) => response.headers.get(name)),
        [encoding, 'text/javascript; charset=utf-8', String(bytes.length), 'Accept-Encoding'],
      );
      assert.ok(bytes.equals(Buffer.from(await response.arrayBuffer())));
      tags.add(response.headers.get('etag'));
      assert.is((await get('/app.js', header, { 'if-none-match': response.headers.get('etag') })).status, 304);
    }
    assert.is(tags.size, 3);
    assert.is((await get('/plain.js', 'br')).headers.get('vary'), null);
  });

  test(`${where}, a range, and a file that has changed since it was compressed, come from the file itself`, async () => {
    assert.is(await (await get('/app.js', 'br', { range: 'bytes=0-6' })).text(), 'console');
    assert.is(await (await get('/stale.js', 'gzip')).text(), 'new');
  });
}

test('in production too, a file that is kept in memory shows each change at once, even one of the same size', async () => {
  const app = await startApp({ root, hooks, env: { NODE_ENV: 'production' } });
  const file = join(root, 'public/plain.js');
  for (const [text, wait] of Object.entries({ one: 0, two: 60, six: 0, ten: 60 })) {
    writeFileSync(file, text);
    utimesSync(file, 1000, 1000);
    await new Promise((resolve) => setTimeout(resolve, wait));
    for (const _ of [1, 2]) assert.is(await (await app.request('/plain.js')).text(), text);
  }
});

test.run();
