import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startProcess } from '../support/server-process.js';
import { NODE_24, serveOn } from './runtimes.js';

async function versionsWith(runtime) {
  const server = await serveOn(runtime, 'tests/runtimes/apps/conformance.ts');
  await server.stop();
  return server.stdout.split('\n')[0];
}

test('on Node 24 the app is an instance of Hono 5, and it is the preloaded hook that makes it so', async () => {
  assert.match(await versionsWith(NODE_24), /^Hono 5, Node 24\./);
  assert.match(await versionsWith({ ...NODE_24, env: {} }), /^Hono 4, Node 24\./);
});

// The tests of `serve` are here for Node 24, whose HTTP server and signals they lean on.
for (const path of ['tests/hono', 'tests/bodies', 'tests/serve']) {
  test(`${path} passes on Node 24 with Hono 5`, async () => {
    const run = startProcess(NODE_24.command, ['scripts/test.mjs', path], NODE_24.env);
    assert.is(await run.ended(400_000), 0, run.output());
    assert.match(run.stdout, /^[1-9]\d* passed, 0 failed$/m);
  });
}

test.run();
