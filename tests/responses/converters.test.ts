import { JsonMessageConverter, ResponseEntity, requestBody, SseEmitter } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startupErrorOf } from '../support/app.js';
import { answerTo, assertRefused, codesOf, JSON_TYPE, post, receiverOf, startHandler } from '../support/handlers.js';

const TEXT = 'text/plain; charset=UTF-8';
const LINES = 'text/x-lines';
const lines = {
  supportedMediaTypes: [LINES],
  read: (message) => message.text().split('\n'),
  canWrite: Array.isArray,
  write: (items) => items.join('\n'),
};
const adding = (...converters) => ({ configureMessageConverters: (registry) => registry.add(...converters) });
const only = (...converters) => ({ configureMessageConverters: (registry) => registry.clear().add(...converters) });

test('a string is text and bytes are an octet stream, whatever Accept asks', async () => {
  const bytes = new TextEncoder().encode('-é-');
  const binary = [bytes.subarray(1, 3), bytes.slice(1, 3).buffer, new DataView(bytes.buffer, 1, 2), Buffer.from('é')];
  for (const accept of ['text/html', JSON_TYPE]) {
    assert.equal(await answerTo('<b>', { accept }), [200, TEXT, '<b>']);
    for (const value of binary) assert.equal(await answerTo(value, { accept }), [200, 'application/octet-stream', 'é']);
  }
});

test('the mapping or the entity can give a string another type', async () => {
  const mapping = { path: '/', produces: JSON_TYPE };
  assert.equal(await answerTo('{"a":1}', {}, { mapping }), [200, JSON_TYPE, '{"a":1}']);
  const entity = ResponseEntity.ok('é').contentType('text/html; charset=ISO-8859-1');
  assert.equal(await answerTo(entity), [200, 'text/html; charset=UTF-8', 'é']);
});

test('other values are JSON, falsy ones included, and nothing is an empty body', async () => {
  for (const value of [0, false, [], { a: null }, Object.create(null), new Date(0)]) {
    assert.equal(await answerTo(value), [200, JSON_TYPE, JSON.stringify(value)]);
  }
  for (const value of [null, undefined]) assert.equal(await answerTo(value), [200, null, '']);
});

test('a bigint is written as a string', async () => {
  assert.is((await answerTo({ ids: [2n ** 53n + 1n] }))[2], '{"ids":["9007199254740993"]}');
});

test('a Set is written as a list, and a Map as an object', async () => {
  assert.is(
    (await answerTo({ ids: new Set([1n]), byName: new Map([['a', {}]]) }))[2],
    '{"ids":["1"],"byName":{"a":{}}}',
  );
});

test("a client's JSON is data when it is sent back, whatever its keys", async () => {
  const text = '{"constructor":1,"isSseEmitter":true,"toJSON":1,"then":1,"render":1}';
  assert.equal(await answerTo(JSON.parse(text)), [200, JSON_TYPE, text]);
});

test('a replacer formats dates, and bigints still work', async () => {
  function replacer(key, value) {
    return this[key] instanceof Date ? this[key].getTime() : value;
  }
  const hooks = adding(new JsonMessageConverter({ replacer }));
  assert.equal(await answerTo({ at: new Date(5), id: 1n }, {}, { hooks }), [200, JSON_TYPE, '{"at":5,"id":"1"}']);
});

test('a value that contains itself is a logged 500', async () => {
  const value = [];
  value.push(value);
  const app = await startHandler([], () => value);
  assert.is((await app.request('/')).status, 500);
  assert.match(app.log.errors[0].error.message, /circular/i);
});

test('a file has its own type, else that of its name, and is never sniffed', async () => {
  assert.equal(await answerTo(new File(['a'], 'a.png', { type: 'image/gif' })), [200, 'image/gif', 'a']);
  assert.equal(await answerTo(new File(['a'], 'a.png')), [200, 'image/png', 'a']);
  const response = await (await startHandler([], () => new Blob(['a']))).request('/');
  assert.is(response.headers.get('x-content-type-options'), 'nosniff');
});

test('an added converter reads its type, and the schema checks what it gives', async () => {
  const receive = await receiverOf(requestBody(z.array(z.email())), { hooks: adding(lines) });
  assert.equal((await receive(post('\uFEFFa@example.org', LINES))).value, ['a@example.org']);
  assert.equal((await receive(post('["a@example.org"]', JSON_TYPE))).value, ['a@example.org']);
  assert.equal(codesOf((await receive(post('a@example.org\nb', LINES))).errors), ['[1]: invalid_format']);
  assertRefused(await receive(post('a', 'text/xml')), 415, /send text\/x-lines or application\/json/);
});

test("a converter's failure to read is a 400 with its message, and canRead narrows it", async () => {
  const Wanted = z.array(z.string());
  const read = () => Promise.reject(new Error('Line 2 is too short'));
  const hooks = adding({ ...lines, read, canRead: (schema) => schema === Wanted });
  const send = async (schema) => (await receiverOf(requestBody(schema), { hooks }))(post('a', LINES));
  assertRefused(await send(Wanted), 400, /Line 2 is too short/);
  assert.is((await send(z.array(z.int()))).status, 415);
});

test('an added converter writes when it is asked for, and JSON stays the first choice', async () => {
  const hooks = adding(lines);
  assert.equal(await answerTo(['a', 'b'], { accept: LINES }, { hooks }), [200, `${LINES}; charset=UTF-8`, 'a\nb']);
  assert.equal(await answerTo(['a'], {}, { hooks }), [200, JSON_TYPE, '["a"]']);
  assert.is((await answerTo({ a: 1 }, { accept: LINES }, { hooks }))[0], 406);
});

test('a converter may write bytes, a stream or a promise, and outranks the default for its type', async () => {
  for (const write of [() => Buffer.from('own'), () => new Blob(['own']).stream(), async () => 'own']) {
    const hooks = adding({ supportedMediaTypes: [JSON_TYPE], write });
    assert.equal(await answerTo({}, {}, { hooks }), [200, JSON_TYPE, 'own']);
  }
});

test('clear() removes JSON, for reading and for writing', async () => {
  const hooks = only(lines);
  assert.equal(await answerTo(['a'], {}, { hooks }), [200, `${LINES}; charset=UTF-8`, 'a']);
  assert.is((await answerTo(['a'], { accept: JSON_TYPE }, { hooks }))[0], 406);
  const receive = await receiverOf(requestBody(z.array(z.string())), { hooks });
  assertRefused(await receive(post('["a"]', JSON_TYPE)), 415, /send text\/x-lines$/);
});

test('after clear(), bytes, files, streams and events are still sent as they are', async () => {
  const hooks = only(new JsonMessageConverter());
  for (const value of [Buffer.from('a'), new Blob(['a']), new Blob(['a']).stream()]) {
    assert.equal(await answerTo(value, {}, { hooks }), [200, 'application/octet-stream', 'a']);
  }
  const emitter = new SseEmitter();
  emitter.complete();
  assert.equal(await answerTo(emitter, {}, { hooks }), [200, 'text/event-stream', '']);
});

test('a converter with a malformed type, or another charset, fails the start', async () => {
  const errorFor = (type: string) => startupErrorOf({ hooks: adding({ ...lines, supportedMediaTypes: [type] }) });
  assert.match((await errorFor('csv')).message, 'type/subtype');
  assert.is((await errorFor('text/csv; charset=GBK')).code, 'MVC_RESPONSE_CHARSET');
});

test.run();
