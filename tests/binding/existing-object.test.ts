import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { formOf } from '../support/handlers.js';

const Profile = z.object({
  name: z.string().min(1),
  age: z.int().optional(),
  active: z.boolean(),
  tags: z.array(z.string()),
  address: z.object({ city: z.string(), zip: z.int() }),
});
const stored = () => ({ id: 7, name: 'Sample', age: 30, active: true, tags: ['a'], address: { city: 'Oslo', zip: 1 } });

test('fields that are not submitted keep their values, booleans and lists included', async () => {
  const form = await formOf(Profile, { base: stored() });
  assert.equal(await form.value('address.zip=2'), { ...stored(), address: { city: 'Oslo', zip: 2 } });
});

test('a member that the schema does not name is kept, and cannot be submitted', async () => {
  const form = await formOf(Profile, { base: stored() });
  assert.is((await form.value('id=8')).id, 7);
});

test('an emptied field loses its value', async () => {
  const form = await formOf(Profile, { base: stored() });
  assert.is((await form.value('age=')).age, undefined);
  assert.equal(await form.errors('name='), ['name: required']);
});

test('markers untick a box and empty a list', async () => {
  const form = await formOf(Profile, { base: stored() });
  assert.equal(await form.value('_active=on&_tags=on'), { ...stored(), active: false, tags: [] });
});

test('a marker unticks a box in a record', async () => {
  const schema = z.object({ rights: z.record(z.string(), z.boolean()) });
  const form = await formOf(schema, { base: { rights: { read: true, write: true } } });
  assert.equal(await form.value('_rights[read]=on&rights[read]=on&_rights[write]=on'), {
    rights: { read: true, write: false },
  });
});

test('repeated names replace a list, and an indexed name changes one element', async () => {
  const form = await formOf(z.object({ tags: z.array(z.string()) }), { base: { tags: ['a', 'b'] } });
  assert.equal(await form.value('tags=c'), { tags: ['c'] });
  assert.equal(await form.value('tags[1]=c&tags[5]=d'), { tags: ['a', 'c', 'd'] });
});

test('the rows of a list keep the members that the schema does not name', async () => {
  const schema = z.object({ items: z.array(z.object({ count: z.int() })) });
  const items = [
    { id: 1, count: 1 },
    { id: 2, count: 2 },
  ];
  const form = await formOf(schema, { base: { items } });
  assert.equal(await form.value('x=1'), { items });
  assert.equal(await form.value('items[1].count=5'), { items: [items[0], { id: 2, count: 5 }] });
});

test('the existing object is never changed, whether the form is valid or not', async () => {
  const base = stored();
  const form = await formOf(Profile, { base });
  await form.result('name=Other&tags[0]=z&address.zip=2');
  await form.result('name=&age=x&address.zip=x');
  assert.equal(base, stored());
});

test('the result has the class of the existing object', async () => {
  class Person {
    name = 'Sample';
    get greeting() {
      return `Hello, ${this.name}`;
    }
  }
  const form = await formOf(z.object({ name: z.string() }), { base: new Person() });
  assert.is((await form.value('name=Other')).greeting, 'Hello, Other');
});

test("a database's null counts as absent where the schema does not allow it", async () => {
  const schema = z.object({ note: z.string().optional(), boss: z.int().nullable() });
  const form = await formOf(schema, { base: { note: null, boss: null } });
  assert.equal(await form.value('x=1'), { boss: null });
});

test('a value that a transform has already made is not transformed again', async () => {
  const schema = z.object({
    name: z.string(),
    news: z.stringbool(),
    cents: z.number().transform((euros) => euros * 100),
  });
  const form = await formOf(schema, { base: { name: 'a', news: true, cents: 250 } });
  assert.equal(await form.value('name=b'), { name: 'b', news: true, cents: 250 });
});

test('a group that is not submitted is still checked, although one of its fields is transformed', async () => {
  const schema = z.object({ contact: z.object({ email: z.email(), news: z.stringbool() }) });
  const form = await formOf(schema, { base: { contact: { email: 'none', news: true } } });
  assert.equal(await form.errors('x=1'), ['contact.email: invalid_format']);
});

test('a cross-field rule sees a transformed value that was kept', async () => {
  const schema = z.object({ news: z.stringbool(), email: z.email().optional() });
  const form = await formOf(
    schema.refine(({ news, email }) => !news || email),
    { base: { news: true } },
  );
  assert.equal(await form.errors('email='), [': custom']);
  assert.equal(await form.value('email=a@example.org'), { news: true, email: 'a@example.org' });
});

test.run();
