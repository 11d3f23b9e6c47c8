import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { formOf } from '../support/handlers.js';

const Address = z.object({ city: z.string().min(1), zip: z.int() });
const Order = z.object({ items: z.array(z.object({ name: z.string(), count: z.int() })) });

test('only the fields of the schema bind, even where it is loose or strict', async () => {
  for (const object of [z.object, z.looseObject, z.strictObject]) {
    const form = await formOf(object({ name: z.string() }));
    assert.equal(await form.value('name=a&admin=true&_method=PUT&_csrf=x'), { name: 'a' });
  }
});

test('a nested field is named with dots or with brackets', async () => {
  const form = await formOf(z.object({ address: Address }));
  for (const text of ['address.city=Oslo&address.zip=1', `address[city]=Oslo&address%5B'zip'%5D=1`]) {
    assert.equal(await form.value(text), { address: { city: 'Oslo', zip: 1 } });
  }
});

test('a required group that is absent reports each of its fields', async () => {
  const form = await formOf(z.object({ address: Address }));
  assert.equal(await form.errors('x=1'), ['address.city: required', 'address.zip: required']);
  assert.equal(await form.errors('address=Oslo'), ['address: typeMismatch']);
});

test('an optional group counts only once something is typed in it', async () => {
  const form = await formOf(z.object({ address: Address.optional() }));
  assert.equal(await form.value('address.city=&address.zip='), {});
  assert.equal(await form.errors('address.city=Oslo&address.zip='), ['address.zip: required']);
});

test('a list is repeated names, with or without empty brackets, or indexed names', async () => {
  const form = await formOf(z.object({ tags: z.array(z.string()) }));
  for (const text of ['tags=a&tags=b', 'tags[]=a&tags[]=b', 'tags[1]=b&tags[0]=a']) {
    assert.equal(await form.value(text), { tags: ['a', 'b'] });
  }
});

test('no selection, and a lone empty value, are an empty list', async () => {
  const form = await formOf(z.object({ tags: z.array(z.string()), ids: z.set(z.int()) }));
  assert.equal(await form.value('x=1'), { tags: [], ids: new Set() });
  assert.equal(await form.value('tags=&ids='), { tags: [], ids: new Set() });
});

test('a lone value is split at commas only if its elements cannot hold one', async () => {
  const lists = { text: z.string(), decimal: z.number(), int: z.int(), colour: z.enum(['a', 'b']), mail: z.email() };
  const shape = Object.entries(lists).map(([name, element]) => [name, z.array(element)]);
  const form = await formOf(z.object(Object.fromEntries(shape)));
  assert.equal(await form.value('text=a%2Cb&int=1,+2&colour=a,b&mail=a@example.org,b@example.org'), {
    text: ['a,b'],
    decimal: [],
    int: [1, 2],
    colour: ['a', 'b'],
    mail: ['a@example.org', 'b@example.org'],
  });
  assert.equal(await form.errors('decimal=1,5'), ['decimal: typeMismatch']);
  assert.equal(await form.errors('int=1,2&int=3'), ['int: typeMismatch']);
});

test('several values are joined for a string, and the first counts for a number', async () => {
  const form = await formOf(z.object({ name: z.string(), age: z.int() }));
  assert.equal(await form.value('name=a&name=b&age=1&age=2'), { name: 'a,b', age: 1 });
});

test('gaps between indexes close up, in numeric order', async () => {
  const form = await formOf(z.object({ ids: z.array(z.int()) }));
  assert.equal(await form.value('ids[10]=3&ids[0]=1&ids[7]=2&ids[999999999999]=4'), { ids: [1, 2, 3, 4] });
});

test('errors keep the submitted index', async () => {
  const form = await formOf(Order);
  assert.equal(await form.errors('items[0].name=a&items[0].count=1&items[7].count=x'), [
    'items[7].name: required',
    'items[7].count: typeMismatch',
  ]);
});

test('rows that have no usable index are an error, and are not dropped', async () => {
  const form = await formOf(Order);
  for (const index of ['', 'new', '-1']) {
    const { hasErrors } = await form.result(`items[${index}].name=a&items[${index}].count=1`);
    assert.ok(hasErrors, `items[${index}]`);
  }
});

