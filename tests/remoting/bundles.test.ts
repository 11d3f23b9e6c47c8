import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';

async function bundle(contents: string, options = {}) {
  const stdin = { contents, resolveDir: PROJECT };
  const given = { stdin, bundle: true, minify: true, write: false, metafile: true, format: 'esm', ...options };
  const { outputFiles, metafile } = await build(given);
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(([, input]) => input.bytesInOutput);
  return { text: outputFiles[0].text, files: inputs.map(([path]) => path) };
}

test('the client is under 2 KB gzipped, and imports nothing', async () => {
  const { text, files } = await bundle(`export * from 'hono-webmvc/client'`);
  assert.ok(gzipSync(text).length < 2000, `${gzipSync(text).length} bytes`);
  assert.equal(files, ['dist/client.js']);
});

test('a bundle has ws only if it is for Node and opens WebSockets', async () => {
  const serve = `export { createApp } from 'hono-webmvc'; export { serve } from 'hono-webmvc/node';`;
  const sockets = `export { webSocket } from 'hono-webmvc';`;
  const bundles = [
    await bundle(serve, { platform: 'node' }),
    await bundle(serve + sockets, { platform: 'node' }),
    await bundle(sockets, { platform: 'neutral', conditions: ['workerd'] }),
  ];
  assert.equal(
    bundles.map(({ files }) => files.some((path) => path.includes('node_modules/ws/'))),
    [false, true, false],
  );
  assert.not.match(bundles[0].text, 'WebSocketPair');
});

test.run();
