import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startProcess } from '../support/server-process.js';

test('with a heap of 256 MB, the default store outlasts floods of large posts, and keeps its users', async () => {
  const args = ['--max-old-space-size=256', '--import', './scripts/test/typescript.mjs'];
  const server = startProcess(process.execPath, [...args, 'tests/integration/session-floods-app.ts']);
  try {
    const url = await server.listening();
    const post = (path, body, cookie = '') =>
      fetch(url + path, { method: 'POST', body, headers: { cookie }, redirect: 'manual' });
    const cookieOf = ({ headers }) => headers.get('set-cookie').split(';')[0];
    const read = async (cookie) => (await fetch(`${url}/note`, { headers: { cookie } })).text();
    const user = cookieOf(await post('/note', 'a short note'));
    await read(user);
    for (const path of ['/flash', '/note']) {
      for (let count = 0; count < 150; count++) {
        const response = await post(path, String(count).padEnd(2_000_000, 'x'));
        assert.is(response.status, 302);
        if (count % 2) await read(cookieOf(response));
      }
    }
    assert.is(await read(user), 'a short note');
  } finally {
    await server.stop();
  }
});

test.run();
