import { CookieSessionStore } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { folderWith } from '../support/files.js';
import { clientOf, KEY, startSessionApp } from './session-app.js';
import { storeContract } from './store-contract.js';
import { assertStoredSession, readFixture } from './stored-formats.js';

const NEW_KEY = 'another sample key, which guards nothing either';

const appWith = (...keys: string[]) => startSessionApp(new CookieSessionStore({ keys }));

async function signedIn() {
  const app = await appWith(KEY);
  const client = clientOf(app);
  await client.set('user', 'ada lovelace');
  return { app, client, cookie: client.cookies.get('SESSION') };
}

const test = storeContract({
  name: 'cookie',
  createStore: () => new CookieSessionStore({ keys: [KEY] }),
  isOnServer: false,
});

test('the cookie shows its format version and nothing of its content', async () => {
  const { cookie } = await signedIn();
  assert.match(cookie, /^1\.[\w-]+$/);
  assert.not.match(Buffer.from(cookie.slice(2), 'base64url').toString('latin1'), /lovelace|user/);
});

test('a cookie with any character changed, or cut short, is no session', async () => {
  const { app, cookie } = await signedIn();
  const changed = [...cookie].map((own, at) => cookie.slice(0, at) + (own === '2' ? '3' : '2') + cookie.slice(at + 1));
  for (const value of [...changed, cookie.slice(0, -1), cookie.slice(2), `${cookie}A`]) {
    assert.is(await clientOf(app, new Map([['SESSION', value]])).get('user'), undefined, value);
  }
  assert.equal(app.log.errors, []);
});

test('a session under an old key is read, and moves to the first key', async () => {
  const { client } = await signedIn();
  const [rotating, rotated] = [await appWith(NEW_KEY, KEY), await appWith(NEW_KEY)];
  assert.is(await client.copy(rotated).get('user'), undefined);
  const returning = client.copy(rotating);
  assert.is(await returning.get('user'), 'ada lovelace');
  assert.is(await returning.copy(rotated).get('user'), 'ada lovelace');
});

test('reading sends the cookie again only after a tenth of the timeout', () =>
  withClock(async (advance) => {
    const { client, cookie } = await signedIn();
    advance(179);
    await client.get('user');
    assert.is(client.cookies.get('SESSION'), cookie);
    advance(2);
    await client.get('user');
    assert.is.not(client.cookies.get('SESSION'), cookie);
  }));

test('a session past 4 KB is an error that names the size, and the earlier session stays', async () => {
  const { app, client } = await signedIn();
  assert.is((await client.set('essay', 'x'.repeat(2800))).status, 200);
  const response = await client.set('essay', 'y'.repeat(3100));
  assert.is(response.status, 500);
  assert.is(app.log.errors.length, 1);
  assert.match(app.log.errors[0].error.message, /SESSION takes 4\d{3} bytes.*4096/);
  assert.is(await client.get('essay'), 'x'.repeat(2800));
});

test('of two overlapping writes only the later response counts', async () => {
  const { client } = await signedIn();
  const finish = await client.hold((session) => session.setAttribute('slow', 1));
  await client.set('quick', 2);
  await finish();
  assert.equal([await client.get('slow'), await client.get('quick')], [1, undefined]);
});

test('a copy of the cookie outlives a logout', async () => {
  const { client } = await signedIn();
  const copy = client.copy();
  await client.change((session) => session.invalidate());
  assert.is(await copy.get('user'), 'ada lovelace');
});

test('keys that are missing or short are refused, without being printed', () => {
  for (const keys of [[], ['hunter2'], [KEY, undefined], KEY, undefined]) {
    assert.throws(
      () => new CookieSessionStore({ keys }),
      ({ message }) => /32 characters/.test(message) && !/hunter2|sample/.test(message),
    );
  }
});

test('a cookie of format version 1 opens', () => {
  const fixture = readFixture('cookie-v1.json');
  return assertStoredSession(new CookieSessionStore({ keys: [fixture.key] }), fixture);
});

test('a response that renews the cookie is not offered to shared caches', () =>
  withClock(async (advance) => {
    const login = { preHandle: async (request) => Boolean(await request.getSession()) };
    const hooks = {
      addInterceptors: (registry) => void registry.addInterceptor(login),
      addResourceHandlers: (registry) =>
        void registry
          .addResourceHandler('/*.css')
          .addResourceLocations('public')
          .setCacheControl('public, max-age=600'),
    };
    const root = folderWith({ 'public/site.css': '' });
    const client = clientOf(await startSessionApp(new CookieSessionStore({ keys: [KEY] }), { root, hooks }));
    await client.set('user', 'ada');
    assert.is((await client.request('/site.css')).headers.get('cache-control'), 'public, max-age=600');
    advance(600);
    const { headers } = await client.request('/site.css');
    assert.ok(headers.has('set-cookie'));
    assert.match(headers.get('cache-control'), 'private');
    assert.not.match(headers.get('cache-control'), 'public');
  }));

test.run();
