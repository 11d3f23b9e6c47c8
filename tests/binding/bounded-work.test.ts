// These count the values that are checked. What the largest inputs cost is in `npm run bench -- limits`.
import { modelAttribute, requestEntity, requestParam, requestPart } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { assertRefused, FORM, JSON_TYPE, post } from '../support/handlers.js';
import { formDataOf } from '../support/wire.js';
import { json, keyed, nested, Positive, sent, steps, times } from './counting.js';

test('a list of empty rows gives its first 1,000 errors, and a short one all of them', async () => {
  const Rows = z.array(z.object({ a: z.int(), b: z.int(), c: z.int(), d: z.int(), e: Positive }));
  const { errors } = await json(Rows, [...times(5000, () => ({})), { e: 1 }]);
  assert.equal([errors.length, errors.at(-1).field, steps], [1000, '[199].e', 0]);
  assert.is(
    (
      await json(
        Rows,
        times(199, () => ({})),
      )
    ).errors.length,
    995,
  );
});

test('an entity, a part, a parameter and a form stop as a body does', async () => {
  const [List, zeros] = [z.array(Positive), times(5000, () => 0)];
  const ways = [
    [requestEntity(List), post(`[${zeros}]`, JSON_TYPE)],
    [requestPart('n', List), post(formDataOf(['n', `[${zeros}]`]))],
    [requestParam('n', List), post(`n=${zeros}`, FORM)],
    [modelAttribute('form', z.object({ n: List })), post(`n=${zeros}`, FORM)],
  ];
  for (const way of ways) assert.equal([(await sent(...way)).errors.length, steps], [1000, 1000]);
});

test('errors that a union or catch drops do not spoil what is valid', async () => {
  const zeros = times(3000, () => 0);
  const schema = z.object({
    a: z.array(Positive).catch([]),
    b: z.array(Positive).or(z.array(z.int())),
    c: z.array(Positive),
  });
  assert.equal((await json(schema, { a: zeros, b: zeros, c: [1] })).value, { a: [], b: zeros, c: [1] });
});

test('a rule never sees a list of which only a part was checked', async () => {
  const schema = z.array(z.object({ n: Positive })).refine((rows) => assert.unreachable(`${rows.length} rows`));
  assert.is(
    (
      await json(
        schema,
        times(3000, () => ({ n: 0 })),
      )
    ).status,
    400,
  );
});

test('a long list keeps its rows in order, and names a wrong one by its place', async () => {
  const [List, rows] = [z.array(z.int().min(0)), times(10_000, (index) => index)];
  assert.equal((await json(List, rows)).value, rows);
  assert.equal(
    (await json(List, rows.with(9000, -1))).errors.map(({ field }) => field),
    ['[9000]'],
  );
});

test('a record gives what zod does for keys that are rewritten, wrong, or named __proto__', async () => {
  const Key = z.string().trim().max(9);
  const entries = JSON.parse('{" a ":1,"__proto__":2," __proto__":3,"b":4}');
  for (const schema of [z.record(Key, z.int()), z.looseRecord(Key, z.int())])
    assert.equal((await json(schema, entries)).value, { a: 1, b: 4 });
  const wrong = { 'far too long': 1, b: 'x' };
  const { errors } = await json(z.record(Key, z.int()), wrong);
  assert.equal(
    errors.map(({ field, code }) => `${field}: ${code}`),
    ['far too long: invalid_key', 'b: typeMismatch'],
  );
  assert.equal((await json(z.looseRecord(Key, z.int()), { ...wrong, b: 1 })).value, { ...wrong, b: 1 });
});

test('deep wrong leaves give a short list, and a few of them are all told', async () => {
  const Tree = z.lazy(() => z.object({ n: Positive, children: z.array(Tree) }));
  const treeOf = (leaves: number) =>
    nested(59, (child) => ({ n: 1, children: [child] }), {
      n: 1,
      children: times(leaves, () => ({ n: 0, children: [] })),
    });
  const { errors } = await json(Tree, treeOf(2000));
  assert.ok(errors.length > 50 && steps < 500, `${errors.length} errors in ${steps} steps`);
  assert.is(errors[1].field, `${'children[0].'.repeat(59)}children[1].n`);
  assert.is((await json(Tree, treeOf(50))).errors.length, 50);
});

test('a tree without lists stops too', async () => {
  const Pair = z.lazy(() => z.object({ n: Positive, l: Pair.optional(), r: Pair.optional() }));
  await json(
    Pair,
    nested(11, (half) => ({ n: 0, l: half, r: half }), { n: 0 }),
  );
  assert.ok(steps < 2000, `${steps} steps`);
});

for (const [flavour, zod] of Object.entries({ zod: z, 'zod/mini': mini })) {
  test(`${flavour}: a recursive union checks each level once for each option`, async () => {
    const option = (op: string) => zod.object({ args: zod.array(Expression), n: Positive, op: zod.literal(op) });
    const Expression = zod.lazy(() => zod.union([option('and'), option('or'), zod.object({ field: zod.int() })]));
    const fields = times(15, (level) => `e${'.args[0]'.repeat(level)}`).flatMap((name) => [
      `${name}.op=or`,
      `${name}.n=1`,
    ]);
    for (const [leaf, status] of [
      [1, 200],
      ['x', 400],
    ]) {
      const input = nested(50, (inner) => ({ op: 'or', n: 1, args: [inner] }), { field: leaf });
      assert.equal([(await json(Expression, input)).status, steps], [status, 100]);
      const query = [...fields, `e${'.args[0]'.repeat(15)}.field=${leaf}`].join('&');
      assert.is(
        (await sent(modelAttribute('form', z.object({ e: Expression })), undefined, `/?${query}`)).status,
        status,
      );
      assert.ok(steps <= 8 * 15, `${steps} steps`);
    }
  });
}

test('a union whose work cannot be shared is given up, rather than taking years', async () => {
  const copied = (op: string) =>
    z.preprocess(structuredClone, z.object({ next: Chain.optional(), n: Positive, op: z.literal(op) }));
  const Chain = z.lazy(() => z.union([copied('a'), copied('b')]));
  const chainOf = (levels: number) => nested(levels, (next) => ({ next, n: 1, op: 'b' }), undefined);
  assert.is((await json(Chain, chainOf(6))).status, 200);
  assert.is((await json(Chain, chainOf(25))).status, 400);
});

test('an error names a hundred unknown keys at most, also in an intersection', async () => {
  for (const schema of [z.strictObject({}), z.strictObject({ a: z.any().optional() }).and(z.strictObject({}))])
    assert.is((await json(schema, keyed(3000, 1))).errors[0].message.match(/k\d+/g).length, 100);
});

test("a form's names may make only so many groups, and its values so many pieces", async () => {
  const form = modelAttribute('form', z.object({ r: z.array(z.array(z.int())) }));
  const deep = times(1100, (index) => `a${index}${'.a'.repeat(30)}=`).join('&');
  assertRefused(await sent(form, post(deep, FORM)), 400, /more than 30000 groups/);
  const { errors } = await sent(form, post(times(11, () => `r=${'1,'.repeat(9999)}1`).join('&'), FORM));
  assert.equal(
    errors.map(({ message }) => message),
    ['Too complex to check'],
  );
});

test.run();
