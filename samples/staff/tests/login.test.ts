import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../domain/account.js';
import { BROWSER, signedIn, visit, ZOE } from './support.js';

const mayEdit = async (mvc) => (await mvc.get('/admin/employees/new')).status === 200;

async function attemptedChanges(mvc) {
  const before = (await mvc.get('/')).model.results;
  const answers = [
    await mvc.post('/admin/employees', { form: ZOE }),
    await mvc.post('/admin/employees/1', { form: { ...ZOE, _method: 'PUT' } }),
    await mvc.post('/admin/employees/1', { form: { _method: 'DELETE' } }),
  ];
  assert.equal((await mvc.get('/')).model.results, before);
  return answers.map(({ viewName, status }) => `${viewName} ${status}`);
}

test('a visitor is sent to sign in, and then back', async () => {
  const { mvc } = visit();
  const asked = await mvc.get('/admin/employees/1', { headers: BROWSER, followRedirects: true });
  assert.is(asked.viewName, 'login');
  assert.is((await mvc.post('/login', { form: DEMO_LOGIN })).redirectedUrl, '/admin/employees/1');
});

test('a visitor can change nothing', async () => {
  assert.equal(await attemptedChanges(visit().mvc), Array(3).fill('error 401'));
});

test('a viewer can change nothing, and is offered no way to', async () => {
  const { mvc } = visit();
  await mvc.post('/login', { form: { ...DEMO_LOGIN, username: 'viewer' } });
  assert.equal(await attemptedChanges(mvc), Array(3).fill('error 403'));
  for (const path of ['/', '/employees/1']) {
    const { text } = await mvc.get(path);
    assert.match(text, 'Sign out');
    assert.not.match(text, '/admin/');
  }
});

test('a wrong password and an unknown user get the same answer, and ten of them a 429', async () => {
  const { mvc } = visit();
  const guess = (username) => mvc.post('/login', { form: { username, password: 'guess' }, followRedirects: true });
  for (const username of ['nobody', ...Array(10).fill('admin')])
    assert.match((await guess(username)).text, 'The username or the password is wrong.');
  const { status, text } = await guess('admin');
  assert.is(status, 429);
  assert.match(text, 'Too many attempts');
  assert.not.ok(await mayEdit(mvc));
});

test('signing out ends the login, and says so', async () => {
  const { mvc } = await signedIn();
  assert.ok(await mayEdit(mvc));
  assert.match((await mvc.post('/logout', { followRedirects: true })).text, 'You have signed out.');
  assert.not.ok(await mayEdit(mvc));
});

test('ADMIN_PASSWORD replaces the demo logins and their hint', async () => {
  const password = 'a password for this test';
  assert.match((await visit().mvc.get('/login')).text, DEMO_LOGIN.password);
  const { mvc } = visit({ env: { ADMIN_PASSWORD: password } });
  assert.not.match((await mvc.get('/login')).text, DEMO_LOGIN.password);
  for (const username of ['admin', 'editor', 'viewer'])
    assert.is((await mvc.post('/login', { form: { ...DEMO_LOGIN, username } })).redirectedUrl, '/login?error');
  await mvc.post('/login', { form: { username: 'admin', password } });
  assert.ok(await mayEdit(mvc));
});

test.run();
