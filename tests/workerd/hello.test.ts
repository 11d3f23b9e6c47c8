import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkHelloSample } from '../support/hello-checks.js';
import { suiteWithServer } from '../support/server-suite.js';
import { startWorker, withWorker } from './worker.js';

suiteWithServer(
  'the hello sample, minified',
  () => startWorker('samples/hello/worker.ts'),
  (test, worker) => {
    checkHelloSample(test, worker);
    test('none of that logs anything', () => assert.match(worker().output(), /^(Listening on .*\n)?$/));
  },
);

test('the runtime of these tests has neither eval nor Node', () =>
  withWorker('tests/workerd/fixtures/powers.ts', async ({ url }) => {
    assert.equal(await (await fetch(url)).json(), { evalAtLoad: false, evalInRequest: false, node: false });
  }));

test('an app without embedded resources says how to embed them', () =>
  withWorker('tests/workerd/fixtures/not-embedded.ts', async ({ url, printed }) => {
    assert.is((await fetch(url)).status, 503);
    await printed('run "webmvc embed"');
  }));

test.run();
