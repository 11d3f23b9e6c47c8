import fc from 'fast-check';
import { GetMapping, HttpSession, MemorySessionStore, RestController } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { clientOf, startSessionApp } from './session-app.js';
import { storeContract } from './store-contract.js';

@RestController()
class StartController {
  @GetMapping('/start', HttpSession)
  start(session) {
    session.setAttribute('visits', 1);
    return 'started';
  }
}

const test = storeContract({ name: 'memory', createStore: () => new MemorySessionStore(), isOnServer: true });

test('15,000 requests that each start a session keep within the bound, and sign nobody out', () =>
  withClock(async () => {
    const store = new MemorySessionStore();
    const app = await startSessionApp(store, { web: [StartController] });
    const user = clientOf(app);
    await user.set('user', 'ada');
    await user.get('user');
    const request = new Request('http://localhost/start');
    let [cookies, largest] = [0, 0];
    for (let count = 0; count < 15_000; count++) {
      if ((await app.fetch(request)).headers.has('set-cookie')) cookies++;
      largest = Math.max(largest, store.size);
    }
    assert.is(cookies, 15_000);
    assert.is(largest, 10_000);
    assert.is(await user.get('user'), 'ada');
  }));

test('a full store drops the session that has been unused for longest', async () => {
  const app = await startSessionApp(new MemorySessionStore({ maxSessions: 3 }));
  const clients = [0, 1, 2, 3].map(() => clientOf(app));
  for (const index of [0, 1, 2, 0, 3]) {
    await clients[index].set('index', index);
    await clients[index].get('index');
  }
  assert.equal(await Promise.all(clients.map((client) => client.get('index'))), [0, undefined, 2, 3]);
});

test('expired sessions are freed although nobody asks for them', () =>
  withClock(async (advance) => {
    const store = new MemorySessionStore();
    const app = await startSessionApp(store, { web: [StartController] });
    for (let count = 0; count < 50; count++) await app.request('/start');
    advance(31 * 60);
    await app.request('/start');
    assert.is(store.size, 1);
  }));

const MAX_BYTES = 1_000_000;

/** A store of 1 MB with 50 returning users, and a check that they are all still there. */
async function populated() {
  const store = new MemorySessionStore({ maxBytes: MAX_BYTES });
  const app = await startSessionApp(store);
  const users = Array.from({ length: 50 }, () => clientOf(app));
  for (const user of users) await user.set('user', 'ada').then(() => user.get('user'));
  const assertUsersStay = async () => {
    for (const user of users) assert.is(await user.get('user'), 'ada');
  };
  return { store, app, assertUsersStay };
}

const FLOODS = {
  'large values': (client) => client.set('bulk', 'x'.repeat(50_000)),
  'wide characters': (client) => client.set('bulk', '大'.repeat(25_000)),
  'long names': (client) => client.set('x'.repeat(50_000), 1),
  'many attributes': (client) =>
    client.change((session) => {
      for (let count = 0; count < 420; count++) session.setAttribute(String(count), 1);
    }),
  'large values, and come back': (client) => client.set('bulk', 'x'.repeat(50_000)).then(() => client.get('bulk')),
  'large values once they are back': (client) => client.set('a', 1).then(() => client.set('b', 'x'.repeat(50_000))),
};

for (const [what, flood] of Object.entries(FLOODS)) {
  test(`clients that store ${what} stay within maxBytes, and push out nobody else`, async () => {
    const { store, app, assertUsersStay } = await populated();
    const newcomer = clientOf(app);
    await newcomer.set('user', 'grace');
    for (let count = 0; count < 30; count++) await flood(clientOf(app));
    assert.ok(store.size > 55 && store.size <= 51 + MAX_BYTES / 50_000, `it holds ${store.size}`);
    assert.is(await newcomer.get('user'), 'grace');
    await assertUsersStay();
    assert.equal(app.log.errors, []);
  });
}

test("a newcomer's bulk does not push out even a larger session of a returning user", async () => {
  const { app } = await populated();
  const user = clientOf(app);
  await user.set('draft', 'x'.repeat(600_000));
  await user.get('draft');
  for (let count = 0; count < 5; count++) assert.ok((await clientOf(app).set('bulk', 'x'.repeat(200_000))).ok);
  assert.is((await clientOf(app).set('bulk', 'x'.repeat(500_000))).status, 503);
  assert.is((await user.get('draft')).length, 600_000);
});

test('a session that grows without end is refused in time, and keeps what it had', async () => {
  const { app, assertUsersStay } = await populated();
  const client = clientOf(app);
  const statuses = [];
  for (let count = 0; count < 9; count++) statuses.push((await client.set(`n${count}`, 'x'.repeat(100_000))).status);
  assert.equal(statuses, [...Array(7).fill(200), 503, 503]);
  assert.match(app.log.errors[0].error.cause.message, /no room.*maxBytes/);
  assert.is(await client.read((session) => session.getAttributeNames().length), 7);
  await assertUsersStay();
});

test('whatever is saved, loaded and deleted, the store holds what it counts, within both bounds', () => {
  const step = fc.record({ id: fc.nat(30).map(String), action: fc.nat(3), length: fc.nat(40_000) });
  const holds = (steps) => {
    const store = new MemorySessionStore({ maxSessions: 12, maxBytes: 200_000 });
    for (const { id, action, length } of steps) {
      const attributes = new Map([['a', 'x'.repeat(length)]]);
      const update = { id, creationTime: 0, maxInactiveInterval: 60, attributes, changes: attributes };
      if (action === 0) store.load(id);
      else if (action === 1) store.delete(id);
      else store.save({ ...update, storedId: store.load(id)?.id });
      if (action > 1) assert.is(store.load(id).attributes.get('a').length, length);
    }
    const kept = Array.from({ length: 31 }, (_, id) => store.load(String(id))).filter(Boolean);
    const bytes = kept.reduce((sum, { attributes }) => sum + attributes.get('a').length, 0);
    for (const { id } of kept) store.delete(id);
    return store.size === 0 && kept.length <= 12 && bytes <= 200_000;
  };
  fc.assert(fc.property(fc.array(step, { minLength: 40, maxLength: 80 }), holds), { seed: 1, numRuns: 20 });
});

test('a bound below one is refused', () => {
  for (const maxSessions of [0, -1, Number.NaN])
    assert.throws(() => new MemorySessionStore({ maxSessions }), /maxSessions/);
  assert.throws(() => new MemorySessionStore({ maxBytes: 64 }), /maxBytes/);
});

test.run();
