import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { visitorOf } from '../support/visitor.js';
import { eventually } from '../support/waiting.js';
import { launch } from './launch.js';
import { startRedis } from './redis-server.js';

const redis = await startRedis();
const args = ['--import', 'tsx', fileURLToPath(new URL('shared-app.ts', import.meta.url)), redis.url];
const servers = await Promise.all(
  [1, 2].map(() => launch(process.execPath, args, /http:\/\/127\.0\.0\.1:\d+(?=\/?\n)/)),
);

const home = async (visitor) => JSON.parse(await visitor.text('/home'));

/** One browser, as each of the servers sees it, after a login on the first. */
async function signIn() {
  const cookies = new Map();
  const visitors = servers.map(({ announced }) => visitorOf(announced, cookies));
  assert.is((await visitors[0].post('/login', { user: 'ada' })).status, 302);
  return visitors;
}

test.after(() => Promise.all([...servers, redis].map((server) => server.stop())));

test('two processes share a login, and show its flash message once between them', async () => {
  const [first, second] = await signIn();
  assert.equal(await home(second), { user: 'ada', notice: 'Welcome' });
  assert.equal(await home(first), { user: 'ada' });
});

test('a logout on one process holds on the other, for a copy of the cookie too', async () => {
  const [first, second] = await signIn();
  const copy = visitorOf(servers[0].announced, new Map(first.cookies));
  await second.post('/logout');
  assert.equal(await home(copy), {});
});

test('100 parallel writes to different keys of one session all survive', async () => {
  const visitors = await signIn();
  const names = Array.from({ length: 100 }, (_, index) => `key${index}`);
  const write = async (name, index) => (await visitors[index % 2].post(`/keys/${name}`, { together: 50 })).text();
  assert.equal(await Promise.all(names.map(write)), Array(100).fill('written'));
  const written = Object.fromEntries(names.map((name) => [name, `value of ${name}`]));
  assert.equal(await home(visitors[0]), { user: 'ada', notice: 'Welcome', ...written });
});

test('the servers answer 503 while Redis is down, and recover by themselves when it is back', async () => {
  const visitors = await signIn();
  await home(visitors[0]);
  await redis.stop();
  for (const visitor of visitors) assert.is((await visitor.request('/home')).status, 503);
  await redis.start();
  for (const visitor of visitors) {
    await eventually(async () => (await visitor.request('/home')).ok, 'the server to reconnect');
    assert.equal(await home(visitor), { user: 'ada' });
  }
  assert.is((await home((await signIn())[1])).notice, 'Welcome');
});

test.run();
