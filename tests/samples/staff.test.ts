import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../../samples/staff/domain/account.js';
import { signedIn, visit } from '../../samples/staff/tests/support.js';
import { folderWith, PROJECT } from '../support/files.js';
import { eventually, freePort } from '../support/waiting.js';

const SAMPLE = join(PROJECT, 'samples/staff');
const newFile = () => join(folderWith(), 'data/staff.db');

test('main.ts serves / on loopback at PORT from any working directory, and ends cleanly', async () => {
  const [port, file] = [await freePort(), newFile()];
  const env = { ...process.env, PORT: String(port), DATABASE_FILE: file, DATABASE_URL: '', HOST: '', REDIS_URL: '' };
  const args = ['--import', import.meta.resolve('tsx'), join(SAMPLE, 'main.ts')];
  const child = spawn(process.execPath, args, { cwd: folderWith(), env });
  const exited = once(child, 'exit');
  try {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    await eventually(() => output.includes('Listening') || child.exitCode !== null, 'the server', 120_000);
    assert.match(output, `http://127.0.0.1:${port}/`);
    assert.match(await (await fetch(`http://127.0.0.1:${port}/`)).text(), 'Ada Sample');
  } finally {
    child.kill('SIGTERM');
  }
  assert.equal(await exited, [0, null]);
  assert.ok(existsSync(file));
});

test('the file is filled once, keeps its changes, and holds no password', async () => {
  const env = { DATABASE_FILE: newFile() };
  const first = await signedIn({ env });
  await first.mvc.delete('/api/employees/1');
  await first.app.close();
  assert.not.ok(readFileSync(env.DATABASE_FILE).includes(DEMO_LOGIN.password));
  assert.is((await visit({ env }).mvc.get('/api/employees')).json().total, 21);
});

test('a Redis that is not there fails the start', async () => {
  const { app } = visit({ env: { REDIS_URL: `redis://127.0.0.1:${await freePort()}` } });
  assert.match(await app.start().then(() => 'started', String), 'ECONNREFUSED');
});

test('every message exists in both languages', () => {
  const codesOf = (messages) =>
    Object.entries(messages).flatMap(([key, value]) =>
      typeof value === 'string' ? key : codesOf(value).map((code) => `${key}.${code}`),
    );
  const read = (language) => codesOf(JSON.parse(readFileSync(join(SAMPLE, `messages/${language}.json`), 'utf8')));
  assert.equal(read('zh'), read('en'));
});

test.run();
