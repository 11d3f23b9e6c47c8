// A program that was written against a release keeps working. tests/fixtures/released/staff is the staff sample of
// the first one, and is never edited. Its own tests run in tests/integration, since they hash many passwords.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { outputOf } from '../cli/project.js';
import { folderWith, PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { visitorOf } from '../support/visitor.js';
import { releasedStaffProject } from './released-app.js';

const project = releasedStaffProject();

test('the copy is as it was released', () => {
  const folder = join(PROJECT, 'tests/fixtures/released/staff');
  const hash = createHash('sha256');
  for (const path of readdirSync(folder, { recursive: true }).sort())
    if (statSync(join(folder, path)).isFile()) hash.update(path).update(readFileSync(join(folder, path)));
  assert.is(hash.digest('hex'), 'bd6a074acf562d6d9b9fbda8a321824f326b110a72e19595c4176bf28f18cc22');
});

test("it compiles under its release's settings against today's declarations", () => {
  outputOf(spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: project, encoding: 'utf8' }));
});

test('what was compiled serves its pages, files, login, form and API', async () => {
  const env = { PORT: '0', HOST: '', REDIS_URL: '', ADMIN_PASSWORD: '', DATABASE_FILE: join(folderWith(), 'staff.db') };
  const server = startProcess(process.execPath, [join(project, 'staff/main.js')], env);
  try {
    const origin = await server.listening();
    const visitor = visitorOf(origin);
    const post = (path: string, form) =>
      visitor.request(path, { method: 'POST', body: new URLSearchParams(form), headers: { origin } });
    assert.match(await visitor.text('/'), 'Ada Sample');
    assert.match((await visitor.request('/css/base.css')).headers.get('content-type'), 'text/css');
    assert.is((await post('/login', { username: 'admin', password: 'demo-password' })).status, 302);
    const zoe = { name: 'Zoe Sample', title: 'Recruiter', department: 'support', startDate: '2024-02-29' };
    assert.is((await post('/admin/employees', { ...zoe, email: 'wrong' })).status, 422);
    const saved = await post('/admin/employees', { ...zoe, email: 'zoe@example.com' });
    assert.match(await visitor.text(saved.headers.get('location')), 'Zoe Sample');
    assert.is(JSON.parse(await visitor.text('/api/employees')).total, 23);
    server.child.kill('SIGTERM');
    assert.is(await server.ended(), 0);
  } finally {
    await server.stop();
  }
});

test.run();
