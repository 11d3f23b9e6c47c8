import { setTimeout as sleep } from 'node:timers/promises';
import { HiddenHttpMethodFilter, modelAttribute, requestBody, requestParam, requestPart } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startupErrorOf, withServer } from '../support/app.js';
import { assertRefused, FORM, JSON_TYPE, post, receiverOf, startHandler } from '../support/handlers.js';
import { beginRequest, bytesOf, inPieces, MULTIPART, multipartOf, partHead } from '../support/wire.js';

const MIB = 1024 * 1024;
const CHUNKED = { 'transfer-encoding': 'chunked' };
const Json = requestBody(z.unknown());
const Command = modelAttribute('form', z.object({ a: z.unknown().optional() }));
const accept = () => 'ok';
const times = (count: number, part) => multipartOf(...Array(count).fill(part));
const file = (size: number) => ['name="a"; filename="a.bin"', Buffer.alloc(size)];

/** A limit, how it is refused, and a body that comes to exactly `amount` of it. */
const LIMITS = [
  ['maxBodySize', 2 * MIB, 413, JSON_TYPE, (amount) => '1'.padEnd(amount)],
  ['maxBodySize', 2 * MIB, 413, FORM, (amount) => 'a='.padEnd(amount, 'x')],
  ['maxBodySize', 2 * MIB, 413, MULTIPART, (amount) => multipartOf(['name="a"', 'x'.repeat(amount)])],
  ['maxParameters', 10_000, 400, FORM, (amount) => 'b=1&'.repeat(amount)],
  ['maxFieldDepth', 32, 400, FORM, (amount) => `b${'[0]'.repeat(amount - 1)}=1`],
  ['maxJsonDepth', 128, 400, JSON_TYPE, (amount) => '['.repeat(amount) + ']'.repeat(amount)],
  ['maxFileSize', 50 * MIB, 413, MULTIPART, (amount) => multipartOf(file(amount))],
  ['maxParts', 1000, 413, MULTIPART, (amount) => times(amount, ['name="b"', 'x'])],
];

const argumentFor = (type: string) => (type === JSON_TYPE ? Json : Command);

function assertOver(problem, [name, limit, status]) {
  assertRefused(problem, status, new RegExp(`limit of ${limit} \\(${name}\\)`));
}

async function assertBoundary(row) {
  const [name, limit, , type, bodyOf] = row;
  const app = await startHandler([argumentFor(type)], accept, { limits: { [name]: limit } });
  await withServer(app, async (url) => {
    for (const frame of [(bytes) => bytes, (bytes) => inPieces(bytes, 16)]) {
      const send = (amount: number) => fetch(url, post(frame(bytesOf(bodyOf(amount))), type));
      assert.is(await (await send(limit)).text(), 'ok');
      assertOver(await (await send(limit + 1)).json(), row);
    }
  });
  assert.equal(app.log.errors, []);
}

for (const row of LIMITS) {
  const [name, limit, , type, bodyOf] = row;
  const subject = `${name} for ${type.split(';')[0]}`;
  test(`${subject} is ${limit} by default`, async () => {
    const receive = await receiverOf(argumentFor(type));
    assertOver(await receive(post(bodyOf(limit + 1), type)), row);
  });
  test(`${subject} is exact, with and without Content-Length`, () => assertBoundary(row.with(1, 20)));
}

test('maxRequestSize counts a whole upload, with and without Content-Length', () => {
  const overhead = multipartOf(file(0)).length;
  const row = ['maxRequestSize', 5000, 413, MULTIPART, (amount) => multipartOf(file(amount - overhead))];
  return assertBoundary(row);
});

test('a length over the limit is refused before any of the body is sent', async () => {
  await withServer(await startHandler([Command], accept), async (url) => {
    for (const [type, limit] of [
      [FORM, 2 * MIB],
      [MULTIPART, 200 * MIB],
    ]) {
      const client = await beginRequest(url, 'POST /', { 'content-type': type, 'content-length': limit + 1 });
      assert.match(await client.until(/\}$/), new RegExp(`^HTTP/1.1 413 .*limit of ${limit} `, 's'));
      client.socket.destroy();
    }
  });
});

const ENDLESS = [
  ['JSON', Json, JSON_TYPE, '"', 'maxBodySize'],
  ['form', Command, FORM, 'a=', 'maxBodySize'],
  ['upload', Command, MULTIPART, partHead(file(0)[0]), 'maxFileSize'],
];

