import { CrossOrigin, DeleteMapping, GetMapping, PutMapping, RestController } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, startupErrorOf } from '../support/app.js';

const FRIEND = 'https://friend.test';

@RestController()
@CrossOrigin({ origins: FRIEND, maxAge: 60 })
class Shared {
  @GetMapping('/items') list() {}
  @PutMapping('/items')
  @CrossOrigin({ origins: 'https://other.test', allowedHeaders: 'X-A', exposedHeaders: 'ETag', allowCredentials: true })
  replace() {}
}

@RestController()
class Mixed {
  @GetMapping('/mixed/{id}') @CrossOrigin() open() {}
  @GetMapping('/mixed/closed') closed() {}
  @DeleteMapping('/mixed/{id}') remove() {}
}

const app = await startApp({ web: [Shared, Mixed] });

async function corsOf(target, method, path, headers) {
  const response = await target.request(path, { method, headers });
  const own = [...response.headers].filter(([name]) => name.startsWith('access-control-'));
  return { status: response.status, ...Object.fromEntries(own.map(([name, value]) => [name.slice(15), value])) };
}

const preflight = (path, method, origin = FRIEND, target = app) =>
  corsOf(target, 'OPTIONS', path, { origin, 'access-control-request-method': method });

test("a bare @CrossOrigin allows any origin, with the mapping's method", async () => {
  assert.equal(await preflight('/mixed/1', 'GET'), {
    status: 200,
    'allow-origin': '*',
    'allow-methods': 'GET',
    'max-age': '1800',
  });
  assert.equal(await corsOf(app, 'GET', '/mixed/1', { origin: FRIEND }), { status: 200, 'allow-origin': '*' });
});

test('it does not reach the other handlers of its path or its controller', async () => {
  assert.equal(await preflight('/mixed/1', 'DELETE'), { status: 403 });
  assert.equal(await preflight('/mixed/closed', 'GET'), { status: 403 });
  assert.equal(await corsOf(app, 'GET', '/mixed/closed', { origin: FRIEND }), { status: 200 });
});

test("a method's options add to its class's", async () => {
  for (const origin of [FRIEND, 'https://other.test']) {
    assert.equal(await preflight('/items', 'PUT', origin), {
      status: 200,
      'allow-origin': origin,
      'allow-methods': 'PUT',
      'max-age': '60',
      'expose-headers': 'ETag',
      'allow-credentials': 'true',
    });
  }
  assert.equal(await corsOf(app, 'GET', '/items', { origin: 'https://other.test' }), { status: 403 });
});

test("it adds to the path's CORS mapping, and never grants credentials to any origin", async () => {
  const addCorsMappings = (registry) => registry.addMapping('/**').allowedOrigins('https://third.test', '*');
  const both = await startApp({ web: [Shared], hooks: { addCorsMappings } });
  assert.is((await preflight('/items', 'PUT', 'https://third.test', both))['allow-origin'], 'https://third.test');
  assert.equal(await preflight('/items', 'PUT', 'https://stranger.test', both), { status: 403 });
});

test('credentials without origins, or an unknown option, are refused', async () => {
  @RestController()
  class Careless {
    @GetMapping('/') @CrossOrigin({ allowCredentials: true }) open() {}
  }
  assert.match(
    (await startupErrorOf({ web: [Careless] })).message,
    '@CrossOrigin on Careless.open allows credentials from any origin',
  );
  assert.throws(() => CrossOrigin({ origin: FRIEND }), /unknown option/);
});

test("the app's own form is served though its Origin is null, since the browser says whose it is", async () => {
  const from = (site) => corsOf(app, 'PUT', '/items', { origin: 'null', 'sec-fetch-site': site });
  assert.equal(
    [await from('same-origin'), await from('same-site'), await from('cross-site')],
    [{ status: 200 }, { status: 403 }, { status: 403 }],
  );
});

test.run();
