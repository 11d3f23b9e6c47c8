import * as assert from 'uvu/assert';
import { checkPortableApp } from '../support/portable-checks.js';
import { suiteWithServer } from '../support/server-suite.js';
import { startWorker } from './worker.js';

const WARNING = 'Sessions are in the memory of one isolate';
const start = () => startWorker('tests/support/portable-app.ts', { GREETING: '你好' });

suiteWithServer('uploads, downloads and events on workerd', start, (test, worker) => {
  checkPortableApp(test, worker);

  test('the memory store works, and warns once, when the first session is used', async () => {
    const { url, output, printed } = worker();
    assert.not.match(output(), WARNING);
    const cookie = (await fetch(`${url}/visit`)).headers.get('set-cookie').split(';')[0];
    assert.is(await (await fetch(`${url}/visit`, { headers: { cookie } })).json(), 2);
    await printed(WARNING);
    assert.is(output().split(WARNING).length, 2);
  });
});
