import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { releasedStaffProject } from '../package/released-app.js';
import { startProcess } from '../support/server-process.js';

test("the released staff sample passes its own released tests against today's package", async () => {
  const run = startProcess(process.execPath, ['scripts/test.mjs', join(releasedStaffProject(), 'staff/tests')]);
  assert.is(await run.ended(400_000), 0, run.output());
  assert.match(run.stdout, /^27 passed, 0 failed$/m);
});

test.run();
