import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { memoryAdapter } from 'better-auth/adapters/memory';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Echo } from '../security/secured-app.js';
import { appOf, withServer } from '../support/app.js';
import { PROJECT } from '../support/files.js';
import { examplesOf } from '../support/manual.js';

const { folder, load } = examplesOf(
  ['authentication.md'],
  ['tests/better-auth/node_modules/better-auth', 'node_modules/@types'],
);

test("the manual's example compiles", () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['better-auth.ts'] }));
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
  assert.equal([stdout, status], ['', 0]);
});

test('a user of better-auth signs up, is known to the rules with their role, and signs out', async () => {
  const tables = { user: [], session: [], account: [], verification: [] };
  const baseURL = 'http://127.0.0.1';
  const { withBetterAuth } = await load('better-auth.ts');
  const { AuthController, SecurityInitializer } = withBetterAuth({
    database: memoryAdapter(tables),
    secret: crypto.randomUUID() + crypto.randomUUID(),
    baseURL,
  });
  const app = appOf({
    web: [AuthController, Echo],
    onStartup: (context) => new SecurityInitializer().onStartup(context),
  });
  await withServer(app, async (url) => {
    const headers = { 'content-type': 'application/json', origin: baseURL, 'sec-fetch-site': 'same-origin' };
    const get = (path) => fetch(new URL(path, url), { headers });
    const post = (path, body) => fetch(new URL(path, url), { method: 'POST', headers, body: JSON.stringify(body) });
    assert.is((await get('/me')).status, 401);

    const signedUp = await post('/api/auth/sign-up/email', {
      name: 'Ada',
      email: 'ada@example.com',
      password: 'correct horse',
    });
    assert.is(signedUp.status, 200);
    headers.cookie = signedUp.headers.getSetCookie()[0].split(';')[0];
    assert.match(headers.cookie, /^better-auth\.session_token=/);
    assert.equal(await (await get('/me')).json(), { user: { name: 'ada@example.com', roles: ['user'] } });
    assert.is((await get('/admin')).status, 403);
    tables.user[0].role = 'user,admin';
    assert.is((await get('/admin')).status, 200);

    assert.is((await post('/api/auth/sign-out', {})).status, 200);
    assert.is((await get('/me')).status, 401);
  });
  assert.equal(app.log.errors, []);
});

test.run();
