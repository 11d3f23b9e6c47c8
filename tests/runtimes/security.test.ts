import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';
import { RUNTIMES, serveOn } from './runtimes.js';

const APP = 'tests/support/secured-anywhere.ts';
const STORED = JSON.parse(readFileSync(join(PROJECT, 'tests/fixtures/security/hashes.json')));
const CHEAP = STORED[1];

const worker = await bundleForWorkerd(join(PROJECT, APP), { external: ['node:*'] });
const servers = { workerd: await startWorkerd(worker, {}, { flags: ['nodejs_compat'] }) };
for (const [name, runtime] of Object.entries(RUNTIMES)) servers[name] = await serveOn(runtime, APP);

const get = ({ url }, path, headers = {}) => fetch(url + path, { headers, redirect: 'manual' });
const post = ({ url }, path, form, headers = {}) =>
  fetch(url + path, { method: 'POST', headers, body: new URLSearchParams(form), redirect: 'manual' });
const textOf = async (response) => (await response).text();
const cookiesOf = (response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
const basic = (name, password) => ({ authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}` });
const statusesOf = async (responses) => (await Promise.all(responses)).map(({ status }) => status);

for (const [name, server] of Object.entries(servers)) {
  test(`${name}: a hash made here verifies on every runtime, and so does the login that a session holds`, async () => {
    const text = 'pässword 密码';
    const hash = await textOf(post(server, '/open/encode', { text }));
    for (const other of Object.values(servers)) await post(other, '/open/users', { name: 'zoë', role: 'USER', hash });
    const cookie = cookiesOf(await post(server, '/login', { username: 'zoë', password: text }));
    for (const [otherName, other] of Object.entries(servers)) {
      assert.is(await textOf(post(other, '/open/matches', { text, hash })), 'true', otherName);
      assert.equal(await (await get(other, '/me', { cookie })).json(), { name: 'zoë', roles: ['USER'] }, otherName);
    }
    assert.is(await textOf(post(server, '/open/matches', { text: 'another', hash })), 'false');
    for (const stored of STORED) assert.is(await textOf(post(server, '/open/matches', stored)), 'true');
  });

  test(`${name}: a refused page leads through the form and back, and the logout clears the cookie`, async () => {
    await post(server, '/open/users', { name: 'ada', role: 'ADMIN', hash: CHEAP.hash });
    const refused = await get(server, '/vault?x=1', { accept: 'text/html' });
    assert.is(refused.headers.get('location'), '/login');
    assert.match(await textOf(get(server, '/login')), 'name="password"');
    const form = { username: 'ada', password: CHEAP.text };
    assert.is((await post(server, '/login', form, { origin: 'https://evil.example' })).status, 403);
    const signedIn = await post(server, '/login', form, { cookie: cookiesOf(refused), origin: server.url });
    assert.is(signedIn.headers.get('location'), '/vault?x=1');
    assert.is(await textOf(get(server, '/vault', { cookie: cookiesOf(signedIn) })), 'gold');
    assert.is(cookiesOf(await post(server, '/logout', {}, { cookie: cookiesOf(signedIn) })), 'SESSION=');
  });

  test(`${name}: parallel requests keep their own principals, and parallel guesses stop at ten`, async () => {
    await post(server, '/open/users', { name: 'bob', role: 'USER', hash: CHEAP.hash });
    const names = Array.from({ length: 30 }, (_, index) => (index % 2 ? 'ada' : 'bob'));
    assert.equal(
      await statusesOf(names.map((user) => get(server, '/vault', basic(user, CHEAP.text)))),
      names.map((user) => (user === 'ada' ? 200 : 403)),
    );
    assert.is(await textOf(get(server, '/open/job')), 'gold');
    const guesses = await statusesOf(names.map((_, index) => get(server, '/me', basic('bob', `guess ${index}`))));
    assert.equal(guesses.sort(), [...Array(10).fill(401), ...Array(20).fill(429)]);
    assert.not.match(server.output(), /error|warn/i);
  });
}

test.after(() => Promise.all(Object.values(servers).map((server) => server.stop())));

test.run();
