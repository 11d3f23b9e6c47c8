// A started app with no routes of Hono's own takes a request past Hono's router. Nobody should be able to tell.
import { routePath } from 'hono/route';
import { HttpSession, WebRequest, WebResponse } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startHandler } from '../support/handlers.js';
import { statusAndText } from './shop.js';

/** A copy of a Hono app has a `fetch` of its own, which asks the router. */
function fetchesOf(app) {
  return [app.fetch, app.basePath('/').fetch];
}

const requestFor = (path = '/', init = {}) => new Request(`http://localhost${path}`, init);

test("a context that is first asked for in the handler has the call's bindings, and the route", async () => {
  const executionContext = { waitUntil() {}, passThroughOnException() {} };
  const describe = async (request) => {
    await null;
    const c = request.hono;
    c.header('x-region', c.env.REGION);
    return [c.executionCtx === executionContext, c === request.hono, routePath(c), c.req.query('q')];
  };
  for (const fetch of fetchesOf(await startHandler([WebRequest], describe))) {
    const response = await fetch(requestFor('/?q=1'), { REGION: 'north' }, executionContext);
    assert.equal([response.headers.get('x-region'), await response.json()], ['north', [true, true, '/*', '1']]);
  }
});

test("a filter, and a path outside the context path, reach the app's own notFound", async () => {
  const app = await startHandler([], () => 'found', { contextPath: '/shop', filters: [(c) => c.notFound()] });
  for (const fetch of fetchesOf(app.notFound((c) => c.text('Nowhere', 404))))
    for (const path of ['/shop/', '/other'])
      assert.is(await statusAndText(await fetch(requestFor(path))), '404 Nowhere');
});

for (const [kind, give] of Object.entries({ 'at once': (value) => value, later: async (value) => value })) {
  test(`a response that cannot be made, returned ${kind}, reaches the app's own onError`, async () => {
    const spoil = (response) => {
      const used = new Response('text');
      used.body.getReader();
      response.setHeader('x-added', '1');
      return give(used);
    };
    const app = await startHandler([WebResponse], spoil);
    for (const fetch of fetchesOf(app.onError((error, c) => c.text(error.name, 502))))
      assert.is(await statusAndText(await fetch(requestFor())), '502 TypeError');
  });
}

test('middleware that is added after the first requests runs from then on', async () => {
  const app = await startHandler([], () => 'found');
  assert.is(await statusAndText(await app.fetch(requestFor())), '200 found');
  app.use((c) => c.text('closed', 503));
  assert.is(await statusAndText(await app.fetch(requestFor())), '503 closed');
});

test("headers that a middleware sets before the handler join the handler's", async () => {
  const prepare = async (c, next) => {
    const headers = { vary: 'Origin', 'cache-control': 'max-age=5', 'x-both': 'middleware', 'x-own': 'middleware' };
    for (const [name, value] of Object.entries(headers)) c.header(name, value);
    await next();
  };
  const answer = (session, response) => {
    response.setStatus(201).setHeader('vary', 'Cookie').setHeader('x-both', 'handler');
    return String(session.getAttribute('user'));
  };
  const app = await startHandler([HttpSession, WebResponse], answer, { filters: [prepare] });
  const first = await app.fetch(requestFor());
  const cookie = first.headers.get('set-cookie').split(';')[0];
  const second = await app.fetch(requestFor('/', { headers: { cookie } }));
  const summaryOf = ({ status, headers }) => [
    status,
    ...['vary', 'cache-control', 'x-both', 'x-own'].map((name) => headers.get(name)),
  ];
  assert.equal(summaryOf(first), [201, 'Cookie, Origin', 'private, max-age=5', 'handler', 'middleware']);
  assert.equal(summaryOf(second), [201, 'Cookie, Origin', 'max-age=5', 'handler', 'middleware']);
});

test.run();
