import { sign } from 'hono/jwt';
import { createApp } from 'hono-webmvc';
import { PasswordEncoder, ScryptPasswordEncoder } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { examplesOf } from '../support/manual.js';
import { HTML, signIn } from './secured-app.js';

const { load } = examplesOf(['security.md', 'authentication.md']);
const { AppInitializer } = await load('app.ts');

test("the manual's first app signs a user in", async () => {
  const overrides = [[PasswordEncoder, new ScryptPasswordEncoder({ cost: 16, parallelization: 1 })]];
  const app = createApp([AppInitializer, (await load('security.ts')).SecurityInitializer], { overrides });
  await app.start();
  await app.getBean((await load('accounts.ts')).Accounts).register('ada', 'secret', []);
  const mvc = new MockMvc(app, { followRedirects: true });
  assert.is((await mvc.get('/profile', HTML)).path, '/login');
  assert.is((await signIn(mvc)).text, 'Hello, ada');
  assert.is((await mvc.get('/admin')).status, 403);
});

test("the manual's bearer token is taken, unless it is forged, unsigned, expired or everlasting", async () => {
  const JWT_SECRET = 's'.repeat(32);
  const app = createApp([AppInitializer, (await load('tokens.ts')).TokenSecurity], { env: { JWT_SECRET } });
  const get = (path, token) => new MockMvc(app).get(path, { headers: { authorization: `Bearer ${token}` } });
  const claims = { sub: 'ada', exp: Math.floor(Date.now() / 1000) + 600 };
  const token = await sign(claims, JWT_SECRET);
  assert.equal([(await get('/profile', token)).text, (await get('/admin', token)).status], ['Hello, ada', 403]);
  const refused = [
    await sign(claims, 'another secret'),
    await sign({ ...claims, exp: 1 }, JWT_SECRET),
    await sign({ sub: 'ada' }, JWT_SECRET),
    `${Buffer.from('{"alg":"none","typ":"JWT"}').toString('base64url')}.${token.split('.')[1]}.`,
    'nonsense',
  ];
  for (const given of refused) {
    const { status, headers } = await get('/profile', given);
    assert.equal([status, headers.get('www-authenticate')], [401, 'Bearer']);
  }
});

test.run();
