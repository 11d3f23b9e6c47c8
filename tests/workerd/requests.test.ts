import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkPortableApp } from '../support/portable-checks.js';
import { startWorker } from './worker.js';

let worker;
test.before(async () => {
  worker = await startWorker('tests/support/portable-app.ts', { GREETING: '你好' });
});
test.after(() => worker.stop());

checkPortableApp(test, () => worker);

test('the memory store works, and warns once, when the first session is used', async () => {
  const warning = 'Sessions are in the memory of one isolate';
  assert.not.match(worker.output(), warning);
  const cookie = (await fetch(`${worker.url}/visit`)).headers.get('set-cookie').split(';')[0];
  assert.is(await (await fetch(`${worker.url}/visit`, { headers: { cookie } })).json(), 2);
  await worker.printed(warning);
  assert.is(worker.output().split(warning).length, 2);
});

test.run();
