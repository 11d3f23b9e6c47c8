import {
  DeleteMapping,
  GetMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestMapping,
  RestController,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { answerOf, rest, statusOf } from '../support/routes.js';

/** Mappings of `/`, each of which answers with its name. Requests go to both orders of declaration. */
async function routes(mappings) {
  const web = Object.entries(mappings).map(([name, where]) =>
    rest(where, () => new Response(name, { headers: { 'x-handler': name } })),
  );
  const apps = await Promise.all([web, web.toReversed()].map((classes) => startApp({ web: classes })));
  const send = async (path, init?) => {
    const [one, other] = await Promise.all(apps.map((app) => app.request(path, init)));
    assert.is(one.headers.get('x-handler'), other.headers.get('x-handler'), 'the order of declaration decides');
    return one;
  };
  const choice = async (path, init?) => {
    const response = await send(path, init);
    return response.headers.get('x-handler') ?? response.status;
  };
  return { send, choice };
}

const post = (type?) => ({ method: 'POST', body: new Uint8Array([49]), headers: type ? { 'content-type': type } : {} });
const accepting = (accept) => ({ headers: { accept } });

test('each shortcut maps its method, and several may share a handler', async () => {
  @RestController()
  class Verbs {
    @GetMapping()
    @PostMapping()
    @PutMapping()
    @PatchMapping()
    @DeleteMapping()
    any() {
      return 'ok';
    }
  }
  const app = await startApp({ web: [Verbs] });
  for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])
    assert.is(await answerOf(app, '/', { method }), '200 ok');
  assert.is(await statusOf(app, '/', { method: 'PURGE' }), 405);
});

test('a named method outranks none, and a pattern takes what the exact path refuses', async () => {
  const { choice } = await routes({
    any: { path: '/a' },
    put: { path: '/a', method: 'put' },
    exact: { path: '/b', method: 'GET' },
    pattern: { path: '/{x}', method: 'POST' },
  });
  assert.equal([await choice('/a', { method: 'PUT' }), await choice('/a', post())], ['put', 'any']);
  assert.equal([await choice('/b'), await choice('/b', post())], ['exact', 'pattern']);
});

test('405 and the implicit OPTIONS list the methods of every pattern that matches', async () => {
  const { send } = await routes({
    get: { path: '/a', method: 'GET' },
    put: { path: '/{x}', method: 'PUT' },
    any: '/b',
  });
  const allowOf = async (path, method) => {
    const response = await send(path, { method });
    return `${response.status} ${response.headers.get('allow')}`;
  };
  assert.is(await allowOf('/a', 'DELETE'), '405 GET, PUT');
  assert.is(await allowOf('/a', 'OPTIONS'), '200 GET, HEAD, OPTIONS, PUT');
  assert.is(await allowOf('/b', 'OPTIONS'), '200 DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT');
  assert.is(await allowOf('/a/b', 'OPTIONS'), '404 null');
});

test("HEAD gets GET's headers and no body", async () => {
  const app = await startApp({ web: [rest({ method: 'GET' }, 'héllo')] });
  const response = await app.request('/', { method: 'HEAD' });
  assert.equal([response.status, response.headers.get('content-length'), await response.text()], [200, '6', '']);
});

test('explicit HEAD and OPTIONS mappings outrank the implicit ones', async () => {
  const { choice } = await routes({ get: { method: 'GET' }, head: { method: 'HEAD' }, options: { method: 'OPTIONS' } });
  for (const name of ['get', 'head', 'options']) assert.is(await choice('/', { method: name.toUpperCase() }), name);
});

test('params test presence, absence and values, and the most demanding mapping wins', async () => {
  const { choice } = await routes({
    none: { params: '!a' },
    present: { params: 'a' },
    one: { params: 'a=1' },
    both: { params: ['a', 'b!=0', 'b'] },
  });
  const choices = await Promise.all(['', 'a', 'a=1', 'a=1&b=2', 'a=2&b=0'].map((query) => choice(`/?${query}`)));
  assert.equal(choices, ['none', 'present', 'one', 'both', 'present']);
});

test('params see the fields of a form, URL-encoded or multipart', async () => {
  const { choice } = await routes({ save: { params: 'save' }, cancel: { params: 'cancel' } });
  const multipart = new FormData();
  multipart.set('cancel', '');
  assert.is(await choice('/', { method: 'POST', body: new URLSearchParams('save=') }), 'save');
  assert.is(await choice('/', { method: 'POST', body: multipart }), 'cancel');
});

test('equally demanding conditions have one winner, whatever the order of declaration', async () => {
  const { choice } = await routes({ save: { params: 'save' }, cancel: { params: 'cancel' } });
  assert.match(await choice('/?save&cancel'), /^(save|cancel)$/);
});

