import { createHmac } from 'node:crypto';
import { Hono } from 'hono';
import { cloneRawRequest } from 'hono/request';
import { validator } from 'hono/validator';
import { CharacterEncodingFilter, HiddenHttpMethodFilter, requestBody, requestParam, WebRequest } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { FORM, JSON_TYPE, post, startHandler } from '../support/handlers.js';
import { bytesOf, MULTIPART, multipartOf, noise } from '../support/wire.js';

const FORMS = {
  'URL-encoded': post('_method=PUT&tag=a&tag=b', FORM),
  multipart: post(multipartOf(['name="tag"', 'a'], ['name="tag"', 'b'], ['name="_method"', 'PUT']), MULTIPART),
};
const READERS = {
  parseBody: async (c) => (await c.req.parseBody({ all: true })).tag,
  formData: async (c) => (await c.req.formData()).getAll('tag'),
  text: async (c) => [...(await c.req.text()).matchAll(/tag(?:=|"\s+)(\w)/g)].map(([, tag]) => tag),
  cloneRawRequest: async (c) => (await (await cloneRawRequest(c.req)).formData()).getAll('tag'),
};
const PUT_ONLY = { path: '/', method: 'PUT' };
const Tags = requestParam('tag', z.array(z.string()));
const echo = (value) => value;

/** Runs the check in the process, and then through a socket, where the request is another class. */
async function bothWays(app, check) {
  await check((init) => app.request('/', init));
  await withServer(app, (url) => check((init) => fetch(url, init)));
}

for (const [kind, form] of Object.entries(FORMS)) {
  for (const [method, read] of Object.entries(READERS)) {
    for (const reading of [0, 1, 2]) {
      const when = ['before the method filter', 'after the method filter', 'after the handler'][reading];
      test(`all see a whole ${kind} form that a middleware reads by ${method} ${when}`, async () => {
        const seen = [];
        const middleware = async (c, next) => {
          if (reading < 2) seen.push(await read(c));
          await next();
          if (reading === 2) seen.push(await read(c));
        };
        const filters = [new HiddenHttpMethodFilter()].toSpliced(reading === 1 ? 1 : 0, 0, middleware);
        await bothWays(await startHandler([Tags], echo, { filters, mapping: PUT_ONLY }), async (send) => {
          assert.equal(await (await send(form)).json(), ['a', 'b']);
          assert.equal(seen.splice(0), [['a', 'b']]);
        });
      });
    }
  }

  test(`a ${kind} form that a parent app has parsed still binds`, async () => {
    const parent = new Hono().use(async (c, next) => {
      await c.req.parseBody();
      await next();
    });
    parent.route('/', await startHandler([Tags], echo));
    assert.equal(await (await parent.request('/', form)).json(), ['a', 'b']);
  });
}

test('a middleware that reads an upload after the handler gets its name and bytes', async () => {
  let file: File;
  let bytes: Buffer;
  const after = async (c, next) => {
    await next();
    file = (await c.req.parseBody()).file;
    bytes = Buffer.from(await file.arrayBuffer());
  };
  const app = await startHandler([requestParam('file', z.file())], () => 'ok', { filters: [after] });
  await app.request('/', post(multipartOf(['name="file"; filename="报告.pdf"', noise(400_000)]), MULTIPART));
  assert.is(file.name, '报告.pdf');
  assert.ok(bytes.equals(noise(400_000)));
});

test('a middleware can parse an upload that is larger than maxBodySize', async () => {
  const parts = { filters: [(c, next) => c.req.parseBody().then(next)], limits: { maxBodySize: 10 } };
  const app = await startHandler([requestParam('file', z.file())], ({ size }) => size, parts);
  const response = await app.request('/', post(multipartOf(['name="file"; filename="a"', noise(100)]), MULTIPART));
  assert.is(await response.json(), 100);
});

const sign = (bytes) => createHmac('sha256', 'sample key').update(new Uint8Array(bytes)).digest('hex');
const PAYLOAD = bytesOf('\uFEFF{ "id" : 1 }\r\n');
const Raw = requestBody(z.instanceof(Uint8Array));
const Parsed = requestBody(z.object({ id: z.int() }));

test('a handler gets the raw bytes and the bound JSON, in either order', async () => {
  const rawFirst = await startHandler([Raw, Parsed], (raw, { id }) => [sign(raw), id]);
  const rawLast = await startHandler([Parsed, Raw], ({ id }, raw) => [sign(raw), id]);
  for (const app of [rawFirst, rawLast]) {
    assert.equal(await (await app.request('/', post(PAYLOAD, JSON_TYPE))).json(), [sign(PAYLOAD), 1]);
  }
});

test('a middleware that reads text or JSON does not cost the handler the original bytes', async () => {
  const reading = (method: string) => (c, next) => c.req[method]().then(next);
  for (const filter of [reading('text'), reading('json'), reading('blob'), validator('json', echo)]) {
    const app = await startHandler([Raw, Parsed], (raw, { id }) => [sign(raw), id], { filters: [filter] });
    await bothWays(app, async (send) => {
      assert.equal(await (await send(post(PAYLOAD, JSON_TYPE))).json(), [sign(PAYLOAD), 1]);
    });
  }
});

test("the handler can read through Hono's context what has been bound", async () => {
  const app = await startHandler([Parsed, WebRequest], async (_, { hono }) => sign(await hono.req.arrayBuffer()));
  await bothWays(app, async (send) => assert.is(await (await send(post(PAYLOAD, JSON_TYPE))).text(), sign(PAYLOAD)));
});

test('a middleware that uses up the raw request is named as the cause', async () => {
  const app = await startHandler([Parsed], echo, { filters: [(c, next) => c.req.raw.text().then(next)] });
  assert.is((await app.request('/', post(PAYLOAD, JSON_TYPE))).status, 500);
  assert.match(app.log.errors[0].error.message, 'c.req.raw');
});

test('the encoding filter and the method filter work in either order', async () => {
  const filters = [new CharacterEncodingFilter('GBK'), new HiddenHttpMethodFilter()];
  const multipart = multipartOf(['name="tag"', [0xd6, 0xd0]], ['name="_method"', 'put']);
  for (const order of [filters, filters.toReversed()]) {
    const app = await startHandler([Tags], echo, { filters: order, mapping: PUT_ONLY });
    for (const form of [post('tag=%D6%D0&_method=put', FORM), post(multipart, MULTIPART)]) {
      assert.equal(await (await app.request('/', form)).json(), ['中']);
    }
  }
});

test('only a POST is overridden, and only to PUT, PATCH or DELETE', async () => {
  const filters = [new HiddenHttpMethodFilter('verb')];
  const app = await startHandler([WebRequest], ({ method }) => method, { filters });
  const methodOf = async (path: string, init?) => (await app.request(path, init)).text();
  assert.is(await methodOf('/?verb=delete', { method: 'POST' }), 'DELETE');
  assert.is(await methodOf('/', post('verb=PATCH', FORM)), 'PATCH');
  assert.is(await methodOf('/', post('verb=GET&_method=PUT', FORM)), 'POST');
  assert.is(await methodOf('/', post('{"verb":"PUT"}', JSON_TYPE)), 'POST');
  assert.is(await methodOf('/', { ...post('verb=DELETE', FORM), method: 'PUT' }), 'PUT');
  assert.is(await methodOf('/?verb=DELETE'), 'GET');
});

test.run();
