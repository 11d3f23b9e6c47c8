import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../services/login-service.js';
import { signedIn, visit, ZOE } from './support.js';

const isSignedIn = async (mvc) => (await mvc.get('/admin/employees/new')).status === 200;

test('a visitor is sent to sign in, and then back', async () => {
  const { mvc } = visit();
  const asked = await mvc.get('/admin/employees/1', { followRedirects: true });
  assert.is(asked.viewName, 'login');
  assert.is((await mvc.post(asked.path, { form: DEMO_LOGIN })).redirectedUrl, '/admin/employees/1');
});

test('a visitor can change nothing', async () => {
  const { mvc } = visit();
  const before = (await mvc.get('/')).model.results;
  assert.is((await mvc.post('/admin/employees', { form: ZOE })).redirectedUrl, '/login');
  for (const _method of ['PUT', 'DELETE']) {
    assert.is((await mvc.post('/admin/employees/1', { form: { ...ZOE, _method } })).redirectedUrl, '/login');
  }
  assert.equal((await mvc.get('/')).model.results, before);
});

test('a wrong password and an unknown user get the same answer, without the password in it', async () => {
  const { mvc } = visit();
  for (const username of ['admin', 'nobody']) {
    const { status, bindingErrors, text } = await mvc.post('/login', { form: { username, password: 'guess-1' } });
    assert.equal([status, bindingErrors.map(({ code }) => code)], [422, ['login.refused']]);
    assert.not.match(text, 'guess-1');
  }
  assert.not.ok(await isSignedIn(mvc));
});

test('signing in never leads on to another site', async () => {
  const { mvc } = visit();
  for (const next of ['https://other.example', '//other.example', '/\\other.example', '/{x}']) {
    assert.is((await mvc.post('/login', { query: { next }, form: DEMO_LOGIN })).redirectedUrl, '/');
  }
});

test('neither the session id from before a login nor the one from before a logout is signed in', async () => {
  const { app, mvc } = await signedIn();
  const copyOfSession = async () => {
    const { headers } = await mvc.post('/login', { form: DEMO_LOGIN });
    const copy = new MockMvc(app, { headers: { cookie: headers.get('set-cookie').split(';')[0] } });
    assert.ok(await isSignedIn(copy));
    return copy;
  };
  const first = await copyOfSession();
  const second = await copyOfSession();
  assert.not.ok(await isSignedIn(first));
  assert.match((await mvc.post('/logout', { followRedirects: true })).text, 'You have signed out.');
  assert.not.ok(await isSignedIn(second));
});

test('ADMIN_PASSWORD replaces the demo login and its hint', async () => {
  const password = 'a password for this test';
  const { mvc } = await signedIn({ env: { ADMIN_PASSWORD: password } });
  assert.not.ok(await isSignedIn(mvc));
  assert.not.match((await mvc.get('/login')).text, DEMO_LOGIN.password);
  await mvc.post('/login', { form: { username: 'admin', password } });
  assert.ok(await isSignedIn(mvc));
});

test.run();
