import { dateTimeFormat, pathVariable, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { formOf, pageOf, receiverOf } from '../support/handlers.js';

class Money {
  constructor(readonly cents: number) {}
}

function parseMoney(text: string) {
  if (!/^\$\d+\.\d\d$/.test(text)) throw new Error('Not an amount');
  return new Money(Number(text.replace(/\D/g, '')));
}

const Price = z.instanceof(Money);
const formatting = (schema, formatter) => ({ addFormatters: (registry) => registry.addFormatter(schema, formatter) });
const hooks = formatting(Price, { parse: parseMoney, print: ({ cents }) => `$${(cents / 100).toFixed(2)}` });

test('a formatter applies wherever its schema is nested, wrapped or refined', async () => {
  const schema = z.object({
    plain: Price,
    optional: Price.optional(),
    refined: Price.refine(({ cents }) => cents > 0).describe('A price'),
    rows: z.array(z.object({ prices: z.record(z.string(), Price) })),
  });
  const form = await formOf(schema, { hooks });
  assert.equal(await form.value('plain=+$1.00+&optional=&refined=$2.00&rows[0].prices[a]=$3.00'), {
    plain: new Money(100),
    refined: new Money(200),
    rows: [{ prices: { a: new Money(300) } }],
  });
  assert.equal(await form.errors('plain=1&refined=$0.00'), ['plain: typeMismatch', 'refined: custom']);
});

test('a converter serves parameters and path variables', async () => {
  const converting = { addFormatters: (registry) => registry.addConverter(Price, parseMoney) };
  const parameter = await receiverOf(requestParam('price', Price), { hooks: converting });
  const variable = await receiverOf(pathVariable('price', Price), { hooks: converting, mapping: '/{price}' });
  assert.equal((await parameter(undefined, '/?price=$1.50')).value, new Money(150));
  assert.equal((await variable(undefined, '/$1.50')).value, new Money(150));
  assert.is((await variable(undefined, '/free')).status, 400);
});

test('a formatter leaves other schemas of the same type alone', async () => {
  const Hex = z.int();
  const form = await formOf(z.object({ hex: Hex, plain: z.int() }), {
    hooks: formatting(Hex, { parse: (text) => Number.parseInt(text, 16) }),
  });
  assert.equal(await form.value('hex=10&plain=10'), { hex: 16, plain: 10 });
});

test('text that a converter refuses is an error even if the schema checks nothing', async () => {
  const Unchecked = z.custom();
  const form = await formOf(z.object({ price: Unchecked }), { hooks: formatting(Unchecked, { parse: parseMoney }) });
  assert.equal(await form.errors('price=free'), ['price: typeMismatch']);
});

test('a lone formatted decimal is not split at its comma', async () => {
  const Decimal = z.number();
  const form = await formOf(z.object({ prices: z.array(Decimal) }), {
    hooks: formatting(Decimal, { parse: (text) => Number(text.replace(',', '.')) }),
  });
  assert.equal(await form.value('prices=1,5'), { prices: [1.5] });
});

test("a formatter prints the model's value for a form", async () => {
  const page = await pageOf(z.object({ price: Price.optional() }), `<%= field('form.price').value %>`, {
    base: { price: new Money(1250) },
    hooks,
  });
  assert.is((await page()).text, '$12.50');
});

test('dateTimeFormat reads its pattern and nothing else, and names it in the error', async () => {
  const form = await formOf(z.object({ day: dateTimeFormat('dd.MM.yyyy', z.date().optional()) }));
  assert.equal(await form.value('day=29.02.2024'), { day: new Date('2024-02-29') });
  assert.equal(await form.value('day='), {});
  for (const text of ['2024-02-29', '30.02.2024', '29x02x2024', '1.2.2024']) {
    const [error] = (await form.result(`day=${text}`)).fieldErrors;
    assert.is(error.message, 'Must be a date in the form dd.MM.yyyy, like 31.12.2024');
  }
});

test('a pattern may have times, short fields, quoted letters and any other character', async () => {
  const cases = [
    ["yyyy-MM-dd'T'HH:mm:ss.SSS", '2024-03-05T07:08:09.010', '2024-03-05T07:08:09.010Z'],
    ['yyyy年M月d日 H:mm', '2024年3月5日 7:08', '2024-03-05T07:08Z'],
    ['yyyyMMdd', '20240305', '2024-03-05'],
  ];
  for (const [pattern, text, iso] of cases) {
    const schema = z.object({ at: dateTimeFormat(pattern, z.date()) });
    const form = await formOf(schema);
    const page = await pageOf(schema, `<%= field('form.at').value %>`, { base: { at: new Date(iso) } });
    assert.equal(await form.value(`at=${encodeURIComponent(text)}`), { at: new Date(iso) });
    assert.is((await page()).text, text);
  }
});

test('a pattern survives further checks and wrappers, and reaches into a list', async () => {
  const schema = z.object({
    checked: dateTimeFormat('d/M/yyyy', z.date()).min(new Date(0)).describe('A day').optional(),
    list: dateTimeFormat('d/M/yyyy', z.array(z.date())),
    mini: mini.optional(dateTimeFormat('d/M/yyyy', mini.date())),
  });
  const day = new Date('2024-02-01');
  const form = await formOf(schema);
  assert.equal(await form.value('checked=1/2/2024&list=1/2/2024&mini=1/2/2024'), {
    checked: day,
    list: [day],
    mini: day,
  });
});

test('dateTimeFormat leaves the schema that it was given alone', async () => {
  const Day = z.date();
  const form = await formOf(z.object({ local: dateTimeFormat('dd.MM.yyyy', Day), iso: Day }));
  const { local, iso } = await form.value('local=01.02.2024&iso=2024-02-01');
  assert.equal(local, iso);
});

test('a pattern with an unknown letter is refused at once', () => {
  assert.throws(() => dateTimeFormat('dd MMM yyyy', z.date()), /"MMM".*Use yyyy/);
});

test('a pattern on a schema without dates is refused at once', () => {
  assert.throws(() => dateTimeFormat('dd.MM.yyyy', z.iso.date()), /z\.date/);
});

test.run();
