import { cookieValue, pathVariable, requestHeader, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { codesOf, formOf, post, receiverOf } from '../support/handlers.js';
import { formDataOf } from '../support/wire.js';

async function parameterOf(schema, name = 'x') {
  const receive = await receiverOf(requestParam(name, schema));
  return (query: string) => receive(undefined, `/?${query}`);
}

/** Checks each query against what a parameter gives, and what a command object's field gives. */
async function assertBound(schema, cases) {
  const [parameter, form] = [await parameterOf(schema), await formOf(z.object({ x: schema }))];
  for (const [query, expected] of Object.entries(cases)) {
    assert.equal((await parameter(query)).value, expected, `parameter ${query}`);
    assert.equal((await form.value(query)).x, expected, `form ${query}`);
  }
}

test('a ticked box outranks its hidden field, in either order', async () => {
  const ticked = { 'x=0&x=1': true, 'x=true&x=false': true, 'x=&x=on': true };
  for (const schema of [z.boolean(), z.boolean().optional(), z.coerce.boolean(), z.stringbool()])
    await assertBound(schema, { ...ticked, 'x=0': false, 'x=0&x=off': false });
  await assertBound(z.literal(true), ticked);
  await assertBound(z.stringbool({ truthy: ['ja'], falsy: ['nein'] }), { 'x=nein&x=ja': true });
  await assertBound(z.array(z.object({ on: z.boolean() })), {
    'x[0].on=0&x[0].on=1&x[1].on=0': [{ on: true }, { on: false }],
  });
});

test('of several values for a number the first counts, as in Spring', () => assertBound(z.int(), { 'x=1&x=2': 1 }));

test('a parameter binds indexed and dotted names as a command object does', async () => {
  await assertBound(z.array(z.int()).default([]), {
    'x[0]=1&x[1]=2': [1, 2],
    'x[9]=2&x[3]=1': [1, 2],
    'x=1&x[]=2': [1, 2],
    'xy[0]=1': [],
  });
  await assertBound(z.set(z.int()), { 'x[0]=1&x[1]=1': new Set([1]) });
  await assertBound(z.tuple([z.int(), z.string()]), { 'x[1]=a&x[0]=1': [1, 'a'] });
  await assertBound(z.array(z.object({ n: z.int() })), { 'x[0].n=1': [{ n: 1 }] });
  await assertBound(z.record(z.string(), z.int()), { 'x[a]=1&x.b=2': { a: 1, b: 2 } });
  await assertBound(z.union([z.int(), z.array(z.int())]), { 'x[0]=1': [1], 'x=1': 1 });
});

test("a parameter's errors keep the submitted index, and its name may hold a dot or brackets", async () => {
  const ids = await parameterOf(z.array(z.int()), 'filter.ids');
  assert.equal(codesOf((await ids('filter.ids[2]=1&filter.ids[7]=x')).errors), ['filter.ids[7]: typeMismatch']);
  assert.equal((await (await parameterOf(z.array(z.int()), 'ids[]'))('ids[]=1&ids[]=2')).value, [1, 2]);
});

test('files with indexed names are a list', async () => {
  const receive = await receiverOf(requestParam('x', z.array(z.file())));
  const { value } = await receive(post(formDataOf(['x[1]', new File(['b'], 'b')], ['x[0]', new File(['a'], 'a')])));
  assert.equal(
    value.map(({ name }) => name),
    ['a', 'b'],
  );
});

test('a blank keeps its place in a list whose rows may be absent', async () => {
  const spellings = (rows) => ({ 'x[]=&x[]=2': rows, 'x=&x=2': rows, 'x[0]=&x[1]=2': rows, 'x=,2': rows });
  await assertBound(z.array(z.int().optional()), { ...spellings([undefined, 2]), 'x[]=': [undefined], 'x=': [] });
  await assertBound(z.array(z.int().nullable()), spellings([null, 2]));
  await assertBound(z.array(z.int().default(1)), spellings([1, 2]));
  await assertBound(z.tuple([z.int().nullable(), z.int()]), spellings([null, 2]));
  await assertBound(z.array(z.object({ n: z.int() }).optional()), { 'x[0].n=&x[1].n=2': [undefined, { n: 2 }] });
});

test('a list whose rows are required leaves a blank out', () => assertBound(z.array(z.int()), { 'x[]=&x[]=2': [2] }));

test('a plus that was not escaped is still a plus', async () => {
  const instant = new Date('2024-03-05T02:00Z');
  await assertBound(z.date(), {
    'x=2024-03-05T10:00:00+08:00': instant,
    'x=2024-03-05T10:00+0800': instant,
    'x=2024-03-05+02:00': instant,
  });
  await assertBound(z.iso.datetime({ offset: true }), {
    'x=2024-03-05T10:00:00.5+08:00': '2024-03-05T10:00:00.5+08:00',
  });
  await assertBound(z.number(), { 'x=1e+3': 1000, 'x=+5': 5 });
});

test('the digits of any script are digits, but other signs for numbers are not', async () => {
  await assertBound(z.int(), { 'x=１２': 12, 'x=－１２': -12, 'x=−12': -12, 'x=١٢': 12, 'x=१२': 12, 'x=　１２　': 12 });
  await assertBound(z.number(), { 'x=１．５': 1.5 });
  await assertBound(z.bigint(), { 'x=１２': 12n });
  await assertBound(z.date(), { 'x=２０２４－０３－０５': new Date('2024-03-05') });
  await assertBound(z.string(), { 'x=１２': '１２' });
  for (const text of ['1²', '½', '①', '1 2']) assert.is((await (await parameterOf(z.int()))(`x=${text}`)).status, 400);
});

test('path variables, cookies and headers are read by the same rules', async () => {
  const twelve = encodeURIComponent('１２');
  assert.is(
    (await (await receiverOf(pathVariable('n', z.int()), { mapping: '/{n}' }))(undefined, `/${twelve}`)).value,
    12,
  );
  assert.is((await (await receiverOf(cookieValue('n', z.int())))({ headers: { cookie: `n=${twelve}` } })).value, 12);
  const header = await receiverOf(requestHeader('n', z.array(z.int().nullable())));
  assert.equal((await header({ headers: { n: '1, ,3' } })).value, [1, null, 3]);
});

test('a refused number or date shows an example that is accepted', async () => {
  for (const schema of [z.int(), z.number(), z.bigint(), z.date()]) {
    const parameter = await parameterOf(schema);
    const [, example] = /like (\S+)$/.exec((await parameter('x=1,5')).errors[0].message);
    assert.is((await parameter(`x=${example}`)).status, 200);
  }
});

test('the sides of an intersection may share a group or a list', async () => {
  const side = (key, schema) =>
    z.object({ group: z.object({ [key]: schema }), rows: z.array(z.object({ [key]: schema })) });
  const form = await formOf(side('a', z.int()).and(side('b', z.date())));
  const both = { a: 1, b: new Date('2024-03-05') };
  assert.equal(await form.value('group.a=1&group.b=2024-03-05&rows[4].a=1&rows[4].b=2024-03-05'), {
    group: both,
    rows: [both],
  });
  assert.equal(await form.errors('group.a=x&group.b=x'), ['group.a: typeMismatch', 'group.b: typeMismatch']);
  await assertBound(z.record(z.string(), z.unknown()).and(z.object({ n: z.int() })), {
    'x.n=1&x.m=2': { n: 1, m: '2' },
  });
});

test('an async rule is awaited wherever it is', async () => {
  const free = z.string().refine(async (name) => name !== 'taken');
  const checks = [z.property('name', free), ...(z.properties ? [z.properties({ name: free })] : [])];
  for (const check of checks) {
    const form = await formOf(z.object({ name: z.string() }).check(...(check[Symbol.iterator] ? check : [check])));
    assert.equal(await form.errors('name=taken'), ['name: custom']);
    assert.equal(await form.value('name=free'), { name: 'free' });
  }
  await assertBound(z.union([z.int().refine(async (n) => n > 5), z.string()]), { 'x=7': 7, 'x=3': '3' });
});

test("a union's option does not pass by overlooking its own wrong field", async () => {
  const form = await formOf(z.union([z.object({ a: z.int().min(5) }), z.object({ b: z.int().optional() })]));
  assert.equal(await form.errors('a=1&b=x'), [': typeMismatch']);
});

test.run();
