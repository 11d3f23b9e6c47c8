import { RedisSessionStore } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { clientOf, startSessionApp } from '../sessions/session-app.js';
import { storeContract } from '../sessions/store-contract.js';
import { assertStoredSession, readFixture } from '../sessions/stored-formats.js';
import { eventually } from '../support/waiting.js';
import { startRedisCluster } from './redis-server.js';

const servers = await startRedisCluster();
const cluster = (await servers.connect()).setMaxListeners(0);
const keysByNode = () => Promise.all(servers.nodes.map(({ client }) => client.keys('*')));

async function age(seconds: number) {
  for (const key of (await keysByNode()).flat()) await cluster.pExpire(key, (await cluster.pTTL(key)) - seconds * 1000);
}

const createStore = () => new RedisSessionStore(cluster);
const test = storeContract({ name: 'Redis Cluster', createStore, isOnServer: true, age });

test.before.each(() => Promise.all(servers.nodes.map(({ client }) => client.flushAll())));
test.after(() => {
  cluster.destroy();
  return servers.stop();
});

const signIn = (session) => {
  session.changeId();
  session.setAttribute('user', 'ada');
};

/**
 * A visitor with a cart, on an app whose store sends its nth command from now on through `interfere`.
 * A login sends five: it loads the session, and then reads, copies, deletes and tidies.
 */
async function visitorWith(nth: number, interfere, parts = {}) {
  let left = 0;
  const send = (...command) => (--left === 0 ? interfere(() => cluster.eval(...command)) : cluster.eval(...command));
  const app = await startSessionApp(new RedisSessionStore({ eval: send }, { timeout: 1500 }), parts);
  const client = clientOf(app);
  await client.set('cart', ['tea']);
  left = nth;
  return { client, earlier: client.copy(await startSessionApp(createStore())) };
}

test('sessions are spread over all nodes, before and after changeId, and leave nothing behind', async () => {
  const app = await startSessionApp(createStore());
  const clients = Array.from({ length: 60 }, () => clientOf(app));
  for (const action of [(session) => session.setAttribute('cart', ['tea']), signIn]) {
    for (const client of clients) assert.is((await client.change(action)).status, 200);
    const keys = await keysByNode();
    assert.ok(keys.every(({ length }) => length > 0));
    assert.equal(keys.flat().sort(), clients.map(({ cookies }) => `webmvc:session:${cookies.get('SESSION')}`).sort());
  }
  const fields = await cluster.hKeys(`webmvc:session:${clients[0].cookies.get('SESSION')}`);
  assert.equal(fields.sort(), ['a:cart', 'a:user', 'created', 'interval', 'version']);
  for (const client of clients) assert.equal(await client.get('cart'), ['tea']);
});

test('a stored session of format version 1 opens, and can change its id', async () => {
  const fixture = readFixture('redis-v1.json');
  await cluster.hSet(fixture.key, fixture.fields);
  await assertStoredSession(createStore(), fixture);
  await cluster.hSet(fixture.key, fixture.fields);
  const client = clientOf(await startSessionApp(createStore()), new Map([['SESSION', fixture.cookie]]));
  await client.change((session) => session.changeId());
  assert.equal({ ...(await cluster.hGetAll(`webmvc:session:${client.cookies.get('SESSION')}`)) }, fixture.fields);
});

const signalAll = (name) => servers.nodes.map(({ signal }) => signal(name));

const FAULTS = {
  'hangs, and runs the command later': (send) => signalAll('SIGSTOP') && send(),
  'loses the command': () => Promise.reject(new Error('Socket closed')),
  'loses the answer': (send) => send().then(() => Promise.reject(new Error('Socket closed'))),
};

for (const [fault, interfere] of Object.entries(FAULTS)) {
  test(`the client keeps its session at whichever step of a login Redis ${fault}`, async () => {
    const statuses = [];
    for (const step of [1, 2, 3, 4, 5]) {
      const { client, earlier } = await visitorWith(step, interfere);
      const { status } = await client.change(signIn).finally(() => signalAll('SIGCONT'));
      await keysByNode();
      statuses.push(status);
      assert.equal([await client.get('cart'), await client.get('user')], [['tea'], status === 200 ? 'ada' : undefined]);
      assert.is(await earlier.get('user'), undefined);
      if (status === 200) await eventually(async () => !(await earlier.get('cart')), 'the old id to end');
    }
    assert.equal(statuses, [503, 503, 503, 200, 200]);
  });
}

test('a logout in the middle of a change of id stands', async () => {
  const { client, earlier } = await visitorWith(4, (send) =>
    earlier.change((session) => session.invalidate()).then(send),
  );
  assert.equal((await client.change(signIn)).headers.getSetCookie(), []);
  assert.equal((await keysByNode()).flat(), []);
});

test('what another request writes in the middle of a change of id is kept', async () => {
  const write = (session) => {
    session.removeAttribute('cart');
    session.setAttribute('theme', 'dark');
    session.setAttribute('user', 'eve');
  };
  const { client, earlier } = await visitorWith(4, (send) => earlier.change(write).then(send));
  await client.change(signIn);
  assert.equal(
    [await client.get('cart'), await client.get('theme'), await client.get('user')],
    [undefined, 'dark', 'ada'],
  );
});

test('the client gets its new id although a later save of the same request fails', async () => {
  const stamping = {
    async doFilter(request, _response, chain) {
      await chain.doFilter();
      const session = await request.getSession();
      if (session.getAttribute('user')) session.setAttribute('stamped', true);
    },
  };
  const { client } = await visitorWith(6, FAULTS['loses the command'], { filters: [stamping, (_, next) => next()] });
  assert.is((await client.change(signIn)).status, 503);
  assert.equal(await client.get('cart'), ['tea']);
});

test.run();
