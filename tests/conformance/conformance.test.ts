import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { withServer } from '../support/app.js';
import { createFixture } from './fixture/app.js';

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const cases = JSON.parse(readFileSync(here('cases.json'), 'utf8'));

/** `serve` takes the direct way only for the app itself. */
const WAYS_IN = { 'straight from Node': (app) => app, 'through app.fetch': (app) => ({ fetch: app.fetch }) };

for (const [way, servableOf] of Object.entries(WAYS_IN)) {
  const test = suite(way);
  let report = '';

  test.before(async () => {
    const app = createFixture({ root: here('.') });
    await app.start();
    await withServer(servableOf(app), async (url) => {
      const run = promisify(execFile)(process.execPath, [here('run.mjs'), url]);
      report = (await run.catch((failed) => failed)).stdout;
    });
    await app.close();
  });

  for (const { id } of cases) {
    test(`answers as Spring did: ${id}`, () => {
      assert.match(report, /^\d+ passed, \d+ failed$/m);
      const failure = report.split(/^(?=FAIL )/m).find((section) => section.startsWith(`FAIL ${id}\n`));
      assert.not(failure, failure);
    });
  }

  test('every recorded case was replayed', () => {
    assert.match(report, `${cases.length} passed, 0 failed`);
  });

  test.run();
}