for (const [kind, argument, type, start, name] of ENDLESS) {
  const startLimited = () =>
    startHandler([argument], accept, { limits: { maxFileSize: MIB }, filters: [new HiddenHttpMethodFilter()] });

  test(`a client that is still sending its ${kind} receives the 413`, async () => {
    await withServer(await startLimited(), async (url) => {
      for (const framing of [CHUNKED, { 'content-length': 150 * MIB }]) {
        const client = await beginRequest(url, 'POST /', { 'content-type': type, ...framing });
        await client.send(start);
        while (!client.received() && !client.socket.destroyed) {
          await client.send(Buffer.alloc(65_536, 'x'));
          await new Promise(setImmediate);
        }
        assert.match(await client.until(/\}$/), new RegExp(`^HTTP/1.1 413 .*${name}`, 's'));
        client.socket.destroy();
      }
    });
  });

  test(`a slow client that reads nothing until its ${kind} is sent receives the 413`, async () => {
    await withServer(await startLimited(), async (url) => {
      const size = 16 * MIB;
      const client = await beginRequest(url, 'POST /', { 'content-type': type, 'content-length': start.length + size });
      client.socket.pause();
      await client.send(start);
      for (let sent = 0; sent < size; sent += MIB) {
        // Left to itself, @hono/node-server cuts a client half a second after the response.
        if (sent === 12 * MIB) await sleep(700);
        assert.not(await client.send(Buffer.alloc(MIB, 'x')), `The connection broke after ${sent} bytes`);
      }
      client.socket.resume();
      assert.match(await client.until(/\}$/), /^HTTP\/1.1 413 /);
      client.socket.destroy();
    });
  });
}

test('the parameters of a query are limited too', async () => {
  const receive = await receiverOf(requestParam('a'), { limits: { maxParameters: 2 } });
  assert.is((await receive(undefined, '/?a=1&b=2')).value, '1');
  assertRefused(await receive(undefined, '/?a=1&b=2&c=3'), 400, /maxParameters/);
});

test('brackets in a JSON string are not nesting', async () => {
  const text = `\\"${'[{'.repeat(200)}\\`;
  assert.is((await (await receiverOf(Json))(post(JSON.stringify(text), JSON_TYPE))).value, text);
});

test('a middleware that reads the body meets the same limit', async () => {
  const filters = [(c, next) => c.req.text().then(next)];
  const receive = await receiverOf(Json, { filters, limits: { maxBodySize: 4 } });
  assertRefused(await receive(post('12345', JSON_TYPE)), 413, /maxBodySize/);
});

test('calling a body multipart does not lift the limit of a handler that takes it whole', async () => {
  const receive = await receiverOf(Json, { limits: { maxBodySize: 100 } });
  assertRefused(await receive(post(multipartOf(file(100)), MULTIPART)), 413, /maxBodySize/);
});

test('a part that is parsed as JSON meets the limit of a body, even if it has a filename', async () => {
  const receive = await receiverOf(requestPart('a', z.array(z.int())), { limits: { maxBodySize: 10 } });
  const body = multipartOf([`name="a"; filename="blob"\r\nContent-Type: ${JSON_TYPE}`, '[1,2,3,4,5,6,7,8]']);
  assertRefused(await receive(post(body, MULTIPART)), 413, /maxBodySize/);
});

test('a body within the limits that is all errors gets a 400 of a bounded size', async () => {
  const schema = z.object({ ids: z.array(z.int()) });
  const longKey = 'k'.repeat(50_000);
  const wrong = Array(10_000).fill('x');
  const cases = [
    [requestBody(schema), post(JSON.stringify({ ids: wrong }), JSON_TYPE)],
    [modelAttribute('form', schema), post(`ids=${wrong.join()}`, FORM)],
    [
      requestBody(z.record(z.string(), schema)),
      post(JSON.stringify({ [longKey]: { ids: wrong.slice(0, 500) } }), JSON_TYPE),
    ],
  ];
  for (const [argument, init] of cases) {
    const response = await (await startHandler([argument], accept)).request('/', init);
    assert.is(response.status, 400);
    assert.ok((await response.text()).length < 400_000);
  }
});

test('one value is split into at most 10,000 elements', async () => {
  const receive = await receiverOf(requestParam('a', z.array(z.int())));
  const listOf = (length: number) => post(`a=${Array(length).fill(1)}`, FORM);
  assert.is((await receive(listOf(10_000))).value.length, 10_000);
  assertRefused(await receive(listOf(10_001)), 400, /10,?000/);
});

test('a limit that is unknown or no number fails the start', async () => {
  for (const limits of [{ maxBodySize: '2MB' }, { maxBodySize: -1 }, { maxBody: 1 }]) {
    assert.match((await startupErrorOf({ limits })).message, /The limit maxBody/);
  }
});

test.run();
