import { Bean, Configuration, ForwardedHeaderFilter } from 'hono-webmvc';
import { LoginAttempts, MemoryLoginAttempts } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { checkLoginAttempts } from './attempts-contract.js';
import { ADA, basic, securedApp, signIn, usualRules } from './secured-app.js';

const times = (count: number, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));
const countOf = (answers, status: number) => answers.filter((answer) => answer.status === status).length;
const proxied = () => securedApp(usualRules, { filters: [new ForwardedHeaderFilter()] });
const from = (app, address = '192.0.2.1') => new MockMvc(app, { headers: { 'x-forwarded-for': address } });

checkLoginAttempts(test, (options) => new MemoryLoginAttempts(options));

test('Basic takes UTF-8 and colons in a password, starts no session, and takes a malformed header for none', async () => {
  const app = securedApp(usualRules);
  app.users.set('zoë', { name: 'zoë', roles: [], password: 'hash-of-a:密:c' });
  const mvc = new MockMvc(app);
  const answer = await mvc.get('/x', basic('zoë', 'a:密:c'));
  assert.equal([answer.status, answer.headers.getSetCookie()], [200, []]);
  for (const authorization of ['Basic', 'Basic !!!', 'Basic A', 'Basic YWRh', 'Basic /w==', 'Basic Og==', 'Bearer x'])
    assert.is((await mvc.get('/x', { headers: { authorization } })).status, 401, authorization);
});

test('a Basic password that was right is not hashed again, until it or the hash changes, or time passes', () =>
  withClock(async (advance) => {
    const app = securedApp(usualRules);
    const statusWith = async (password) => (await new MockMvc(app).get('/x', basic('ada', password))).status;
    assert.equal([await statusWith('secret'), await statusWith('secret'), app.encoder.work], [200, 200, 1]);
    assert.is(await statusWith('wrong'), 401);
    advance(301);
    assert.equal([await statusWith('secret'), app.encoder.work], [200, 3]);
    app.users.set('ada', { ...ADA, password: 'hash-of-new' });
    assert.is(await statusWith('secret'), 401);
  }));

test('ten failures, by form or Basic and in any spelling, block that name at that address for the rest of 15 minutes', () =>
  withClock(async (advance) => {
    const app = proxied();
    const mvc = from(app);
    assert.is((await mvc.get('/x', basic('ada', 'secret'))).status, 200);
    for (const name of ['ada', 'ADA', 'Adá', 'ａｄａ', ' ada']) {
      assert.is((await signIn(mvc, name, 'wrong')).status, 302);
      assert.is((await mvc.get('/x', basic(name, 'wrong'))).status, 401);
      advance(60);
    }
    const { work } = app.encoder;
    for (const { status, headers } of [await signIn(mvc), await mvc.get('/x', basic('ada', 'secret'))])
      assert.equal([status, headers.get('retry-after')], [429, '600']);
    assert.is(app.encoder.work, work);
    assert.is((await signIn(from(app), 'bob')).redirectedUrl, '/');
    assert.is((await signIn(from(app, '192.0.2.2'))).redirectedUrl, '/');
    advance(600);
    assert.is((await signIn(mvc)).redirectedUrl, '/');
  }));

test('an unknown name is blocked alike, and a right password does not wipe the failures before it', async () => {
  const mvc = from(proxied());
  assert.is(countOf(await times(11, () => signIn(mvc, 'nobody')), 429), 1);
  await times(9, () => signIn(mvc, 'ada', 'wrong'));
  assert.is((await signIn(mvc)).redirectedUrl, '/');
  assert.is(countOf(await times(2, () => signIn(mvc, 'ada', 'wrong')), 429), 1);
});

test('parallel guesses cannot overshoot, and parallel requests with the right password are not taken for guesses', async () => {
  const app = securedApp(usualRules);
  const mvc = new MockMvc(app);
  assert.is(countOf(await times(40, () => mvc.get('/x', basic('bob', 'secret'))), 200), 40);
  app.encoder.work = 0;
  const answers = await times(40, (index) => mvc.get('/x', basic('ada', `guess ${index}`)));
  assert.equal([countOf(answers, 401), countOf(answers, 429), app.encoder.work], [10, 30, 10]);
});

test('only so many logins wait for a store that hangs, and the others get 503', async () => {
  const app = securedApp(usualRules);
  const { find } = app.store;
  const gate = { open() {} };
  const opened = new Promise((resolve) => Object.assign(gate, { open: resolve }));
  app.store.find = (name) => opened.then(() => find(name));
  await app.start();
  const pending = Array.from({ length: 255 }, () =>
    app.fetch(new Request('http://localhost/x', basic('ada', 'secret'))),
  );
  const turnedAway = await Promise.race(pending);
  assert.equal([turnedAway.status, turnedAway.headers.get('retry-after')], [503, '5']);
  gate.open();
  assert.is(countOf(await Promise.all(pending), 200), 251);
});

test("a user store's failure is not counted, and a counter that is down admits nobody", async () => {
  const app = securedApp(usualRules);
  const { find } = app.store;
  app.store.find = () => Promise.reject(new Error('down'));
  assert.is(countOf(await times(12, () => signIn(new MockMvc(app))), 503), 12);
  app.store.find = find;
  assert.is((await signIn(new MockMvc(app))).redirectedUrl, '/');

  @Configuration()
  class Down {
    @Bean(LoginAttempts)
    attempts() {
      return { begin: () => Promise.reject(new Error('down')), forgive() {} };
    }
  }
  assert.is((await signIn(new MockMvc(securedApp(usualRules, { rootConfig: [Down] })))).status, 503);
});

test('a counter that is declared by its class replaces the default too', async () => {
  @Configuration()
  class Strict {
    @Bean(MemoryLoginAttempts)
    attempts() {
      return new MemoryLoginAttempts({ maxFailures: 1 });
    }
  }
  const mvc = new MockMvc(securedApp(usualRules, { rootConfig: [Strict] }));
  await signIn(mvc, 'ada', 'wrong');
  assert.is((await signIn(mvc)).status, 429);
});

test('a flood of other names is forgotten, and lifts no block', () => {
  const attempts = new MemoryLoginAttempts({ maxEntries: 20, maxFailures: 2 });
  for (const key of ['blocked', 'blocked', 'early']) attempts.begin(key);
  for (let index = 0; index < 500; index++) attempts.begin(`flood ${index}`);
  assert.ok(attempts.begin('blocked') > 0);
  assert.equal([attempts.begin('early'), attempts.begin('early')], [0, 0]);
});

test.run();
