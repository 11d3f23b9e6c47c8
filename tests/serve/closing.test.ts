import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { json } from 'node:stream/consumers';
import { WebRequest } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { handlerAt, startHandler } from '../support/handlers.js';
import { eventually, gate } from '../support/waiting.js';
import { beginRequest, MULTIPART, partHead } from '../support/wire.js';
import { runningProgram, startProgram } from './clients.js';

const hasty = { shutdownTimeout: 100 };

test('a bean that never finishes closing is named, and the rest still close', async () => {
  const program = await runningProgram({ options: hasty, failure: 'closing hangs' });
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  assert.match(program.stderr, /not ended after 2000 ms.*Closing Mailer failed/s);
  assert.match(program.stdout, 'database closed');
});

test('a signal during the start closes the beans that exist, whether or not the start would have ended', async () => {
  for (const wouldEnd of [true, false]) {
    const program = startProgram({ options: wouldEnd ? {} : hasty, failure: 'start waits' });
    await program.printed('connecting');
    program.child.kill('SIGTERM');
    await program.printed('signalled');
    if (wouldEnd) program.proceed();
    assert.is(await program.ended(), 0);
    assert.match(program.stdout, 'database closed');
    assert.not.match(program.stdout, 'Listening');
  }
});

test('an upload that shutdown cuts leaves no temporary file', async () => {
  const folder = folderWith();
  const program = await runningProgram({ options: hasty }, { TMPDIR: folder });
  const client = await beginRequest(program.url, 'POST /upload', {
    'content-type': MULTIPART,
    'content-length': 5_000_000,
  });
  await client.send(partHead('name="file"; filename="a.bin"'));
  await client.send(new Uint8Array(1_000_000));
  await eventually(() => readdirSync(folder).length === 1);
  program.child.kill('SIGTERM');
  assert.is(await program.ended(), 0);
  assert.equal(readdirSync(folder), []);
});

test('a closing app answers 503 on the direct way in', async () => {
  const [arrived, release] = [gate(), gate()];
  const app = appOf({ web: [handlerAt('/', [], () => arrived.open() ?? release.opened.then(() => 'done'))] });
  await withServer(app, async (url) => {
    const held = fetch(url);
    await arrived.opened;
    const closing = app.close();
    const late = fetch(url);
    setTimeout(release.open, 50);
    assert.is((await late).status, 503);
    assert.is(await (await held).text(), 'done');
    await closing;
  });
});

test('a header that is sent twice has one value, the same both ways in', async () => {
  const names = ['authorization', 'user-agent', 'x-many', 'cookie', 'set-cookie', 'no such name'];
  const app = await startHandler([WebRequest], (request) => names.map((name) => request.getHeader(name)));
  const lines = names.slice(0, -1).flatMap((name) => [name, 'a=1', name, 'b=2']);
  for (const served of [{ fetch: app.fetch }, app]) {
    await withServer(served, async (url) => {
      const [response] = await once(get(url, { headers: ['host', 'site.test', ...lines], agent: false }), 'response');
      assert.equal(await json(response), ['a=1, b=2', 'a=1, b=2', 'a=1, b=2', 'a=1; b=2', 'a=1, b=2', null]);
    });
  }
});

test.run();
