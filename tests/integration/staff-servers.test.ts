import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../../samples/staff/domain/account.js';
import { visit, ZOE } from '../../samples/staff/tests/support.js';
import { startProcess } from '../support/server-process.js';
import { eventually } from '../support/waiting.js';
import { startPostgres } from './postgres-server.js';
import { startRedis } from './redis-server.js';

const PASSWORD = 'a password for this test';

async function startStaff(settings) {
  const env = { PORT: '0', HOST: '127.0.0.1', ADMIN_PASSWORD: PASSWORD, VIEWER_PASSWORD: PASSWORD, ...settings };
  const server = startProcess(process.execPath, ['--import', 'tsx', 'samples/staff/main.ts'], env);
  const url = await server.listening();
  return {
    stop: server.stop,
    get: (path, cookie) => fetch(url + path, { headers: { cookie, accept: 'text/html' }, redirect: 'manual' }),
    post: (path, form, cookie = '') =>
      fetch(url + path, { method: 'POST', body: new URLSearchParams(form), headers: { cookie }, redirect: 'manual' }),
  };
}

test('two servers on one PostgreSQL and one Redis share logins and failures, and either may be killed', async () => {
  const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
  const servers = [];
  try {
    const settings = { DATABASE_URL: await postgres.createDatabase(), REDIS_URL: redis.url };
    servers.push(...(await Promise.all([startStaff(settings), startStaff(settings)])));
    const [first, second] = servers;
    const signIn = (server, username, password) => server.post('/login', { username, password });

    const guesses = Array.from({ length: 14 }, (_, index) => signIn(servers[index % 2], 'viewer', 'a guess'));
    const statuses = (await Promise.all(guesses)).map(({ status }) => status).sort();
    assert.equal(statuses, [...Array(10).fill(302), ...Array(4).fill(429)]);
    for (const server of servers) assert.is((await signIn(server, 'viewer', PASSWORD)).status, 429);

    const [cookie] = (await signIn(first, 'admin', PASSWORD)).headers.get('set-cookie').split(';');
    const profile = (await first.post('/admin/employees', ZOE, cookie)).headers.get('location');
    await first.stop();
    assert.match(await (await second.get(profile, cookie)).text(), 'Saved Zoe Sample.');
    const edit = { ...ZOE, title: 'Head of people', _method: 'PUT' };
    assert.is((await second.post(`/admin${profile}`, edit, cookie)).headers.get('location'), profile);

    const restarted = servers[servers.push(await startStaff(settings)) - 1];
    assert.match(await (await restarted.get(`/admin${profile}`, cookie)).text(), 'Head of people');
    await second.post('/logout', {}, cookie);
    assert.is((await restarted.get(`/admin${profile}`, cookie)).headers.get('location'), '/login');
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
    await Promise.all([postgres.stop(), redis.stop()]);
  }
});

test('a login outlasts a restart of Redis', async () => {
  const redis = await startRedis();
  const { app, mvc } = visit({ env: { REDIS_URL: redis.url } });
  try {
    await mvc.post('/login', { form: DEMO_LOGIN });
    const openForm = () => mvc.get('/admin/employees/new');
    assert.is((await openForm()).status, 200);
    await redis.stop();
    const refused = await openForm();
    assert.equal([refused.status, refused.viewName], [503, 'error']);
    await redis.start();
    await eventually(async () => (await openForm()).status === 200);
  } finally {
    await app.close();
    await redis.stop();
  }
});

test.run();
