import { basicAuth } from 'hono/basic-auth';
import { cors } from 'hono/cors';
import { ForwardedHeaderFilter, GetMapping, PostMapping, RequestMapping, RestController } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, startupErrorOf } from '../support/app.js';
import { folderWith } from '../support/files.js';

const FRIEND = 'https://app.example.com';
const VARY = 'Origin, Access-Control-Request-Method, Access-Control-Request-Headers';
let calls = 0;

@RestController()
class ItemController {
  @RequestMapping({ path: '/api/items', method: ['GET', 'POST', 'PUT', 'DELETE'] })
  items() {
    calls++;
    return 'items';
  }

  @PostMapping({ path: '/api/picky', consumes: 'application/json', headers: 'x-version=2', params: 'mode' })
  picky() {}

  @GetMapping('/api/own')
  own() {
    return new Response('own', { headers: { vary: 'Cookie' } });
  }

  @GetMapping('/api/broken')
  broken() {
    throw new Error('broken');
  }

  @PostMapping('/private')
  unshared() {
    return 'private';
  }
}

const root = folderWith({ 'public/api/font.woff2': 'font', 'public/sorry.html': 'Sorry' });

function partsFor(configure, hooks = {}) {
  const addCorsMappings = (registry) => void configure(registry.addMapping('/api/**'), registry);
  return { root, web: [ItemController], hooks: { addCorsMappings, ...hooks } };
}

const start = (configure, hooks?, parts?) => startApp({ ...partsFor(configure, hooks), ...parts });
const forFriend = (mapping) => mapping.allowedOrigins(FRIEND);

function call(app, { path = '/api/items', method = 'GET', origin = FRIEND, headers = {} } = {}) {
  return app.request(path, { method, headers: { origin, ...headers } });
}

function preflight(app, method: string, { asked = '', ...request } = {}) {
  const headers = {
    'access-control-request-method': method,
    ...(asked && { 'access-control-request-headers': asked }),
  };
  return call(app, { ...request, method: 'OPTIONS', headers });
}

/** The status, and the CORS headers without their prefix. */
async function grantOf(pending) {
  const { status, headers } = await pending;
  const own = [...headers].filter(([name]) => name.startsWith('access-control-'));
  return { status, ...Object.fromEntries(own.map(([name, value]) => [name.slice(15), value])) };
}

test('a bare mapping allows any origin and header, with GET, HEAD and POST, for half an hour', async () => {
  const app = await start(() => {});
  assert.equal(await grantOf(call(app)), { status: 200, 'allow-origin': '*' });
  assert.equal(await grantOf(preflight(app, 'POST', { asked: 'x-a,content-type' })), {
    status: 200,
    'allow-origin': '*',
    'allow-methods': 'GET,HEAD,POST',
    'allow-headers': 'x-a, content-type',
    'max-age': '1800',
  });
  assert.equal(await grantOf(preflight(app, 'DELETE')), { status: 403 });
});

test('each setting reaches its header', async () => {
  const app = await start((mapping) =>
    forFriend(mapping)
      .allowedMethods('get', 'PUT')
      .allowedHeaders('X-A')
      .exposedHeaders('ETag', 'X-B')
      .allowCredentials(true)
      .maxAge(0),
  );
  const always = { status: 200, 'allow-origin': FRIEND, 'allow-credentials': 'true', 'expose-headers': 'ETag, X-B' };
  assert.equal(await grantOf(call(app, { method: 'PUT' })), always);
  assert.equal(await grantOf(preflight(app, 'PUT', { asked: 'x-a, x-other' })), {
    ...always,
    'allow-methods': 'GET,PUT',
    'allow-headers': 'x-a',
    'max-age': '0',
  });
  assert.equal(await grantOf(preflight(app, 'PUT', { asked: 'x-other' })), { status: 403 });
});

test('a star for the methods grants the one that is asked for', async () => {
  const app = await start((mapping) => mapping.allowedMethods('*'));
  assert.is((await grantOf(preflight(app, 'DELETE')))['allow-methods'], 'DELETE');
});

test('a refused origin or method is a 403 that never reaches the handler', async () => {
  const app = await start(forFriend);
  const before = calls;
  for (const origin of ['http://app.example.com', `${FRIEND}:8443`, `${FRIEND}.example.org`, 'null', '']) {
    assert.equal(await grantOf(call(app, { origin, method: 'POST' })), { status: 403 }, origin);
  }
  assert.equal(await grantOf(call(app, { method: 'DELETE' })), { status: 403 });
  assert.is(calls, before);
});

test('origins may be written in any case, with a last slash, and in one list', async () => {
  const app = await start((mapping) => mapping.allowedOrigins('https://example.org, HTTPS://App.Example.com/'));
  assert.is((await grantOf(call(app)))['allow-origin'], FRIEND);
});

