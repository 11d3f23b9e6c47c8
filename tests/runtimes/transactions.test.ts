import { builtinModules } from 'node:module';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { query, startPostgres } from '../integration/postgres-server.js';
import { assertTransfers, BALANCES, CREATE_ACCOUNTS } from '../integration/transfers.js';
import { PROJECT } from '../support/files.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const APP = 'tests/transactions/bank-app.ts';

/** pg is CommonJS, and requires Node's modules. Wrangler provides for that by itself. */
const WITH_NODE_MODULES = {
  external: ['node:*', 'cloudflare:*', ...builtinModules],
  banner: { js: "import { createRequire } from 'node:module'; const require = createRequire('/');" },
};

const { Bun, Deno } = RUNTIMES;
const STARTS = {
  workerd: async (env) =>
    startWorkerd(await bundleForWorkerd(join(PROJECT, APP), WITH_NODE_MODULES), env, {
      flags: ['nodejs_compat'],
      reachesLoopback: true,
    }),
  Bun: (env) => serveOn(Bun, APP, env),
  Deno: (env) => serveOn({ ...Deno, args: [...Deno.args, '--allow-net=127.0.0.1'] }, APP, env),
};

let postgres: Awaited<ReturnType<typeof startPostgres>>;
test.before(async () => {
  postgres = await startPostgres();
});
test.after(() => postgres.stop());

for (const [name, start] of Object.entries(STARTS)) {
  test(`${name}: parallel transfers on PostgreSQL commit or roll back whole, and late work is refused`, async () => {
    const url = await postgres.createDatabase();
    await query(url, CREATE_ACCOUNTS);
    const server = await start({ DATABASE_URL: url });
    try {
      const balances = async () => (await query(url, BALANCES)).map(({ balance }) => balance);
      const commits = await assertTransfers(server.url, 45, balances);
      assert.equal(await (await fetch(`${server.url}/commits`)).json(), { commits });
      assert.match(await (await fetch(`${server.url}/late`)).text(), 'has ended');
    } catch (cause) {
      throw new Error(`${cause.message}\n${cause.details ?? ''}\n${server.output().slice(0, 2000)}`, { cause });
    } finally {
      await server.stop();
    }
  });
}

test.run();
