import { cors } from 'hono/cors';
import {
  Bean,
  ComponentScan,
  Configuration,
  ControllerAdvice,
  CrossOrigin,
  ExceptionHandler,
  JsonMessageConverter,
  ProblemDetail,
  ResponseStatusException,
  RestController,
  Scope,
  token,
} from 'hono-webmvc';
import { createClient, RemoteError } from 'hono-webmvc/client';
import { createOpenApiDocument } from 'hono-webmvc/openapi';
import { remote } from 'hono-webmvc/remoting';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { startApp, startupErrorOf } from '../support/app.js';
import { codesOf } from '../support/handlers.js';
import { exposed, failureOf } from './support.js';

class Taken extends Error {}

class Shop {
  readonly #secret = 'hash';
  list(...args) {
    return args.map((value) => (value === undefined ? 'absent' : value));
  }
  kinds(...args) {
    return args.map((value) => value.constructor.name);
  }
  async user(id) {
    return { id, name: id === 0 ? 7 : 'Ada', hash: this.#secret, team: [{ name: 'Bo', hash: this.#secret }] };
  }
  fail(how) {
    if (how === 'taken') throw new Taken();
    throw how === 'known' ? new ResponseStatusException(404, 'No such order') : new Error('Sample secret');
  }
  hidden() {}
}

const User = z.object({ id: z.int(), name: z.string(), team: z.array(z.object({ name: z.string() })) });
const METHODS = {
  list: [z.object({ text: z.string().min(1) }), z.int().optional(), z.string().nullish(), z.int().default(5)],
  kinds: [z.date(), z.bigint(), z.set(z.int()), mini.object({ at: mini.date() })],
  user: { args: [z.int()], returns: User },
  fail: [z.string()],
};

test('a call is a POST of a JSON list, and its answer is JSON whatever the value', async () => {
  const values = [
    ['text', '"text"'],
    ['', '""'],
    [null, 'null'],
    [false, 'false'],
    [new Date(0), '"1970-01-01T00:00:00.000Z"'],
    [{ id: 1n, tags: new Set(['a']) }, '{"id":"1","tags":["a"]}'],
    [new Map([['a', 1]]), '{"a":1}'],
    [undefined, ''],
  ];
  class Values {
    get = (index) => values[index][0];
  }
  const { post, client } = await exposed(Values, { get: [z.int()] });
  for (const [index, [, text]] of values.entries()) {
    const response = await post('get', `[${index}]`);
    assert.equal([response.status, await response.text()], [text ? 200 : 204, text]);
    assert.equal(await client.get(index), text ? JSON.parse(text) : undefined);
  }
});

test('optional arguments may be left out or skipped, and dates, bigints and sets arrive as such', async () => {
  const { client } = await exposed(Shop, METHODS);
  const first = { text: 'a' };
  assert.equal(await client.list({ ...first, more: 1 }), [first, 'absent', 'absent', 5]);
  assert.equal(await client.list(first, undefined, null, 1), [first, 'absent', null, 1]);
  assert.equal(await client.list(first, 1, undefined), [first, 1, 'absent', 5]);
  assert.equal(await client.kinds(new Date(), 1n, new Set([1]), { at: new Date() }), [
    'Date',
    'BigInt',
    'Set',
    'Object',
  ]);
});

test('bad arguments get a 400 that names the position and the field', async () => {
  const { client, post } = await exposed(Shop, METHODS);
  const error = await failureOf(client.list({ text: '' }, 'two'));
  assert.instance(error, RemoteError);
  assert.equal([error.status, ...codesOf(error.errors)], [400, '[0].text: too_small', '[1]: typeMismatch']);
  assert.equal(codesOf((await failureOf(client.user())).errors), ['[0]: required']);
  for (const body of ['[1,2]', '{"0":1,"length":1}', '1', '[null]', '[1', ''])
    assert.is((await post('user', body)).status, 400, body);
});

test('arguments are bounded as any JSON body is', async () => {
  const { post } = await exposed(Shop, { list: [z.array(z.int())] }, { limits: { maxBodySize: 50_000 } });
  assert.is((await post('list', `[[${'1,'.repeat(30_000)}1]]`)).status, 413);
  assert.match((await (await post('list', '['.repeat(200) + ']'.repeat(200))).json()).detail, 'maxJsonDepth');
  const { errors } = await (await post('list', `[[${'"",'.repeat(15_000)}1]]`)).json();
  assert.ok(errors.length > 0 && errors.length <= 1000, `${errors.length} errors`);
});

test('only listed methods exist, and only for POST', async () => {
  const { app, post } = await exposed(Shop, METHODS);
  for (const name of ['hidden', 'constructor', '__proto__', 'toString'])
    assert.is((await post(name, '[]')).status, 404);
  assert.is((await app.request('/remote/user')).status, 405);
});

test('only the fields of returns leave, and a result that does not fit is a logged 500', async () => {
  const { client, app } = await exposed(Shop, METHODS);
  assert.equal(await client.user(1), { id: 1, name: 'Ada', team: [{ name: 'Bo' }] });
  const { status, detail } = await failureOf(client.user(0));
  assert.equal([status, detail], [500, undefined]);
  assert.match(app.log.errors[0].error.message, /user does not fit.*name/);
});

test("an error's text stays on the server, unless it is a reason or an exception handler sends it", async () => {
  @ControllerAdvice()
  class Advice {
    @ExceptionHandler(Taken)
    taken() {
      return new ProblemDetail(409, { detail: 'It is taken' });
    }
  }
  const { client, post, app } = await exposed(Shop, METHODS, { web: [Advice], errorDetails: true });
  const response = await post('fail', '["badly"]');
  assert.is(response.status, 500);
  assert.not.match(await response.text(), /secret|calls\.test/);
  assert.is(app.log.errors[0].error.message, 'Sample secret');
  const errors = [await failureOf(client.fail('known')), await failureOf(client.fail('taken'))];
  assert.equal(
    errors.map(({ status, detail, message, errors }) => [status, detail, message, errors]),
    [
      [404, 'No such order', 'No such order', []],
      [409, 'It is taken', 'It is taken', []],
    ],
  );
});

test("a call meets interceptors, and the app's JSON converter writes its result", async () => {
  const seen = [];
  const hooks = {
    addInterceptors: (all) => all.addInterceptor({ preHandle: (_, __, handler) => seen.push(String(handler)) > 0 }),
    configureMessageConverters: (all) =>
      all.add(new JsonMessageConverter({ replacer: (key, value) => (key === 'hash' ? undefined : value) })),
  };
  const { client } = await exposed(Shop, { user: [z.int()] }, { hooks });
  assert.equal(await client.user(1), { id: 1, name: 'Ada', team: [{ name: 'Bo' }] });
  assert.equal(seen, ['RemoteShop.user']);
});

test('a page of another origin cannot call, unless a CORS rule names that origin', async () => {
  const origin = 'https://other.test';
  const mapping = (configure) => ({ hooks: { addCorsMappings: (all) => configure(all.addMapping('/**')) } });
  for (const [parts, status] of [
    [{}, 403],
    [mapping((rule) => rule), 403],
    [{ filters: [cors()] }, 403],
    [mapping((rule) => rule.allowedOrigins(origin)), 200],
    [{ filters: [cors({ origin })] }, 200],
  ]) {
    const { post } = await exposed(Shop, METHODS, parts);
    assert.is((await post('user', '[1]', { origin })).status, status);
    assert.is((await post('user', '[1]', { origin, 'sec-fetch-site': 'same-site' })).status, status);
    assert.is((await post('user', '[1]', { 'sec-fetch-site': 'cross-site' })).status, 403);
    assert.is((await post('user', '[1]', { origin: 'null', 'sec-fetch-site': 'same-origin' })).status, 200);
    // What a form can send, and so needs no preflight.
    for (const type of ['text/plain', 'application/x-www-form-urlencoded'])
      assert.is((await post('user', '[1]', { 'content-type': type })).status, 415);
  }
});

test('it is a controller class: it can be scanned and extended, and its bean may be that of a token', async () => {
  const Clock = token('Clock');
  @CrossOrigin({ origins: 'https://other.test' })
  @RestController()
  class Shared extends remote('/shared', Clock, { now: [] }) {}
  @Configuration()
  @ComponentScan({ Shared, RemoteClock: remote('/clock', Clock, { now: [] }) })
  class Config {
    @Bean(Clock)
    clock() {
      return { now: () => 12 };
    }
  }
  const app = await startApp({ web: [Config] });
  const fetch = (url, init) => app.request(url, init);
  assert.is(await createClient('/clock/', { fetch }).now(), 12);
  const headers = async () => ({ origin: 'https://other.test' });
  assert.is(await createClient('/shared', { fetch, headers }).now(), 12);
  assert.is((await failureOf(createClient('/clock', { fetch, headers }).now())).status, 403);
});

test('a request-scoped bean is made for each call', async () => {
  let made = 0;
  @Scope('request')
  class Counter {
    readonly #number = ++made;
    read = () => this.#number;
  }
  const { client } = await exposed(Counter, { read: [] });
  assert.equal([await client.read(), await client.read()], [1, 2]);
});

test('a mistake in the exposure fails the start, and names the fix', async () => {
  for (const [methods, message] of [
    [{ user: z.int() }, 'no schemas for user'],
    [{ user: { args: [z.int()], return: User } }, '{ args, returns }'],
    [{ user: { args: [z.int()], returns: undefined } }, '{ args, returns }'],
    [{ user: [Number] }, 'no schemas for user'],
    [{ toString: [] }, 'cannot expose "toString"'],
  ])
    assert.throws(
      () => remote('/remote', Shop, methods),
      (error) => error.message.includes(message),
      message,
    );
  assert.is((await startupErrorOf({ web: [remote('/remote', Shop, METHODS)] })).code, 'MVC_MISSING_BEAN');
  const error = await startupErrorOf({ web: [Shop, remote('/remote', Shop, { usr: [] })] });
  assert.match(error.message, 'has no method usr');
});

test('the client makes a RemoteError of a failed connection and of a page, and is no thenable', async () => {
  const answering = (fetch) => createClient('/remote', { fetch });
  const lost = await failureOf(answering(() => Promise.reject(new TypeError('Sample failure'))).any());
  assert.equal([lost.name, lost.status, lost.cause.message], ['RemoteError', 0, 'Sample failure']);
  for (const status of [200, 502]) {
    const page = new Response('<p>Sign in', { status, headers: { 'content-type': 'text/html' } });
    assert.is((await failureOf(answering(() => page).any())).status, status);
  }
  const client = answering(() => assert.unreachable());
  assert.equal([(await client) === client, JSON.stringify(client)], [true, '{}']);
});

test('the module for pages is JavaScript that a browser can revalidate', async () => {
  const { app } = await exposed(Shop, METHODS);
  const { headers } = await app.request('/remote/client.js');
  assert.equal(
    [headers.get('content-type'), headers.get('cache-control')],
    ['text/javascript; charset=UTF-8', 'no-cache'],
  );
  const again = { headers: { 'if-none-match': headers.get('etag') } };
  assert.is((await app.request('/remote/client.js', again)).status, 304);
  assert.is((await (await exposed(Shop, { fail: [] })).app.request('/remote/client.js', again)).status, 200);
});

test('OpenAPI has each call, with its arguments and its result', async () => {
  const { paths } = await createOpenApiDocument((await exposed(Shop, METHODS)).app);
  const { operationId, requestBody, responses } = paths['/remote/user'].post;
  assert.equal([operationId, requestBody.required], ['user', true]);
  assert.is(requestBody.content['application/json'].schema.prefixItems[0].type, 'integer');
  assert.equal(responses[200].content['application/json'].schema.required, ['id', 'name', 'team']);
});

test.run();