test('origin patterns match hosts and ports, and nothing that only looks like them', async () => {
  const app = await start((mapping) =>
    mapping
      .allowedOriginPatterns('https://*.example.com', 'http://dev.test:[*]', 'http://[::1]:[80,81]')
      .allowCredentials(true),
  );
  for (const origin of [
    FRIEND,
    'https://a.b.example.com',
    'http://dev.test',
    'http://dev.test:5173',
    'http://[::1]:81',
  ]) {
    assert.is((await grantOf(call(app, { origin })))['allow-origin'], origin);
  }
  for (const origin of [
    'https://example.com',
    'https://myexample.com',
    `${FRIEND}.test`,
    'http://dev-test',
    'http://[::1]:8081',
  ]) {
    assert.is((await call(app, { origin })).status, 403, origin);
  }
});

test('requests from the same origin or with none are left alone, but every answer varies by it', async () => {
  const app = await start(forFriend);
  const responses = [
    await app.request('/api/items'),
    await call(app, { origin: 'http://localhost', method: 'DELETE' }),
  ];
  for (const response of responses) assert.equal(await grantOf(response), { status: 200 });
  for (const { headers } of [...responses, await call(app, { origin: 'null' })])
    assert.match(headers.get('vary'), VARY);
});

test('behind a proxy, the same origin is the outside one once ForwardedHeaderFilter tells it', async () => {
  const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.example.com', 'x-forwarded-port': '443' };
  const request = { origin: 'https://shop.example.com', headers };
  assert.is((await call(await start(forFriend), request)).status, 403);
  assert.is((await call(await start(forFriend, {}, { filters: [new ForwardedHeaderFilter()] }), request)).status, 200);
});

test('a preflight is answered before a login interceptor, and the 401 that follows can be read', async () => {
  for (const refuse of [(response) => response.sendError(401) ?? false, () => new Response(null, { status: 401 })]) {
    const addInterceptors = (registry) =>
      void registry.addInterceptor({ preHandle: (_, response) => refuse(response) });
    const app = await start(forFriend, { addInterceptors });
    assert.is((await preflight(app, 'POST')).status, 200);
    assert.equal(await grantOf(call(app, { method: 'POST' })), { status: 401, 'allow-origin': FRIEND });
  }
});

test('a preflight passes although it lacks what the mapping asks of the real request', async () => {
  assert.is((await preflight(await start(forFriend), 'POST', { path: '/api/picky' })).status, 200);
});

test('errors, error pages, files and finished responses all carry the headers, behind a middleware too', async () => {
  const app = await start(
    forFriend,
    { configureDefaultServletHandling: (configurer) => void configurer.enable() },
    { filters: [(_, next) => next()], onStartup: (servletContext) => servletContext.addErrorPage(404, '/sorry.html') },
  );
  for (const [name, status] of Object.entries({ broken: 500, missing: 404, picky: 405, 'font.woff2': 200, own: 200 })) {
    assert.equal(await grantOf(call(app, { path: `/api/${name}` })), { status, 'allow-origin': FRIEND }, name);
  }
  assert.is((await call(app, { path: '/api/own' })).headers.get('vary'), `Cookie, ${VARY}`);
});

test('a path without a mapping refuses preflights, and grants other requests nothing', async () => {
  const app = await start(forFriend);
  assert.equal(await grantOf(preflight(app, 'POST', { path: '/private' })), { status: 403 });
  assert.equal(await grantOf(call(app, { path: '/private', method: 'POST' })), { status: 200 });
});

test('the first mapping that matches applies, to any spelling of the path within the servlet', async () => {
  const configure = (mapping, registry) => forFriend(mapping) && registry.addMapping('/api/items');
  const app = await start(configure, {}, { contextPath: '/shop', mappings: ['/v1/*'] });
  assert.is((await call(app, { path: '/shop/v1/%61pi/items', origin: 'https://example.org' })).status, 403);
  assert.is((await call(app, { path: '/shop/v1/%61pi/items' })).status, 200);
});

test('credentials for any origin fail the start', async () => {
  assert.match((await startupErrorOf(partsFor((mapping) => mapping.allowCredentials(true)))).message, 'allowedOrigins');
});

test('an origin that no browser would ever send fails the start', async () => {
  for (const origin of ['app.example.com', 'https://*.example.com', 'https://example.com/app']) {
    const error = await startupErrorOf(partsFor((mapping) => mapping.allowedOrigins(origin))).catch(
      (started) => started,
    );
    assert.match(error.message, origin);
  }
});

test("a filter that does the login refuses preflights, unless Hono's cors comes before it", async () => {
  const login = basicAuth({ username: 'sample', password: 'sample' });
  assert.is((await preflight(await start(forFriend, {}, { filters: [login] }), 'POST')).status, 401);
  const app = await startApp({ web: [ItemController], filters: [cors({ origin: FRIEND }), login] });
  assert.is((await preflight(app, 'POST')).status, 204);
  assert.equal(await grantOf(call(app)), { status: 401, 'allow-origin': FRIEND });
});

test.run();
