import * as assert from 'uvu/assert';
import { visit } from '../../samples/staff/tests/support.js';
import { storageContract } from '../samples/staff-storage.js';
import { eventually, freePort } from '../support/waiting.js';
import { query, startPostgres } from './postgres-server.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;

const test = storageContract('PostgreSQL', async () => ({ DATABASE_URL: await postgres.createDatabase() }));

test.before(async () => {
  postgres = await startPostgres();
});
test.after(() => postgres.stop());

test('apps that start together on an empty database fill it once', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const apps = [1, 2, 3].map(() => visit({ env }).app);
  await Promise.all(apps.map((app) => app.start())).finally(() => Promise.all(apps.map((app) => app.close())));
  const counts = 'select (select count(*) from employee) as people, (select count(*) from account) as accounts';
  assert.equal(await query(env.DATABASE_URL, counts), [{ people: '22', accounts: '3' }]);
});

test('the app outlives the loss of its connections', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const { app, mvc } = visit({ env });
  await mvc.get('/');
  const others = 'pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()';
  assert.ok((await query(env.DATABASE_URL, `select pg_terminate_backend(pid) from ${others}`)).length > 0);
  await eventually(async () => (await mvc.get('/')).status === 200).finally(() => app.close());
});

test('a PostgreSQL that is not there fails the start', async () => {
  const { app } = visit({ env: { DATABASE_URL: `postgres://tester@127.0.0.1:${await freePort()}/staff` } });
  assert.match(await app.start().then(() => 'started', String), 'ECONNREFUSED');
});

test.run();