test('unmet params are a 400 that names them, and unmet headers a 404', async () => {
  const { send, choice } = await routes({
    a: { path: '/a', params: 'v=2' },
    b: { path: '/b', headers: 'X-Version=2' },
  });
  const refused = await (await send('/a?v=1')).json();
  assert.is(refused.status, 400);
  assert.match(refused.detail, 'v=2');
  assert.equal([await choice('/b'), await choice('/b', { headers: { 'x-version': '2' } })], [404, 'b']);
});

test('consumes prefers the most concrete type, and ignores case and a charset', async () => {
  const { choice } = await routes({
    plain: { consumes: 'text/plain' },
    text: { consumes: 'text/*' },
    json: { consumes: 'application/*+json' },
    other: { consumes: '!image/png' },
  });
  const types = ['Text/Plain; charset=utf-8', 'text/csv', 'application/hal+json', 'font/woff', undefined, 'image/png'];
  assert.equal(await Promise.all(types.map((type) => choice('/', post(type)))), [
    'plain',
    'text',
    'json',
    'other',
    'other',
    415,
  ]);
});

test('a 415 says what is accepted, for a malformed type too', async () => {
  const { send } = await routes({ json: { consumes: 'application/json' } });
  for (const type of ['text/plain', 'nonsense', undefined]) {
    const response = await send('/', post(type));
    assert.equal([response.status, response.headers.get('accept')], [415, 'application/json']);
  }
});

test('produces follows the quality and the concreteness of Accept', async () => {
  const { send, choice } = await routes({ csv: { produces: 'text/csv' }, json: { produces: 'application/json' } });
  for (const [accept, expected] of Object.entries({
    'text/csv': 'csv',
    'text/*': 'csv',
    'text/csv;q=0.5, application/json': 'json',
    '*/*, text/csv': 'csv',
    '*/*, application/json;q=0': 'csv',
    '*/*': 'json',
    'image/png': 406,
  }))
    assert.is(await choice('/', accepting(accept)), expected, accept);
  assert.is((await send('/')).headers.get('vary'), 'Accept');
});

test('a parameter of a media type tells mappings apart', async () => {
  const [one, two] = [1, 2].map((version) => `application/json;version=${version}`);
  const producing = await routes({ one: { produces: one }, two: { produces: two } });
  assert.equal(
    [await producing.choice('/', accepting(one)), await producing.choice('/', accepting(two))],
    ['one', 'two'],
  );
  const consuming = await routes({ one: { consumes: one }, two: { consumes: two } });
  assert.equal([await consuming.choice('/', post(one)), await consuming.choice('/', post(two))], ['one', 'two']);
});

test('mismatches are reported in the order method, consumes, produces, params', async () => {
  const { choice } = await routes({ all: { method: 'POST', consumes: 'text/csv', produces: 'text/csv', params: 'a' } });
  const sending = (type, accept) => ({ ...post(), headers: { 'content-type': type, accept } });
  assert.is(await choice('/', accepting('font/woff')), 405);
  assert.is(await choice('/', sending('font/woff', 'font/woff')), 415);
  assert.is(await choice('/', sending('text/csv', 'font/woff')), 406);
  assert.is(await choice('/', sending('text/csv', 'text/csv')), 400);
  assert.is(await choice('/?a', sending('text/csv', 'text/csv')), 'all');
});

test("a class's methods and params add to a handler's, and its media types serve where that has none", async () => {
  @RestController()
  @RequestMapping({ method: 'PUT', params: 'key', produces: 'text/csv' })
  class Reports {
    @GetMapping({ path: '/a', params: 'day' })
    a() {
      return 'a';
    }
    @GetMapping({ path: '/b', produces: 'text/html' })
    b() {
      return 'b';
    }
  }
  const app = await startApp({ web: [Reports] });
  const typeOf = async (path, init?) => (await app.request(path, init)).headers.get('content-type');
  assert.equal([await statusOf(app, '/a?day'), await statusOf(app, '/a?key')], [400, 400]);
  assert.is(await typeOf('/a?key&day', { method: 'PUT' }), 'text/csv; charset=UTF-8');
  assert.is(await typeOf('/b?key'), 'text/html; charset=UTF-8');
});

test('a negated produces refuses that type, and takes a client that accepts anything', async () => {
  const { choice } = await routes({ other: { produces: '!text/plain' } });
  const choices = await Promise.all(['text/plain', 'text/csv', '*/*'].map((accept) => choice('/', accepting(accept))));
  assert.equal(choices, [406, 'other', 'other']);
});

test.run();
