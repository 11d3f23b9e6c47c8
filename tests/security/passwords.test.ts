import { readFileSync } from 'node:fs';
import { Bean, Configuration, MemorySessionStore, SessionStore } from 'hono-webmvc';
import { PasswordEncoder, ScryptPasswordEncoder } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { securedApp, securityInitializer, signedIn, usualRules } from './secured-app.js';

const fixture = (name: string) => JSON.parse(readFileSync(new URL(`../fixtures/security/${name}`, import.meta.url)));
const cheap = new ScryptPasswordEncoder({ cost: 16, parallelization: 1 });

test('the default bean makes PHC strings of the documented work', async () => {
  const app = appOf({ onStartup: (context) => securityInitializer(() => {}).onStartup(context) });
  await app.start();
  assert.match(await app.getBean(PasswordEncoder).encode('x'), /^\$scrypt\$ln=14,r=8,p=5\$[\w+/]{22}\$[\w+/]{43}$/);
});

test('each hash has its own salt, and matches its text alone', async () => {
  const [first, second] = [await cheap.encode('pässword'), await cheap.encode('pässword')];
  assert.is.not(first, second);
  assert.ok(await cheap.matches('pässword', first));
  for (const text of ['Pässword', 'pässword ', '']) assert.not(await cheap.matches(text, first));
});

test('stored hashes verify, by the work that they record', async () => {
  for (const { text, hash } of fixture('hashes.json')) assert.ok(await cheap.matches(text, hash), hash);
});

test('what is no hash, is cut short, or asks for too much work matches nothing', async () => {
  const hash = await cheap.encode('x');
  const odd = ['', 'x', hash.slice(0, -30), hash.slice(0, -2), `${hash}\n`, hash.replace(/[^$]*$/, '')];
  const costly = ['ln=40,r=8,p=1', 'ln=20,r=99,p=1', 'ln=17,r=8,p=99', 'ln=0,r=8,p=1', 'ln=16,r=1,p=1', 'ln=4,r=0,p=1'];
  for (const given of [...odd, ...costly.map((work) => hash.replace(/ln=[^$]*/, work))])
    assert.is(await cheap.matches('x', given), false, given);
  assert.throws(() => new ScryptPasswordEncoder({ cost: 1000 }), /a power of two/);
});

test('only so much hashing waits, and the rest is refused with 503', async () => {
  const results = await Promise.allSettled(Array.from({ length: 210 }, () => cheap.encode('x')));
  assert.equal(
    results.flatMap(({ reason }) => reason?.status ?? []),
    Array(8).fill(503),
  );
  assert.ok(await cheap.encode('x'));
});

test("the login's entry in the session is written as it was stored, and one of another version is nobody's", async () => {
  const { attribute, stored, user } = fixture('login-entry.json');
  const store = new MemorySessionStore();
  @Configuration()
  class Sessions {
    @Bean(SessionStore)
    store() {
      return store;
    }
  }
  const app = securedApp(usualRules, { rootConfig: [Sessions] });
  app.users.set(user.name, user);
  const id = (await signedIn(app, user.name)).cookies.get('SESSION');
  const session = store.load(id);
  assert.equal([...session.attributes], [[attribute, stored]]);
  const userIn = async (text) => {
    const attributes = new Map([[attribute, text]]);
    const cookie = `SESSION=${store.save({ ...session, id: crypto.randomUUID(), attributes, changes: attributes })}`;
    return (await new MockMvc(app, { headers: { cookie } }).get('/me')).json().user?.name;
  };
  assert.is(await userIn(stored), user.name);
  assert.is(await userIn(stored.replace('1:', '2:')), undefined);
});

test.run();
