import { Hono } from 'hono';
import { csrf } from 'hono/csrf';
import {
  Controller,
  Environment,
  GetMapping,
  HiddenHttpMethodFilter,
  PutMapping,
  ResponseBody,
  requestParam,
} from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf } from '../support/app.js';

const echo = new Hono()
  .all('/to/:status', (c) => c.body(null, Number(c.req.param('status')), { location: c.req.query('at') ?? '/end' }))
  .get('/loop', (c) => c.redirect('/loop'))
  .all('*', async (c) => {
    const { method, url } = c.req.raw;
    c.header('x-method', method);
    return c.json({ method, url, headers: c.req.header(), body: await c.req.text() });
  });

const mvc = new MockMvc(echo);
const sent = async (pending) => (await pending).json();
const refusal = (pending) => pending.then(assert.unreachable, (error) => error.message);

@Controller()
@ResponseBody()
class Albums {
  @PutMapping('/album', requestParam('title'), requestParam('photos', z.array(z.file())))
  async save(title: string, photos: File[]) {
    const describe = async (file) => [file.name, file.type, [...new Uint8Array(await file.arrayBuffer())]];
    return { title, photos: await Promise.all(photos.map(describe)) };
  }

  @GetMapping('/region', Environment)
  region(env: Environment) {
    return env.get('REGION');
  }
}

test('each method sends its name', async () => {
  for (const method of ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']) {
    assert.is((await mvc[method]('/')).headers.get('x-method'), method.toUpperCase());
  }
  assert.is((await sent(mvc.request('report', '/'))).method, 'REPORT');
  assert.is((await mvc.head('/')).text, '');
});

test('a query is encoded once and joins that of the path', async () => {
  const query = { q: 'a+b &中', tag: [1, true], day: new Date('2024-02-29'), none: undefined };
  assert.is(
    (await sent(mvc.get('/find?x=a%20b#top', { query }))).url,
    'http://localhost/find?x=a%20b&q=a%2Bb+%26%E4%B8%AD&tag=1&tag=true&day=2024-02-29',
  );
});

test('a path that starts with two slashes stays a path', async () => {
  assert.is((await sent(mvc.get('//a/b'))).url, 'http://localhost//a/b');
});

test('each kind of body comes with its type and its length in bytes', async () => {
  const bodyOf = async (options) => {
    const { headers, body } = await sent(mvc.post('/', options));
    return [headers['content-type']?.split(';')[0], headers['content-length'], body];
  };
  assert.equal(await bodyOf({ form: { a: [1, 2] } }), ['application/x-www-form-urlencoded', '7', 'a=1&a=2']);
  assert.equal(await bodyOf({ json: '中' }), ['application/json', '5', '"中"']);
  assert.equal(await bodyOf({ json: null }), ['application/json', '4', 'null']);
  assert.equal(await bodyOf({ body: Uint8Array.of(65) }), [undefined, '1', 'A']);
  assert.equal(await bodyOf({ body: 'a,b', headers: { 'Content-Type': 'text/csv' } }), ['text/csv', '3', 'a,b']);
});

test('files arrive byte for byte, with the fields of the form', async () => {
  const photos = [new File([Uint8Array.of(0, 255, 13)], '报告 "1".png', { type: 'image/png' }), new File([], 'b')];
  const client = new MockMvc(appOf({ web: [Albums], filters: [new HiddenHttpMethodFilter()] }));
  assert.equal(await sent(client.post('/album', { form: { _method: 'PUT', title: '夏' }, files: { photos } })), {
    title: '夏',
    photos: [
      ['报告 "1".png', 'image/png', [0, 255, 13]],
      ['b', 'application/octet-stream', []],
    ],
  });
});

test("a request's headers go over the client's, and null leaves one out", async () => {
  const client = new MockMvc(echo, { origin: 'https://shop.example', headers: { A: '1', B: '1', C: '1' } });
  const { url, headers } = await sent(client.get('/', { headers: { b: '2', c: null } }));
  assert.equal([url, headers], ['https://shop.example/', { host: 'shop.example', a: '1', b: '2' }]);
});

test('csrf admits a form, unless the test changes or removes its Origin', async () => {
  const client = new MockMvc(appOf({ web: [Albums], filters: [csrf()] }));
  const statusWith = async (headers) =>
    (await client.put('/album', { form: { title: 'a' }, files: { photos: new File(['a'], 'a') }, headers })).status;
  assert.is(await statusWith({}), 200);
  assert.is(await statusWith({ origin: 'https://other.example' }), 403);
  assert.is(await statusWith({ origin: null }), 403);
});

test('bindings reach Environment', async () => {
  const client = new MockMvc(appOf({ web: [Albums] }), { bindings: { REGION: 'eu' } });
  assert.is((await client.get('/region')).text, 'eu');
});

test('redirects are followed only on request, and the earlier exchanges are kept', async () => {
  const following = new MockMvc(echo, { followRedirects: true });
  assert.is((await mvc.get('/to/302')).redirectedUrl, '/end');
  assert.is((await following.get('/to/302', { followRedirects: false })).status, 302);
  const result = await following.get('/to/302?at=301');
  assert.equal([result.path, result.redirectedUrl], ['/end', undefined]);
  assert.equal(
    result.redirects.map(({ path, status }) => `${status} ${path}`),
    ['302 /to/302?at=301', '301 /to/301'],
  );
});

test('a redirect keeps or drops the method and the body as fetch does', async () => {
  const after = async (method, status) => {
    const options = { body: 'x', headers: { 'content-type': 'a/b' }, followRedirects: true };
    const arrived = await sent(mvc.request(method, `/to/${status}`, options));
    return [arrived.method, arrived.body, arrived.headers['content-type']];
  };
  for (const status of [301, 302, 303]) assert.equal(await after('POST', status), ['GET', '', undefined]);
  for (const status of [307, 308]) assert.equal(await after('POST', status), ['POST', 'x', 'a/b']);
  assert.equal(await after('PUT', 302), ['PUT', 'x', 'a/b']);
  assert.equal(await after('PUT', 303), ['GET', '', undefined]);
  assert.is((await mvc.head('/to/303', { followRedirects: true })).headers.get('x-method'), 'HEAD');
});

test('a redirect to another origin is the result, and a loop is an error', async () => {
  const away = await mvc.get('/to/302', { query: { at: 'https://other.example/' }, followRedirects: true });
  assert.equal([away.status, away.redirectedUrl], [302, 'https://other.example/']);
  assert.match(await refusal(mvc.get('/loop', { followRedirects: true })), 'more than 20 times, through /loop');
});

test('a mistake in the use of the client names its fix', async () => {
  assert.match(await refusal(mvc.post('/', { params: {} })), 'no option "params". Use query');
  assert.match(await refusal(mvc.post('/', { form: {}, json: {} })), 'one body');
  assert.match(await refusal(mvc.get('/', { form: {} })), 'Put its fields in "query"');
  assert.match(await refusal(mvc.post('/', { form: { a: { b: 1 } } })), '"a" is an object');
  assert.match(await refusal(mvc.post('/', { files: { a: 'a.png' } })), '"a" is no file');
  assert.throws(() => new MockMvc(echo, { baseUrl: '' }), /no option "baseUrl"/);
  assert.throws(() => new MockMvc(echo, { origin: 'https://a.example/shop' }), /scheme and a host alone/);
  assert.throws(() => new MockMvc(Albums), /what createApp returns/);
});

test.run();
