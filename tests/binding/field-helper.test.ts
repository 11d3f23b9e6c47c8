import { dateTimeFormat } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { formOf, pageOf } from '../support/handlers.js';

const input = (path: string) =>
  `<% { const f = field('${path}') %>[<%= f.name %>|<%= f.value %>|<%= f.errors.join(';') %>]<% } %>`;

const Signup = z
  .object({ age: z.int(), password: z.string(), again: z.string() })
  .refine(({ password, again }) => password === again, { path: ['again'], error: 'Differs' });

test('a refused form comes back as 422 with what was typed, escaped, and each error beside its field', async () => {
  const page = await pageOf(Signup, input('form.age') + input('form.again'));
  assert.equal(await page(`age=${encodeURIComponent('"><b>')}&password=a&again=b%26`), {
    status: 422,
    text: '[age|&quot;&gt;&lt;b&gt;|Must be a whole number, like 12][again|b&amp;|Differs]',
  });
});

test('a valid field also comes back as typed, and a valid form is 200', async () => {
  const page = await pageOf(Signup, input('form.age'));
  assert.equal(await page('age=007&password=a&again=a'), { status: 200, text: '[age|007|]' });
});

test('a form without an object is empty', async () => {
  const page = await pageOf(Signup, input('form.age') + input('form.address.city'));
  assert.equal(await page(), { status: 200, text: '[age||][address.city||]' });
});

test("a field shows the model's value until something is typed, and an emptied field stays empty", async () => {
  const schema = z.object({ a: z.int(), b: z.int() });
  const page = await pageOf(schema, input('form.a') + input('form.b'), { base: { a: 0, b: 2 } });
  assert.is((await page()).text, '[a|0|][b|2|]');
  assert.is((await page('b=')).text, '[a|0|][b||Required]');
});

test("errors that the handler adds are shown, and the object's name gives the global ones", async () => {
  const check = (result) => {
    result.rejectValue('age', 'young', 'Too young');
    result.reject('closed', 'We are closed');
  };
  const page = await pageOf(Signup, input('form') + input('form.age'), { check });
  assert.equal(await page('age=1&password=a&again=a'), { status: 422, text: '[||We are closed][age|1|Too young]' });
});

test('checked and values follow the model, and then the submitted boxes', async () => {
  const schema = z.object({ active: z.boolean(), tags: z.array(z.string()) });
  const template = `<%= field('form.active').checked %> <%= field('form.tags').values.join('/') %>`;
  const page = await pageOf(schema, template, { base: { active: true, tags: ['a,b', 'c'] } });
  assert.is((await page()).text, 'true a,b/c');
  assert.is((await page('_active=on&tags=d')).text, 'false d');
});

test('a row keeps its submitted index', async () => {
  const schema = z.object({ rows: z.array(z.object({ count: z.int() })) });
  const page = await pageOf(schema, input('form.rows[7].count'));
  assert.is((await page('rows[0].count=1&rows[7].count=x')).text, '[rows[7].count|x|Must be a whole number, like 12]');
});

test('indexes lists the rows of the model, and then those that were submitted', async () => {
  const schema = z.object({ rows: z.array(z.object({ count: z.int() })) });
  const template = `<% for (const i of field('form.rows').indexes) { const f = field('form.rows[' + i + '].count') %>
    <%= f.name %>=<%= f.value %><%= f.errors.length ? '!' : '' %><% } %>`;
  const rowsOf = async (page) => (await page).text.trim().split(/\s+/);
  const edit = await pageOf(schema, template, { base: { rows: [{ count: 5 }, { count: 6 }] } });
  const create = await pageOf(schema, template);
  assert.equal(await rowsOf(edit()), ['rows[0].count=5', 'rows[1].count=6']);
  assert.equal(await rowsOf(create('rows[1].count=x&rows[2].count=2')), ['rows[1].count=x!', 'rows[2].count=2']);
});

test("a codec's value is shown as the text that it decodes", async () => {
  const Euros = z.codec(z.number(), z.int(), { decode: (euros) => euros * 100, encode: (cents) => cents / 100 });
  const page = await pageOf(z.object({ price: Euros }), input('form.price'), { base: { price: 250 } });
  assert.is((await page()).text, '[price|2.5|]');
});

test("a date in a union's option, or in a group with a pattern, is shown in that pattern", async () => {
  const schema = z.object({
    pay: z.discriminatedUnion('kind', [z.object({ kind: z.literal('a'), due: dateTimeFormat('d.M.yyyy', z.date()) })]),
    stay: dateTimeFormat('d.M.yyyy', z.object({ from: z.date() })),
  });
  const day = new Date('2024-02-01');
  const base = { pay: { kind: 'a', due: day }, stay: { from: day } };
  const page = await pageOf(schema, input('form.pay.due') + input('form.stay.from'), { base });
  assert.is((await page()).text, '[pay.due|1.2.2024|][stay.from|1.2.2024|]');
});

for (const zone of ['America/Los_Angeles', 'Asia/Kolkata', 'Pacific/Kiritimati']) {
  test(`a saved day and time come back the same in ${zone}`, async () => {
    process.env.TZ = zone;
    assert.is.not(new Date('2024-03-10').getTimezoneOffset(), 0);
    const schema = z.object({ day: z.date(), time: z.date(), midnight: z.date() });
    // In Los Angeles, the clocks skip that half past two.
    const base = await (await formOf(schema)).value('day=2024-03-10&time=2024-03-10T02:30&midnight=2024-03-10T00:00');
    const fields = ["'form.day'", "'form.time'", "'form.midnight', 'datetime-local'", "'form.time', 'date'"];
    const page = await pageOf(schema, fields.map((args) => `<%= field(${args}).value %>`).join(' '), { base });
    assert.is((await page()).text, '2024-03-10 2024-03-10T02:30 2024-03-10T00:00 2024-03-10');
  });
}

test.run();
