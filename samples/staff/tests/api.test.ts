import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../domain/account.js';
import { signedIn, visit, ZOE } from './support.js';

test('anyone can search, and read one person', async () => {
  const { mvc } = visit();
  const { items, ...paging } = (await mvc.get('/api/employees?department=design&size=3&page=2')).json();
  assert.equal([items.length, paging], [1, { total: 4, page: 2, pageCount: 2 }]);
  assert.equal((await mvc.get(`/api/employees/${items[0].id}`)).json(), items[0]);
});

test("writes need an editor's name and password", async () => {
  const { mvc } = visit();
  const statusesFor = async (login?: string) => {
    const headers = login ? { authorization: `Basic ${btoa(login)}` } : {};
    return [
      (await mvc.put('/api/employees/1', { json: ZOE, headers })).status,
      (await mvc.delete('/api/employees/1', { headers })).status,
      (await mvc.post('/api/employees', { json: ZOE, headers })).status,
    ];
  };
  assert.equal(await statusesFor(), [401, 401, 401]);
  assert.equal(await statusesFor('editor:wrong'), [401, 401, 401]);
  assert.equal(await statusesFor(`viewer:${DEMO_LOGIN.password}`), [403, 403, 403]);
  assert.equal(await statusesFor(`editor:${DEMO_LOGIN.password}`), [200, 204, 201]);
});

test('the pages and the API share the login and the data', async () => {
  const { mvc } = await signedIn();
  const created = await mvc.post('/api/employees', { json: ZOE });
  assert.equal(created.json(), { ...ZOE, id: 23, hasPhoto: false });
  assert.is(created.headers.get('location'), '/api/employees/23');
  assert.match((await mvc.get('/employees/23')).text, 'Zoe Sample');
});

test('no body that a form on another site could send is accepted', async () => {
  const { mvc } = await signedIn();
  assert.is((await mvc.post('/api/employees', { form: ZOE })).status, 415);
  assert.is((await mvc.post('/api/employees', { body: JSON.stringify(ZOE) })).status, 415);
  assert.is((await mvc.post('/api/employees', { body: new Blob([JSON.stringify(ZOE)]) })).status, 415);
  assert.is((await mvc.post('/api/employees/1', { form: { _method: 'DELETE' } })).status, 405);
});

test('errors are problem documents, and are not logged', async () => {
  const { mvc, logged } = await signedIn();
  const problemOf = async (pending) => {
    const result = await pending;
    assert.is(result.headers.get('content-type'), 'application/problem+json');
    return result.json();
  };
  assert.is((await problemOf(mvc.get('/api/employees/999'))).detail, 'There is no such employee');
  assert.is((await problemOf(mvc.put('/api/employees/999', { json: ZOE }))).status, 404);
  assert.is((await problemOf(mvc.post('/api/employees', { json: { ...ZOE, email: 'ada@example.com' } }))).status, 409);
  const { status, errors } = await problemOf(mvc.post('/api/employees', { json: { ...ZOE, name: undefined } }));
  assert.equal([status, errors], [400, [{ field: 'name', code: 'required', message: 'This is required.' }]]);
  assert.equal(logged, []);
});

test.run();
