import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { startWorker } from '../workerd/worker.js';
import { ANSWERED_BY_RUNTIME } from './answered-by-runtime.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const cases = JSON.parse(readFileSync(join(PROJECT, 'tests/conformance/cases.json'), 'utf8'));

function serveOnWorkerd() {
  const out = 'tests/runtimes/apps/resources.gen.js';
  const { status, stderr } = webmvc(['embed', '--root', 'tests/conformance', '--out', out]);
  assert.is(status, 0, stderr);
  return startWorker('tests/runtimes/apps/conformance-worker.ts');
}

/** What run.mjs prints. */
async function replay(start) {
  const server = await start();
  const run = startProcess(process.execPath, ['tests/conformance/run.mjs', server.url]);
  await run.ended(300_000).finally(() => server.stop());
  return run.stdout;
}

function conformance(name, start) {
  const test = suite(name);
  const listed = ANSWERED_BY_RUNTIME[name] ?? {};
  let report = '';
  test.before(async () => {
    report = await replay(start);
  });

  for (const { id } of cases) {
    const exception = listed[id];
    test(exception ? `${id} is answered by the runtime: ${exception.reason}` : `answers as Spring did: ${id}`, () => {
      assert.match(report, /^\d+ passed, \d+ failed$/m);
      const failure = report.split(/^(?=FAIL )/m).find((section) => section.startsWith(`FAIL ${id}\n`));
      if (!exception) return assert.not(failure, failure);
      assert.ok(failure, 'This case passes now. Remove it from answered-by-runtime.ts.');
      assert.match(failure, exception.failure);
    });
  }

  test('every case was replayed, and only those listed differ', () => {
    const count = Object.keys(listed).length;
    assert.match(report, `\n${cases.length - count} passed, ${count} failed`);
  });
  test.run();
}

for (const [name, runtime] of Object.entries(RUNTIMES))
  conformance(name, () => serveOn(runtime, 'tests/runtimes/apps/conformance.ts'));
conformance('workerd', serveOnWorkerd);
