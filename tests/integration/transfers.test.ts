// Runs the examples of docs/transactions.md as they stand there.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Component, PostMapping, RestController, requestBody } from 'hono-webmvc';
import { UnexpectedRollbackException } from 'hono-webmvc/transaction';
import { Kysely, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { Pool } from 'pg';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp, withServer } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { folderWith, PROJECT } from '../support/files.js';
import { failureOf } from '../transactions/ledger.js';
import { query, startPostgres } from './postgres-server.js';
import { assertTransfers, BALANCES, CREATE_ACCOUNTS } from './transfers.js';

const PAGE = readFileSync(join(PROJECT, 'docs/transactions.md'), 'utf8');
const EXAMPLES = Object.fromEntries([...PAGE.matchAll(/^```ts\n\/\/ (\S+)\n(.*?)^```/gms)].map(([, ...file]) => file));

/** All that the examples export, with the bank on one of the two storages. */
async function examplesOn(storage: string) {
  const files = { ...EXAMPLES, 'bank.ts': EXAMPLES['bank.ts'].replace('kysely-storage', storage) };
  const folder = folderWith({ ...files, 'package.json': '{"type":"module"}' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(PROJECT, join(folder, 'node_modules/hono-webmvc'));
  for (const name of ['drizzle-orm', 'kysely', 'pg', 'zod'])
    symlinkSync(join(PROJECT, 'node_modules', name), join(folder, 'node_modules', name));
  const load = (name) => import(pathToFileURL(join(folder, `${name}.ts`)).href);
  return Object.assign({}, ...(await Promise.all(['bank', 'pool-config', 'serializable-db', storage].map(load))));
}

function startBank({ Bank, Accounts }, others, env = {}) {
  @RestController()
  class Transfers {
    @PostMapping('/transfers', requestBody(z.array(z.int())), Bank)
    transfer(args, bank) {
      return bank.transfer(...args);
    }
  }
  return startApp({ rootConfig: [Bank, Accounts, ...others], web: [Transfers], env });
}

const postgres = await startPostgres();
test.after(() => postgres.stop());

/** Gives `use` a bank on a new PostgreSQL database. */
async function withBank(storage: string, use, managerName = 'Db') {
  const examples = await examplesOn(storage);
  const url = await postgres.createDatabase();
  await query(url, CREATE_ACCOUNTS);
  const app = await startBank(examples, [examples.PoolConfig, examples[managerName]], { DATABASE_URL: url });
  const [db, accounts, bank] = [examples.Db, examples.Accounts, examples.Bank].map((type) => app.getBean(type));
  const balances = async () => (await query(url, BALANCES)).map(({ balance }) => balance);
  await use({ app, url, db, accounts, bank, balances }).finally(() => app.close());
}

const movesIn = (app) => app.log.infos.filter((line) => line.startsWith('Moved')).length;

for (const storage of ['kysely-storage', 'drizzle-storage']) {
  test(`${storage}: 200 parallel transfers on PostgreSQL keep the total, and give every connection back`, () =>
    withBank(storage, ({ app, url, balances }) =>
      withServer(app, async (origin) => {
        const succeeded = await assertTransfers(origin, 200, balances);
        assert.is(movesIn(app), succeeded);
        const { totalCount, idleCount, waitingCount } = app.getBean(Pool);
        assert.ok(totalCount > 1);
        assert.equal([idleCount, waitingCount], [totalCount, 0]);
        assert.equal(await query(url, "select 1 from pg_stat_activity where state like 'idle in trans%'"), []);
      }),
    ));

  test(`${storage}: a joined failure undoes everything but what requiresNew has written`, () =>
    withBank(storage, async ({ db, accounts, bank, balances }) => {
      const work = async () => {
        await accounts.add(1, 5);
        await db.run(() => accounts.add(3, 7), { propagation: 'requiresNew' });
        await bank.transfer(2, 99, 1).catch(() => {});
      };
      assert.instance(await failureOf(db.run(work)), UnexpectedRollbackException);
      assert.equal((await balances()).slice(0, 3), [1000, 1000, 1007]);
    }));

  test(`${storage}: a failed query that is caught ends as the manual says`, () =>
    withBank(storage, async ({ db, accounts, balances }) => {
      const work = () => accounts.add(1, 5).then(() => accounts.add(2, 2 ** 40).catch(() => {}));
      const [{ status }] = await Promise.allSettled([db.run(work)]);
      assert.is(status, storage === 'kysely-storage' ? 'rejected' : 'fulfilled');
      assert.is((await balances())[0], 1000);
    }));
}

test('a begin that retries carries serializable transfers through their conflicts', () =>
  withBank(
    'kysely-storage',
    async ({ app, url, db, accounts, bank, balances }) => {
      let attempts = 0;
      await db.run(async () => {
        await bank.transfer(3, 4, 1);
        if (++attempts === 1) await query(url, 'update account set balance = 500 where id = 1');
        await accounts.add(1, 5);
      });
      assert.equal([attempts, movesIn(app), (await balances()).slice(0, 4)], [2, 1, [505, 1000, 999, 1001]]);
    },
    'SerializableDb',
  ));

test("200 parallel transfers on SQLite do not fall into each other's transaction", async () => {
  const examples = await examplesOn('kysely-storage');
  const database = new Sqlite(join(folderWith(), 'bank.db'));
  database.exec(`pragma synchronous = off; ${CREATE_ACCOUNTS}`);
  @Component()
  class SqliteDb extends examples.Db {
    client = new Kysely({ dialect: new SqliteDialect({ database }) });
  }
  // SQLite answers at once. Without a pause, no other request would get a turn in the middle of a transfer.
  @Component()
  class SlowAccounts extends examples.Accounts {
    add = (id, amount) => super.add(id, amount).then(() => new Promise(setImmediate));
  }
  const app = await startBank({ ...examples, Accounts: SlowAccounts }, [beanOf(Pool, () => ({})), SqliteDb]);
  const balances = () => database.prepare(BALANCES).pluck().all();
  await withServer(app, async (origin) => assert.is(await assertTransfers(origin, 200, balances), movesIn(app)));
  assert.not.ok(database.inTransaction);
  database.close();
});

test.run();
