import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, GetMapping, HttpSession, MemorySessionStore, PostMapping } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith } from '../support/files.js';
import { gate } from '../support/waiting.js';
import { clientOf, startSessionApp } from './session-app.js';

@Controller()
class LoginController {
  @PostMapping('/login', HttpSession)
  login(session) {
    session.setAttribute('user', 'grace');
    return 'redirect:/home';
  }

  @GetMapping(['/home', '/sorry'])
  page() {}
}

const root = folderWith({
  'views/home.eta': 'Hello, <%= session.user %>',
  'views/sorry.eta': 'Sorry<%= session.user %>',
});

/** A signed-in client. Each call of the store first goes through the function of its name in `before`. */
async function start(parts = {}) {
  const memory = new MemorySessionStore();
  const before = {};
  const method = (name) => (argument) =>
    before[name] ? before[name]().then(() => memory[name](argument)) : memory[name](argument);
  const store = { load: method('load'), save: method('save'), delete: method('delete') };
  const app = await startSessionApp(store, { web: [LoginController], root, ...parts });
  const client = clientOf(app);
  await client.set('user', 'ada');
  return { app, client, before };
}

const FAILURES = {
  rejects: () => Promise.reject(new Error('the store is down')),
  throws: () => {
    throw new Error('the store is down');
  },
};

async function assertUnavailable(app, response: Response) {
  assert.is(response.status, 503);
  assert.equal([response.headers.get('set-cookie'), response.headers.get('location')], [null, null]);
  assert.not.match(await response.text(), 'the store is down');
  assert.equal(
    app.log.errors.map(({ error }) => error.cause.message),
    ['the store is down'],
  );
}

test('a redirect waits for a slow store, so its target sees the change', async () => {
  const { client, before } = await start();
  const [saving, saved] = [gate(), gate()];
  before.save = () => {
    saving.open();
    return saved.opened;
  };
  const response = client.post('/login');
  await saving.opened;
  assert.is(await Promise.race([response, nextTurn('still waiting')]), 'still waiting');
  saved.open();
  assert.is(await client.text((await response).headers.get('location')), 'Hello, grace');
});

for (const [how, failure] of Object.entries(FAILURES)) {
  test(`a load that ${how} is a 503, and no logout`, async () => {
    const { app, client, before } = await start();
    before.load = failure;
    await assertUnavailable(app, await client.request('/home'));
    before.load = undefined;
    assert.is(await client.text('/home'), 'Hello, ada');
  });

  test(`a save that ${how} turns the redirect into a 503, behind a middleware too`, async () => {
    for (const filters of [[], [(_, next) => next()]]) {
      const { app, client, before } = await start({ filters });
      before.save = failure;
      await assertUnavailable(app, await client.post('/login'));
    }
  });

  test(`a delete that ${how} does not pass for a logout`, async () => {
    const { app, client, before } = await start();
    before.delete = failure;
    await assertUnavailable(app, await client.change((session) => session.invalidate()));
  });

  test(`the error page is shown although the load ${how}`, async () => {
    const { client, before } = await start({ onStartup: (context) => context.addErrorPage(503, '/sorry') });
    before.load = failure;
    const response = await client.request('/home');
    assert.equal([response.status, await response.text()], [503, 'Sorry']);
  });
}

test('a request that does not use the session is served while the store is down', async () => {
  const { client, before } = await start();
  before.load = FAILURES.rejects;
  assert.is((await client.handle(() => {})).status, 200);
});

test.run();
