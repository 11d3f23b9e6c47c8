import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EmployeeService } from '../services/index.js';
import { BROWSER, signedIn, visit, ZOE } from './support.js';

const { mvc } = visit();
const namesFor = async (query) => (await mvc.get('/', { query })).model.results.items.map(({ name }) => name);

test('anyone sees the first page, with security headers and no cookie', async () => {
  const { status, viewName, model, headers } = await mvc.get('/');
  assert.equal([status, viewName, model.results.total, model.results.items.length], [200, 'employees/list', 22, 9]);
  assert.match(headers.get('content-security-policy'), "default-src 'self'");
  assert.is(headers.get('set-cookie'), null);
});

test('the pages hold everyone once, and one past the end is empty', async () => {
  const pages = await Promise.all([1, 2, 3].map((page) => namesFor({ page })));
  assert.equal([pages.flat().length, new Set(pages.flat()).size], [22, 22]);
  assert.equal(await namesFor({ page: Number.MAX_SAFE_INTEGER }), []);
});

test('a search ignores case and accents, has no wildcards, and combines with a department', async () => {
  assert.equal(await namesFor({ q: ' EMILE EXEMPLE ' }), ['Émile Exemple']);
  assert.equal(await namesFor({ q: '张' }), ['张三']);
  assert.equal(await namesFor({ q: '%' }), []);
  assert.equal(await namesFor({ q: 'engineer', department: 'sales' }), ['Max Mustermann']);
});

test('the link to the next page keeps the search', async () => {
  const { text } = await mvc.get('/', { query: { q: '@', department: 'design', size: 2 } });
  assert.match(text, 'href="/?q=%40&amp;department=design&amp;size=2&amp;page=2"');
});

test('the language follows Accept-Language until the visitor chooses one', async () => {
  const visitor = visit().mvc;
  const headers = { 'accept-language': 'zh-CN' };
  assert.match((await visitor.get('/', { headers })).text, '共 22 人');
  await visitor.get('/?lang=en');
  assert.match((await visitor.get('/', { headers })).text, '22 people');
});

test('a missing page or person, bad input and a wrong method get the error page', async () => {
  const { mvc } = await signedIn();
  const requests = [
    mvc.get('/nowhere'),
    mvc.get('/error'),
    mvc.get('/employees/999'),
    mvc.get('/?page=x'),
    mvc.put('/'),
  ];
  assert.equal(
    (await Promise.all(requests)).map(({ viewName, status }) => `${viewName} ${status}`),
    ['error 404', 'error 404', 'error 404', 'error 400', 'error 405'],
  );
});

test('a failing service gives the error page, and only the log gets its message', async () => {
  const failure = new Error('The disk is full');
  const broken = {
    search() {
      throw failure;
    },
  };
  const { mvc, logged } = visit({ overrides: [[EmployeeService, broken]], errorDetails: false });
  const { status, viewName, text } = await mvc.get('/');
  assert.equal([status, viewName, logged], [500, 'error', [failure]]);
  assert.not.match(text, failure.message);
});

test('under a context path, every link and redirect stays inside it', async () => {
  const { mvc } = await signedIn({ contextPath: '/staff' });
  const saved = await mvc.post('/staff/admin/employees', { form: ZOE, followRedirects: true });
  const others = await Promise.all(['/', '/login', '/admin/employees/1'].map((path) => mvc.get(`/staff${path}`)));
  for (const { status, text } of [saved, ...others]) {
    assert.is(status, 200);
    assert.not.match(text, /="\/(?!staff\/)/);
  }
  assert.is((await mvc.post('/staff/logout')).redirectedUrl, '/staff/login?logout');
  assert.is((await mvc.get('/staff/admin/employees/1', { headers: BROWSER })).redirectedUrl, '/staff/login');
});

test.run();
