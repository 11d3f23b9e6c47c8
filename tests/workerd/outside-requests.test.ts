import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';

const code = await bundleForWorkerd(join(PROJECT, 'tests/workerd/fixtures/outside-requests.ts'), {
  external: ['cloudflare:workers'],
});

async function withWorker(bindings, flags, use) {
  const worker = await startWorkerd(code, bindings, {
    flags: ['service_binding_extra_handlers', ...flags],
    bindsSelf: true,
  });
  await use(worker).finally(worker.stop);
}

test('a scheduled handler that runs before any request gets a bean with its bindings', () =>
  withWorker({ BUCKET: 'reports' }, [], async ({ url, output }) => {
    assert.is((await (await fetch(`${url}/trigger`)).json()).outcome, 'ok');
    await eventually(() => output().includes('scheduled with reports'));
  }));

test("an RPC call that a handler returns is awaited, and the client's address is Cloudflare's header", () =>
  withWorker({}, [], async ({ url }) => {
    assert.equal(await (await fetch(`${url}/rpc`)).json(), { from: 'backend' });
    assert.is((await fetch(`${url}/rpc?fails=true`)).status, 500);
    assert.is(
      await (await fetch(`${url}/address`, { headers: { 'cf-connecting-ip': '192.0.2.1' } })).text(),
      '192.0.2.1',
    );
  }));

test('currentRequest works with the flag for AsyncLocalStorage, and without it the start names the flag', async () => {
  await withWorker({ CONTEXT: 'on' }, ['nodejs_als'], async ({ url }) =>
    assert.is(await (await fetch(`${url}/current?who=ada`)).text(), 'ada'),
  );
  await withWorker({ CONTEXT: 'on' }, [], async ({ url, output }) => {
    assert.is((await fetch(`${url}/current`)).status, 503);
    await eventually(() => output().includes('"nodejs_als"'));
  });
});

test.run();
