import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import * as assert from 'uvu/assert';
import { visit, ZOE } from '../../samples/staff/tests/support.js';
import { folderWith, PROJECT } from '../support/files.js';
import { PNG, storageContract } from './staff-storage.js';

// The sample of release 0.1.0 wrote the fixture, with this ADMIN_PASSWORD. It added 23 and 24, and deleted 2 and 24.
const PASSWORD = '\uff46irst cafe\u0301 密码 2026';

function firstVersion() {
  const bytes = readFileSync(join(PROJECT, 'tests/fixtures/staff/version-1.db'));
  return join(folderWith({ 'staff.db': bytes }), 'staff.db');
}

function rowsIn(file: string, query: string) {
  const database = new Sqlite(file);
  const rows = database.prepare(query).all();
  database.close();
  return rows;
}

const test = storageContract('SQLite', () => ({ DATABASE_FILE: join(folderWith(), 'staff.db') }));

test('a file of version 1 opens with its people, photos and password, and gains no demo account', async () => {
  const file = firstVersion();
  const people = rowsIn(file, 'select * from employee');
  const first = visit({ env: { DATABASE_FILE: file } }).app;
  await first.start();
  await first.close();
  const { app, mvc } = visit({ env: { DATABASE_FILE: file } });
  await mvc.post('/login', { form: { username: 'admin', password: PASSWORD } });
  assert.equal(rowsIn(file, 'select * from employee'), people);
  assert.equal(rowsIn(file, 'select username, role from account'), [{ username: 'admin', role: 'EDITOR' }]);
  assert.is((await mvc.get('/api/employees')).json().total, 22);
  assert.equal((await mvc.get('/employees/23/photo')).bytes, PNG);
  assert.is((await mvc.post('/api/employees', { json: { ...ZOE, email: 'zoe.stored@example.com' } })).status, 409);
  assert.is((await mvc.post('/api/employees', { json: ZOE })).json().id, 25);
  await app.close();
});

test('a migration that fails leaves the file as it was', async () => {
  const file = firstVersion();
  const database = new Sqlite(file);
  database.exec("create trigger stop before update on account begin select raise(abort, 'cut short'); end");
  database.close();
  const accounts = rowsIn(file, 'select * from account');
  const { app } = visit({ env: { DATABASE_FILE: file } });
  assert.match(await app.start().then(() => 'started', String), 'cut short');
  assert.equal(rowsIn(file, 'select * from account'), accounts);
});

test.run();
