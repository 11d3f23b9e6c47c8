import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startProcess } from '../support/server-process.js';

/** Up to 15 KB of short pieces, each of which costs far more once it is parsed. */
const repeated = (piece) => piece.repeat(15_000 / piece.length);
const parameters = Array.from({ length: 2000 }, (_, index) => `;p${index.toString(36)}=1`).join('');

const FLOODS = [
  (count) => ({ accept: `*/*,a/b${count},${repeated('a/b,')}` }),
  (count) => ({ accept: `*/*,a/b${count}${parameters}` }),
  (count) => ({ 'accept-language': `en;q=0.${count},${repeated('de,')}` }),
  (count) => ({ 'content-type': `text/plain;n=${count}${parameters}` }),
];

test('with a heap of 48 MB, a server outlasts floods of long headers that all differ', async () => {
  const args = ['--max-old-space-size=48', '--import', './scripts/test/typescript.mjs'];
  const server = startProcess(process.execPath, [...args, 'tests/integration/header-floods-app.ts']);
  try {
    const url = await server.listening();
    for (const headersFor of FLOODS) {
      for (let count = 1; count <= 190; count++) {
        const response = await fetch(`${url}/echo`, { method: 'POST', body: 'hello', headers: headersFor(count) });
        assert.is((await response.json()).text, 'hello');
      }
    }
  } finally {
    await server.stop();
  }
});

test.run();
