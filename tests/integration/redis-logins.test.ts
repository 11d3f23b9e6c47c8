import { Bean, Configuration } from 'hono-webmvc';
import { LoginAttempts, RedisLoginAttempts } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkLoginAttempts } from '../security/attempts-contract.js';
import { securedApp, signIn, usualRules } from '../security/secured-app.js';
import { eventually } from '../support/waiting.js';
import { startRedis } from './redis-server.js';

const redis = await startRedis();
const clients = [await redis.connect(), await redis.connect()];
const [client] = clients;

function appOn(connection, options = {}) {
  @Configuration()
  class Shared {
    @Bean(LoginAttempts)
    attempts() {
      return new RedisLoginAttempts(connection, options);
    }
  }
  return securedApp(usualRules, { rootConfig: [Shared] });
}

test.before.each(() => client.flushAll());

checkLoginAttempts(test, (options) => new RedisLoginAttempts(client, options));

test('two servers allow ten guesses between them, and Redis learns no name', async () => {
  const visitors = clients.map((connection) => new MockMvc(appOn(connection)));
  const answers = await Promise.all(Array.from({ length: 40 }, (_, n) => signIn(visitors[n % 2], 'ada', `guess ${n}`)));
  assert.is(answers.filter(({ status }) => status === 302).length, 10);
  assert.is(answers.filter(({ status }) => status === 429).length, 30);
  assert.is((await signIn(visitors[0], 'bob')).redirectedUrl, '/');
  const keys = await client.keys('*');
  assert.match(keys.join(), /^webmvc:logins:[\w-]{43}$/);
  assert.ok((await client.ttl(keys[0])) > 800);
});

test('each failure stops counting when its own time is over', async () => {
  const attempts = new RedisLoginAttempts(client, { prefix: 'own:', maxFailures: 3 });
  const now = Number((await client.time())[0]);
  await client.rPush('own:key', [now - 5, now - 1, now + 100].map(String));
  assert.equal([await attempts.begin('key'), await attempts.begin('key')], [0, 0]);
  const wait = await attempts.begin('key');
  assert.ok(wait > 80 && wait <= 100);
});

test('while Redis is silent or gone nobody signs in, and afterwards they do', async () => {
  const mvc = new MockMvc(appOn(client, { timeout: 200 }));
  redis.signal('SIGSTOP');
  assert.is((await signIn(mvc).finally(() => redis.signal('SIGCONT'))).status, 503);
  await redis.stop();
  await eventually(() => !client.isReady);
  assert.is((await signIn(mvc)).status, 503);
  await redis.start();
  await eventually(async () => (await signIn(new MockMvc(appOn(client)))).redirectedUrl === '/');
});

test.after(async () => {
  for (const connection of clients) connection.destroy();
  await redis.stop();
});

test.run();
