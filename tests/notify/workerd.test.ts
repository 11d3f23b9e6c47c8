import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startWorker } from '../support/deployments.js';
import { eventually } from '../support/waiting.js';

const worker = await startWorker(new URL('worker.ts', import.meta.url), { 'views/sorry.eta': 'Sorry' });

test.after(() => worker.stop());

test('on workerd, the sending outlives the response, and a flood is bounded', async () => {
  for (let count = 0; count < 10; count++) {
    const response = await fetch(`${worker.url}/fail`);
    assert.equal([response.status, await response.text()], [503, 'Sorry']);
  }
  const sent = async () => (await (await fetch(`${worker.url}/release`)).text()).split(',');
  await eventually(async () => (await sent()).length >= 3, 'the notifications');
  assert.equal(await sent(), ['no disk', 'no disk', 'no disk']);
});

test.run();
