import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { requestAndLeave } from '../support/server-suite.js';
import { eventually } from '../support/waiting.js';
import { withWorker } from './worker.js';

const ENTRY = 'tests/workerd/fixtures/slow-start.ts';
const stateOf = async (url) => (await fetch(`${url}/state`)).json();
const ask = (url) => fetch(`${url}/connection`, { signal: AbortSignal.timeout(30_000) });

/** Sends requests at once, and lets the start finish only when all of them wait for it. */
async function crowd(url, count) {
  const { arrived } = await stateOf(url);
  const responses = Promise.all(Array.from({ length: count }, () => ask(url)));
  await eventually(async () => (await stateOf(url)).arrived === arrived + count);
  await fetch(`${url}/release`);
  return responses;
}

for (const [subject, LOAD_ON_STARTUP] of Object.entries({
  'the app': '1',
  'a servlet that starts on first use': '-1',
})) {
  test(`twenty first requests share one start of ${subject}, though the very first is cancelled`, () =>
    withWorker(
      ENTRY,
      async ({ url }) => {
        assert.is((await stateOf(url)).starts, 0);
        await requestAndLeave(`${url}/connection`, () => eventually(async () => (await stateOf(url)).starts === 1));
        const answers = await Promise.all((await crowd(url, 19)).map((response) => response.json()));
        assert.equal(answers, Array(19).fill({ start: 1 }));
        assert.is((await stateOf(url)).starts, 1);
      },
      { LOAD_ON_STARTUP },
    ));

  test(`a failed start of ${subject} answers 503 to all, closes what it opened, and is tried again`, () =>
    withWorker(
      ENTRY,
      async ({ url, printed }) => {
        for (const response of await crowd(url, 5)) {
          assert.is(response.status, 503);
          assert.not.match(await response.text(), 'database');
        }
        await printed('The sample database is down');
        assert.is((await stateOf(url)).closed, 1);
        assert.equal(await (await ask(url)).json(), { start: 2 });
        assert.equal(await (await ask(url)).json(), { start: 2 });
      },
      { LOAD_ON_STARTUP, FAILURES: '1' },
    ));
}

test('a binding that its schema refuses fails the start, and the log names it', () =>
  withWorker(
    ENTRY,
    async ({ url, printed }) => {
      assert.is((await ask(url)).status, 503);
      await printed('The setting LOAD_ON_STARTUP is refused');
    },
    { LOAD_ON_STARTUP: 'soon' },
  ));

test.run();