test('lists nest, and a set drops repeats', async () => {
  const form = await formOf(z.object({ grid: z.array(z.array(z.int())), ids: z.set(z.int()) }));
  assert.equal(await form.value('grid[0][0]=1&grid[0][1]=2&grid[1]=3,4&ids=1&ids=01'), {
    grid: [
      [1, 2],
      [3, 4],
    ],
    ids: new Set([1]),
  });
});

test('a tuple converts each place by its own schema', async () => {
  const form = await formOf(z.object({ at: z.tuple([z.int(), z.boolean()], z.bigint()) }));
  for (const text of ['at=1,on,5', 'at=1&at=on&at=5', 'at[0]=1&at[1]=on&at[2]=5']) {
    assert.equal(await form.value(text), { at: [1, true, 5n] }, text);
  }
});

test('a record takes any key, and brackets let a key hold dots', async () => {
  const form = await formOf(z.object({ attrs: z.record(z.string(), z.int()) }));
  assert.equal(await form.value('attrs[a.b]=1&attrs.c=2&attrs["d]"]=3&attrs[blank]='), {
    attrs: { 'a.b': 1, c: 2, 'd]': 3 },
  });
  assert.equal(await form.errors('attrs[a.b]=x'), ['attrs[a.b]: typeMismatch']);
});

test('the keys of a record are checked by their schema', async () => {
  const form = await formOf(z.object({ counts: z.record(z.int(), z.int()) }));
  assert.equal(await form.value('counts[42]=3'), { counts: { 42: 3 } });
  assert.equal(await form.errors('counts[pen]=3'), ['counts[pen]: invalid_key']);
});

test('an intersection binds both sides', async () => {
  const form = await formOf(z.intersection(Address, z.object({ main: z.boolean() })));
  assert.equal(await form.value('city=Oslo&zip=1&main=on'), { city: 'Oslo', zip: 1, main: true });
});

test('an object that contains itself binds as deep as the names go', async () => {
  const Category = z.object({
    id: z.int(),
    get children() {
      return z.array(Category);
    },
  });
  const form = await formOf(Category);
  assert.equal(await form.value('id=1&children[0].id=2&children[0].children[0].id=3'), {
    id: 1,
    children: [{ id: 2, children: [{ id: 3, children: [] }] }],
  });
});

test('a preprocessed object gets its fields', async () => {
  const form = await formOf(z.preprocess((input) => input, z.object({ name: z.string() })));
  assert.equal(await form.value('name=a'), { name: 'a' });
});

test('a transformed object gives its output', async () => {
  const form = await formOf(Address.transform(({ city, zip }) => `${zip} ${city}`));
  assert.is(await form.value('city=Oslo&zip=1'), '1 Oslo');
});

test('a marker makes silence mean unticked, even against a default', async () => {
  const form = await formOf(z.object({ news: z.boolean().default(true), tags: z.array(z.string()).default(['a']) }));
  assert.equal(await form.value('x=1'), { news: true, tags: ['a'] });
  assert.equal(await form.value('_news=on&_tags=1'), { news: false, tags: [] });
  assert.equal(await form.value('_news=on&news=on&_tags=1&tags=b'), { news: true, tags: ['b'] });
});

test('headers and !field markers are not bound', async () => {
  const form = await formOf(z.object({ name: z.string().optional(), origin: z.string().optional() }));
  assert.equal(await form.value('!name=fallback', '/', { origin: 'https://example.org' }), {});
});

test('path variables bind, unless a parameter has the same name', async () => {
  const form = await formOf(z.object({ id: z.int(), page: z.int() }), { mapping: '/{id}' });
  assert.equal(await form.value('x=1', '/7?page=2'), { id: 7, page: 2 });
  assert.equal(await form.value('id=8', '/7?page=2'), { id: 8, page: 2 });
});

test('fields may have the names of the members of Object', async () => {
  const form = await formOf(z.object({ constructor: z.string(), valueOf: z.int() }));
  assert.is(JSON.stringify(await form.value('constructor=a&valueOf=1')), '{"constructor":"a","valueOf":1}');
});

test('unticked boxes are false in a record whose keys are all required', async () => {
  const form = await formOf(z.object({ rights: z.record(z.enum(['read', 'write']), z.boolean()) }));
  assert.equal(await form.value('rights[read]=on'), { rights: { read: true, write: false } });
});

test.run();
