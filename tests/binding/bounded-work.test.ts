// These count the values that are checked. What the largest inputs cost is in `npm run bench -- limits`.
import { modelAttribute, requestBody, requestEntity, requestParam, requestPart } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { assertRefused, codesOf, FORM, JSON_TYPE, post, receiverOf } from '../support/handlers.js';
import { formDataOf } from '../support/wire.js';

let steps = 0;
const counted = (verdict) => {
  assert.ok(++steps < 100_000, 'The work has no end');
  return verdict;
};
const Positive = z.int().refine((n) => counted(n > 0));
const LaterPositive = z.int().refine(async (n) => counted(n > 0));
const MANY = 12_000;
const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index));
const keyed = (count: number, value) => Object.fromEntries(times(count, (index) => [`k${index}`, value]));
const nested = (levels: number, wrap, inner) => times(levels, () => 0).reduce(wrap, inner);

async function sent(argument, init, path?) {
  const receive = await receiverOf(argument);
  steps = 0;
  return receive(init, path);
}
const json = (schema, value) => sent(requestBody(schema), post(JSON.stringify(value), JSON_TYPE));

for (const [timing, Leaf] of Object.entries({ '': Positive, 'async ': LaterPositive })) {
  const zeros = times(MANY, () => 0);
  const toMap = (object) => new Map(Object.entries(object));
  const CONTAINERS = {
    'a list': [z.array(Leaf), zeros],
    'a list of lists': [z.array(z.array(Leaf)), times(MANY / 2, () => [0, 0])],
    'a set': [z.set(Leaf), times(MANY, (index) => -index)],
    'a tuple': [z.tuple([Leaf], Leaf), zeros],
    'a record': [z.record(z.string(), Leaf), keyed(MANY, 0)],
    'a map': [z.preprocess(toMap, z.map(z.string(), Leaf)), keyed(MANY, 0)],
    'a catchall': [z.object({}).catchall(Leaf), keyed(MANY, 0)],
    'the far side of a pipe': [z.any().pipe(z.lazy(() => z.array(Leaf))), zeros],
  };
  for (const [name, [schema, input]] of Object.entries(CONTAINERS)) {
    test(`${name} stops once 1,000 ${timing}rules have failed`, async () => {
      assert.is((await json(schema, input)).errors.length, 1000);
      assert.ok(steps < 2000, `${steps} steps`);
    });
  }
}

test('large containers with async rules give what zod gives, and the right index', async () => {
  const ones = times(5000, () => 1);
  const Declared = z.object({ k4999: z.int() }).catchall(LaterPositive);
  for (const [schema, input] of [
    [z.tuple([z.string()], Positive), ['a', ...ones]],
    [Declared, keyed(5000, 1)],
  ])
    assert.equal((await json(schema, input)).value, input);
  assert.equal(codesOf((await json(z.array(LaterPositive), [...ones, 0])).errors), ['[5000]: custom']);
  assert.equal([codesOf((await json(z.array(LaterPositive).max(10), ones)).errors), steps], [[': too_big'], 0]);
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

test('deep wrong leaves give a short list, and a few of them are all told', async () => {
  const Tree = z.lazy(() => z.object({ n: Positive, children: z.array(Tree) }));
  const treeOf = (leaves: number) =>
    nested(59, (child) => ({ n: 1, children: [child] }), {
      n: 1,
      children: times(leaves, () => ({ n: 0, children: [] })),
    });
  const { errors } = await json(Tree, treeOf(10_000));
  assert.ok(errors.length > 50 && steps < 500, `${errors.length} errors in ${steps} steps`);
  assert.is(errors[1].field, `${'children[0].'.repeat(59)}children[1].n`);
  assert.is((await json(Tree, treeOf(50))).errors.length, 50);
});

test('a tree without lists stops too', async () => {
  const Pair = z.lazy(() => z.object({ n: Positive, l: Pair.optional(), r: Pair.optional() }));
  await json(
    Pair,
    nested(13, (half) => ({ n: 0, l: half, r: half }), { n: 0 }),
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
