import { HTTPException } from 'hono/http-exception';
import { ResponseStatus, ResponseStatusException, WebResponse } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { answerOf, page, rest, throwing } from '../support/routes.js';

const HTML = { headers: { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' } };
const PROBLEM = 'application/problem+json';

const failingWith = (error, options = {}) => appOf({ web: [rest('/{any}', throwing(error))], ...options });

test('a 4xx is a problem document with its reason and headers, and is not logged', async () => {
  const app = failingWith(new ResponseStatusException(429, 'Slow down', { headers: { 'Retry-After': '5' } }));
  const response = await app.request('/a?b=1');
  assert.equal([response.headers.get('content-type'), response.headers.get('retry-after')], [PROBLEM, '5']);
  const expected = {
    type: 'about:blank',
    title: 'Too Many Requests',
    status: 429,
    detail: 'Slow down',
    instance: '/a',
  };
  assert.equal(await response.json(), expected);
  assert.equal(app.log.errors, []);
});

test('a client that prefers HTML gets a page, with the reason escaped', async () => {
  const response = await failingWith(new ResponseStatusException(404, '<b>gone</b>')).request('/a', HTML);
  assert.equal(
    [response.headers.get('content-type'), response.headers.get('vary')],
    ['text/html; charset=UTF-8', 'Accept'],
  );
  assert.match(await response.text(), '<h1>404 Not Found</h1><p>&lt;b&gt;gone&lt;/b&gt;</p>');
});

test('an Accept that is malformed or unsupported changes neither the status nor the format', async () => {
  const app = failingWith(new ResponseStatusException(409));
  for (const accept of [
    '',
    '*/*',
    'nonsense',
    ';;;',
    'text/html;q=0',
    'image/png',
    'text/html;q=0.1, application/json',
  ]) {
    const response = await app.request('/a', { headers: { accept } });
    assert.equal([response.status, response.headers.get('content-type')], [409, PROBLEM], accept);
  }
});

test('@ResponseStatus gives an error class its status, for subclasses and as a cause too', async () => {
  @ResponseStatus(404, 'No such order')
  class NoOrder extends Error {}
  for (const error of [
    new NoOrder('private'),
    new (class extends NoOrder {})(),
    new Error('', { cause: new NoOrder() }),
  ]) {
    const { status, detail } = await (await failingWith(error).request('/a')).json();
    assert.equal([status, detail], [404, 'No such order']);
  }
});

test("Hono's HTTPException gives its status, or the response that it carries", async () => {
  assert.match(
    await answerOf(failingWith(new HTTPException(403, { message: 'Staff only' })), '/a'),
    /^403 .*Staff only/,
  );
  const res = new Response('own', { headers: { 'www-authenticate': 'Basic' } });
  const response = await failingWith(new HTTPException(401, { res })).request('/a');
  assert.equal(
    [response.status, response.headers.get('www-authenticate'), await response.text()],
    [401, 'Basic', 'own'],
  );
});

test('a 5xx is logged once, through filters too, and shows neither message nor stack', async () => {
  const filters = [(_c, next) => next(), { doFilter: (_request, _response, chain) => chain.doFilter() }];
  for (const [error, status] of [
    [new Error('private'), 500],
    [new ResponseStatusException(503, 'private'), 503],
    [new HTTPException(502, { message: 'private' }), 502],
  ]) {
    for (const init of [{}, HTML]) {
      const app = failingWith(error, { filters });
      const answer = await answerOf(app, '/a?key=1', init);
      assert.ok(answer.startsWith(`${status} `));
      assert.not.match(answer, /private|\.test\.ts/);
      assert.equal(app.log.errors, [{ error, message: 'GET /a failed' }]);
    }
  }
});

test('whatever is thrown or rejected with is a 500, logged as an Error that has it as its cause', async () => {
  for (const thrown of ['text', undefined, null, 0, Symbol('s'), Object.create(null), { status: 404 }]) {
    for (const handle of [throwing(thrown), () => Promise.reject(thrown)]) {
      const app = appOf({ web: [rest('/', handle)] });
      assert.is((await (await app.request('/')).json()).status, 500);
      assert.instance(app.log.errors[0].error, Error);
      assert.is(app.log.errors[0].error.cause, thrown);
    }
  }
});

test("a line break in an error's header injects nothing, and is a logged 500 in the default format", async () => {
  const headers = { 'x-reason': 'a\r\nx-added: 1' };
  const app = appOf({ web: [rest('/', () => Promise.reject(new ResponseStatusException(400, 'Bad', { headers })))] });
  const response = await app.request('/');
  assert.equal(
    [response.status, response.headers.get('content-type'), response.headers.get('x-added')],
    [500, PROBLEM, null],
  );
  assert.is(app.log.errors.length, 1);
});

const bug = new Error('<i>outer</i>', { cause: new Error('inner cause') });

test('the development page shows the error, its causes, the route and the handler, escaped', async () => {
  const answer = await answerOf(failingWith(bug, { errorDetails: true }), '/a', HTML);
  for (const text of [
    '&lt;i&gt;outer',
    'inner cause',
    'default-document.test.ts',
    'Route: /{any}',
    'Handler: Route.handle',
  ])
    assert.match(answer, text);
  assert.not.match(answer, '<i>');
});

test('it is on in development or when asked for, and never in production', async () => {
  for (const [NODE_ENV, errorDetails, isShown] of [
    ['development', undefined, true],
    ['development', false, false],
    ['', undefined, false],
    ['test', true, true],
    ['production', true, false],
  ]) {
    const answer = await answerOf(failingWith(bug, { env: { NODE_ENV }, errorDetails }), '/a', HTML);
    assert.is(answer.includes('inner cause'), isShown, `${NODE_ENV}, ${errorDetails}`);
  }
});

test('it is not shown to API clients, or for a 4xx', async () => {
  assert.not.match(await answerOf(failingWith(bug, { errorDetails: true }), '/a'), 'outer');
  assert.not.match(
    await answerOf(failingWith(new ResponseStatusException(400), { errorDetails: true }), '/a', HTML),
    '<pre>',
  );
});

test("it names a failing template's file and line", async () => {
  const root = folderWith({ 'views/broken.eta': 'one\ntwo\n<%= it.absent.name %>' });
  const app = appOf({ web: [page('/', 'broken')], root, env: { NODE_ENV: 'development' } });
  assert.match(await answerOf(app, '/', HTML), /broken\.eta:3/);
});

test('a 500 does not keep the cache lifetime that was set for the answer that failed', async () => {
  const failingAfter = (value) =>
    rest('/', WebResponse, (response) => response.setHeader('cache-control', value) && throwing(new Error('failed'))());
  const cacheControl = async (value) =>
    (await appOf({ web: [failingAfter(value)] }).request('/')).headers.get('cache-control');
  assert.is(await cacheControl('no-store'), 'no-store');
  assert.not.match((await cacheControl('public, max-age=3600')) ?? '', 'max-age=3600');
});

test.run();
