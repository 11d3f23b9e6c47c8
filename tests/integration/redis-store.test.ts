import { RedisSessionStore } from 'hono-webmvc';
import { createClient } from 'redis';
import * as assert from 'uvu/assert';
import { clientOf, startSessionApp } from '../sessions/session-app.js';
import { storeContract } from '../sessions/store-contract.js';
import { assertStoredSession, readFixture } from '../sessions/stored-formats.js';
import { startRedis } from './redis-server.js';

const server = await startRedis();
const redis = await server.connect();

/** Takes the seconds off each key's time to live. A key without one stays, as it would. */
async function age(seconds: number) {
  for (const key of await redis.keys('*')) {
    const left = await redis.pTTL(key);
    if (left >= 0) await redis.pExpire(key, left - seconds * 1000);
  }
}

async function signedIn(options = {}, connection = redis) {
  const app = await startSessionApp(new RedisSessionStore(connection, options));
  const client = clientOf(app);
  await client.set('user', 'ada');
  return { app, client, id: client.cookies.get('SESSION') };
}

const test = storeContract({ name: 'Redis', createStore: () => new RedisSessionStore(redis), isOnServer: true, age });

test.before.each(() => redis.flushAll());
test.after(() => {
  redis.destroy();
  return server.stop();
});

test('a session is one hash under the prefix, with its format version, which Redis expires', async () => {
  const { id } = await signedIn({ prefix: 'shop:' });
  assert.equal(await redis.keys('*'), [`shop:${id}`]);
  const { created, ...fields } = await redis.hGetAll(`shop:${id}`);
  assert.equal(fields, { version: '1', interval: '1800', 'a:user': '["ada"]' });
  const left = await redis.ttl(`shop:${id}`);
  assert.ok(left > 1500 && left <= 1800, `${left} seconds are left`);
});

test('changeId and invalidate leave no key behind', async () => {
  const { client } = await signedIn();
  await client.change((session) => session.changeId());
  assert.equal(await redis.keys('*'), [`webmvc:session:${client.cookies.get('SESSION')}`]);
  await client.change((session) => session.invalidate());
  assert.equal(await redis.keys('*'), []);
});

test('clients of either protocol version work', async () => {
  for (const RESP of [2, 3]) {
    const connection = await server.connect({ RESP });
    const { client } = await signedIn({}, connection);
    assert.is(await client.get('user').finally(() => connection.destroy()), 'ada');
  }
});

test('a stored session of format version 1 opens', async () => {
  const fixture = readFixture('redis-v1.json');
  await redis.hSet(fixture.key, fixture.fields);
  await assertStoredSession(new RedisSessionStore(redis), fixture);
});

test('a session of a later format is a 503 that names the version, and is not overwritten', async () => {
  const { app, client, id } = await signedIn();
  await redis.hSet(`webmvc:session:${id}`, 'version', '2');
  assert.is((await client.set('user', 'grace')).status, 503);
  assert.match(app.log.errors[0].error.cause.message, /format version 2/);
  assert.is(await redis.hGet(`webmvc:session:${id}`, 'a:user'), '["ada"]');
});

test('a Redis that does not answer is a 503 after the timeout', async () => {
  const { client } = await signedIn();
  const impatient = await startSessionApp(new RedisSessionStore(redis, { timeout: 50 }));
  server.signal('SIGSTOP');
  const response = await client.copy(impatient).set('user', 'grace');
  server.signal('SIGCONT');
  assert.is(response.status, 503);
  assert.match(impatient.log.errors[0].error.cause.message, /50 ms/);
  assert.is(await client.get('user'), 'ada');
});

test('a client that was never connected is a 503 that says so', async () => {
  const { app, id } = await signedIn({}, createClient({ url: server.url }));
  assert.is(id, undefined);
  assert.match(app.log.errors[0].error.cause.message, /not connected/);
});

test.run();
