import { requestBody, requestEntity } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { assertRefused, codesOf, FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';

const Item = z.object({ name: z.string(), count: z.int() });
const PEN = '{"name":"pen","count":3}';

async function sent(schema, body, type = JSON_TYPE, headers = {}) {
  return (await receiverOf(requestBody(schema)))(post(body, type, headers));
}

test('JSON binds under its own type and any +json type, and unknown members are dropped', async () => {
  for (const type of [JSON_TYPE, 'Application/JSON; charset="utf-8"', 'application/merge-patch+json']) {
    assert.equal((await sent(Item, '{"name":"pen","count":3,"admin":true}', type)).value, { name: 'pen', count: 3 });
  }
});

test('a string is not a number in JSON, and every error is listed by its path', async () => {
  const { status, errors } = await sent(z.object({ items: z.array(Item) }), `{"items":[${PEN},{"count":"3"}]}`);
  assert.is(status, 400);
  assert.equal(codesOf(errors), ['items[1].name: required', 'items[1].count: typeMismatch']);
});

test('dates, bigints and sets are made from what JSON can say, wherever they are nested', async () => {
  for (const zod of [z, mini]) {
    const schema = zod.object({
      at: zod.record(zod.string(), zod.array(zod.nullable(zod.date()))),
      pair: zod.tuple([zod.bigint(), zod.bigint()]),
      ids: zod.set(zod.int()),
      text: zod.string(),
    });
    const body = { at: { a: ['2024-02-29T10:00:00+01:00', null] }, pair: ['9007199254740993', 1], ids: [1, 1] };
    assert.equal((await sent(schema, JSON.stringify({ ...body, text: '2024-02-29' }))).value, {
      at: { a: [new Date('2024-02-29T09:00Z'), null] },
      pair: [2n ** 53n + 1n, 1n],
      ids: new Set([1]),
      text: '2024-02-29',
    });
  }
});

test('a number that JSON would round is refused', async () => {
  for (const id of [z.int(), z.bigint()]) {
    assert.is((await sent(z.object({ id }), '{"id":9007199254740993}')).errors[0].field, 'id');
  }
});

test('a string that is no date is told the form of one', async () => {
  const { errors } = await sent(z.object({ at: z.date() }), '{"at":"29.02.2024"}');
  assert.match(errors[0].message, 'yyyy-MM-dd');
});

test('a good date in a union is not blamed for a bad field beside it', async () => {
  const Event = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('timed'), at: z.date(), count: z.int() }),
    z.object({ kind: z.literal('plain') }),
  ]);
  assert.equal((await sent(Event, '{"kind":"timed","at":"2024-02-29","count":1}')).value.at, new Date('2024-02-29'));
  const { errors } = await sent(Event, '{"kind":"timed","at":"2024-02-29","count":"x"}');
  assert.equal(codesOf(errors), ['count: typeMismatch']);
});

test('a recursive union with dates visits each level a bounded number of times', async () => {
  let visits = 0;
  const option = (kind: string) =>
    z.object({ kind: z.literal(kind).refine(() => ++visits), at: z.date(), next: Node.optional() });
  const Node = z.lazy(() => z.discriminatedUnion('kind', [option('a'), option('b')]));
  let chain: unknown;
  for (let level = 0; level < 12; level++) chain = { kind: 'b', at: '2024-02-29', next: chain };
  assert.is((await sent(Node, JSON.stringify(chain))).status, 200);
  assert.ok(visits <= 3 * 12, `${visits} visits`);
});

test('any JSON at all can be asked for', async () => {
  for (const schema of [z.json(), z.record(z.string(), z.json()), z.unknown()]) {
    assert.equal((await sent(schema, '{"a":[1,null,{"b":"c"}]}')).value, { a: [1, null, { b: 'c' }] });
  }
});

test('an async refinement judges a body', async () => {
  const schema = Item.refine(async ({ count }) => count < 3, { path: ['count'], error: 'Out of stock' });
  assert.equal((await sent(schema, PEN)).errors, [{ field: 'count', code: 'custom', message: 'Out of stock' }]);
});

test('malformed JSON is a 400 that says so', async () => {
  for (const text of ['{"name":', "{'name':'pen'}", ' ', `${PEN}${PEN}`]) {
    assertRefused(await sent(Item, text), 400, /not valid JSON/);
  }
});

test('an empty body, and null, are missing unless the schema allows that', async () => {
  for (const text of ['', 'null']) {
    assertRefused(await sent(Item, text), 400, /body is missing/);
    assert.equal((await sent(Item.default({ name: 'none', count: 0 }), text)).value, { name: 'none', count: 0 });
  }
  assert.is((await sent(Item.nullable(), 'null')).value, null);
});

test('a type that no converter reads is a 415 that names one that does', async () => {
  for (const type of ['text/plain', FORM, 'nonsense', '']) {
    assertRefused(await sent(Item, Buffer.from(PEN), type), 415, /send application\/json/);
  }
});

test('text, bytes and a file take a body of any type as it is', async () => {
  assert.is((await sent(undefined, ' {"a": 1}\r\n')).value, ' {"a": 1}\r\n');
  assert.is((await sent(z.string(), 'a=%31+b', FORM)).value, 'a=%31+b');
  const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0, 255);
  assert.equal((await sent(z.instanceof(Uint8Array), bytes, 'image/png')).value, bytes);
  const file = (await sent(z.file().mime('image/png'), bytes, 'image/png')).value;
  assert.equal(new Uint8Array(await file.arrayBuffer()), bytes);
});

test('a form is a body for a record', async () => {
  assert.equal((await sent(z.record(z.string(), z.array(z.int())), 'a=1&a=2&b=3', FORM)).value, { a: [1, 2], b: [3] });
});

test('requestEntity has the method, URL and headers, and may have no body', async () => {
  const receive = await receiverOf(requestEntity(Item));
  const { method, url, headers, body } = (await receive(post(PEN, JSON_TYPE, { 'x-trace': '7' }), '/?a=1')).value;
  assert.equal([method, url.search, headers.get('x-trace'), body], ['POST', '?a=1', '7', JSON.parse(PEN)]);
  assert.is((await receive()).value.body, undefined);
  assert.is((await receive(post('{}', JSON_TYPE))).status, 400);
});

test('options of a union that differ only in their types each take their own values', async () => {
  const day = new Date('2024-02-29');
  const holding = (...schemas) => z.union(schemas.map((at) => z.object({ at })));
  assert.equal((await sent(holding(z.int(), z.date()), '{"at":"2024-02-29"}')).value, { at: day });
  assert.equal((await sent(holding(z.date(), z.string()), '{"at":"soon"}')).value, { at: 'soon' });
  assert.equal((await sent(z.union([z.array(z.int()), z.array(z.date())]), '["2024-02-29"]')).value, [day]);
});

test('preprocess gets the JSON as it was sent', async () => {
  const fromDots = ({ at }) => ({ at: new Date(at.split('.').reverse().join('-')) });
  const { value } = await sent(z.preprocess(fromDots, z.object({ at: z.date() })), '{"at":"29.02.2024"}');
  assert.equal(value, { at: new Date('2024-02-29') });
});

test.run();
