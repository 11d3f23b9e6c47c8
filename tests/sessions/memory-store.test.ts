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

test('a bound below one is refused', () => {
  for (const maxSessions of [0, -1, Number.NaN])
    assert.throws(() => new MemorySessionStore({ maxSessions }), /maxSessions/);
});

test.run();
