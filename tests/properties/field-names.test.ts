import fc from 'fast-check';
import { requestBody } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { formOf, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { anyText, forAll, isPlainThroughout, sharedMembers, soupOf } from './arbitraries.js';

inProcessOnly();

const KEYS = [
  'a',
  'list',
  'map',
  'either',
  '0',
  '7',
  '-1',
  'length',
  '__proto__',
  'constructor',
  'prototype',
  'toString',
];
const key = fc.constantFrom(...KEYS);
const step = fc.oneof(
  key.map((text) => `.${text}`),
  key.map((text) => `[${text}]`),
);
const name = fc.oneof(
  soupOf(...KEYS, '.', '[', ']', '[]', "'", '"', '_', '!', '4294967295'),
  fc.tuple(fc.constantFrom('', '_'), key, fc.array(step, { maxLength: 4 })).map((parts) => parts.flat().join('')),
);

const Nested = z.looseObject({
  a: z.int().optional(),
  get list() {
    return z.array(Nested);
  },
  get map() {
    return z.record(z.string(), z.record(z.string(), Nested)).optional();
  },
  either: z.union([z.boolean(), z.tuple([z.date()]), z.record(z.string(), z.unknown())]).optional(),
});

for (const [over, base] of Object.entries({
  nothing: undefined,
  'an object': { a: 1, list: [{ list: [] }], map: {} },
})) {
  test(`no field names give a 500 or touch a prototype, when bound over ${over}`, async () => {
    const form = await formOf(Nested, { base });
    const before = [sharedMembers(), structuredClone(base)];
    const fields = fc.array(fc.tuple(name, fc.constantFrom('', '1', 'x', 'on', '2024-02-29')), { maxLength: 8 });
    await forAll(
      [fields],
      async (pairs) => {
        const { partial } = await form.result(String(new URLSearchParams(pairs)));
        assert.ok(isPlainThroughout(partial));
      },
      1000,
    );
    assert.equal([sharedMembers(), base], before);
  });
}

test('no JSON gives a 500 or touches a prototype', async () => {
  const receive = await receiverOf(requestBody(Nested));
  const before = sharedMembers();
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof({ maxDepth: 4 }, fc.constantFrom('1', 'null', '"2024-02-29"', '[]'), tie('array'), tie('object')),
    array: fc.array(tie('json'), { maxLength: 2 }).map((items) => `[${items}]`),
    object: fc
      .array(fc.tuple(key, tie('json')), { maxLength: 3 })
      .map((pairs) => `{"list":[]${pairs.map(([k, v]) => `,"${k}":${v}`).join('')}}`),
  }));
  await forAll([json], async (text) => {
    const { status, value } = await receive(post(text, JSON_TYPE));
    assert.ok(status === 400 || (status === 200 && isPlainThroughout(value)));
  });
  assert.equal(sharedMembers(), before);
});

test('a valid object makes the round trip through its fields, in any order and with any gaps', async () => {
  const Row = z.object({ text: z.string(), id: z.bigint(), price: z.number(), done: z.boolean(), at: z.date() });
  const form = await formOf(z.object({ rows: z.array(Row), attrs: z.record(z.string(), z.int()) }));
  const row = fc.record(
    {
      text: anyText,
      id: fc.bigInt(),
      price: fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((price) => price + 0),
      done: fc.boolean(),
      at: fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
    },
    { noNullPrototype: true },
  );
  const attribute = anyText.filter((text) => text !== '' && !text.includes('"'));
  const attributes = fc.dictionary(attribute, fc.maxSafeInteger(), { maxKeys: 3, noNullPrototype: true });
  await forAll(
    [fc.array(row, { maxLength: 3 }), attributes, fc.nat(1000), fc.boolean()],
    async (rows, attrs, gap, isReversed) => {
      const textOf = (value) => (value instanceof Date ? value.toISOString() : String(value));
      const pairs = [
        ...rows.flatMap((members, index) =>
          Object.entries(members).map(([member, value]) => [`rows[${index * (gap + 1)}].${member}`, textOf(value)]),
        ),
        ...Object.entries(attrs).map(([member, value]) => [`attrs["${member}"]`, textOf(value)]),
      ];
      assert.equal(await form.value(String(new URLSearchParams(isReversed ? pairs.toReversed() : pairs))), {
        rows,
        attrs,
      });
    },
  );
});

test.run();
