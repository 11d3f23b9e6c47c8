// What a schema's callbacks, formatters and codecs are given.
import { bindingResult, modelAttribute, requestBody, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { FORM, formOf, JSON_TYPE, pageOf, post, receiverOf, startHandler } from '../support/handlers.js';

const echo = { error: (issue) => JSON.stringify(issue.input) };
const messagesOf = async (schema, text: string) => {
  const { fieldErrors, globalErrors } = await (await formOf(schema)).result(text);
  return [...fieldErrors, ...globalErrors].map(({ message }) => message);
};

test('an error callback gets the text that was sent', async () => {
  const leaves = [
    z.int(echo),
    z.date(echo),
    z.enum(['a'], echo),
    z.coerce.boolean(echo),
    z.object({}, echo),
    z.file(echo),
  ];
  for (const x of [...leaves, z.union([z.int(), z.date()], echo), z.array(z.int(echo)), z.int(echo).transform(String)])
    assert.equal(await messagesOf(z.object({ x }), 'x=abc'), ['"abc"']);
  const json = await receiverOf(requestBody(z.object({ at: z.date(echo) })));
  assert.is((await json(post('{"at":"abc"}', JSON_TYPE))).errors[0].message, '"abc"');
});

test('the input of a group or a list holds the text of members that did not convert', async () => {
  const tagged = z.discriminatedUnion('kind', [z.object({ kind: z.literal('a'), n: z.int() })], echo);
  assert.equal(await messagesOf(tagged, 'kind=b&n=x'), ['{"kind":"b","n":"x"}']);
  assert.ok((await messagesOf(z.object({ x: z.array(z.int()).max(1, echo) }), 'x=1,y')).includes('[1,"y"]'));
});

test('catch and preprocess get the text too', async () => {
  const caught = (schema) => schema.catch(({ input }) => JSON.stringify(input));
  const form = await formOf(z.object({ n: caught(z.int()), group: caught(z.object({ n: z.int() })) }));
  assert.equal(await form.value('n=x&group.n=y'), { n: '"x"', group: '{"n":"y"}' });

  const mend = ({ n }) => ({ n: n === 'none' ? 0 : n });
  const mended = await formOf(z.preprocess(mend, z.object({ n: z.coerce.number() })));
  assert.equal(await mended.value('n=none'), { n: 0 });
  assert.equal(await mended.errors('n=0x10'), ['n: typeMismatch']);
});

test('no rule runs on text that a formatter refused, and the partial value leaves it out', async () => {
  const seen = [];
  const Code = z.any().refine((value) => seen.push(value));
  const hooks = { addFormatters: (registry) => registry.addConverter(Code, BigInt) };
  const { partial, fieldErrors } = await (await formOf(z.object({ a: Code, b: Code }), { hooks })).result('a=x&b=1');
  assert.equal([seen, partial, fieldErrors[0].rejectedValue], [[1n], { b: 1n }, 'x']);
});

const Price = z.number();
const prices = {
  addFormatters: (registry) =>
    registry.addFormatter(Price, {
      parse: (text, { locale }) => Number(locale.language === 'de' ? text.replace(',', '.') : text),
      print: (price, { locale }) => `${price.toLocaleString(locale)} in ${locale}`,
    }),
};
const GERMAN = { 'accept-language': 'de' };

test("a formatter parses and prints in the request's locale", async () => {
  const Order = z.object({ price: Price });
  assert.equal(await (await formOf(Order, { hooks: prices })).value('price=1,5', '/', GERMAN), { price: 1.5 });
  const parameter = await receiverOf(requestParam('price', Price), { hooks: prices });
  assert.is((await parameter({ headers: GERMAN }, '/?price=1,5')).value, 1.5);
  const page = await pageOf(Order, "<%= field('form.price').value %>", { hooks: prices, base: { price: 1234.5 } });
  assert.is((await page()).text, '1,234.5 in en');
});

test('a valid request varies by language only if its schema has a formatter', async () => {
  const varyOf = async (argument) => {
    const app = await startHandler([argument], () => 'ok', { hooks: prices });
    return (await app.request('/', post('n=1', FORM))).headers.get('vary');
  };
  const Plain = z.object({ n: z.int() });
  for (const argument of [requestParam('n', z.int()), modelAttribute('form', Plain), bindingResult('form', Plain)])
    assert.is(await varyOf(argument), null);
  assert.is(await varyOf(requestParam('n', Price)), 'Accept-Language');
});

test('an async codec loads an entity by its id, prints the id, and cannot be fed through nested fields', async () => {
  const ada = { id: 1, name: 'Ada' };
  const OwnerById = z.codec(z.int(), z.custom(), {
    async decode(id, { issues }) {
      if (id !== ada.id) issues.push({ code: 'custom', message: 'There is no such owner', input: id });
      return ada;
    },
    encode: (owner) => owner.id,
  });
  const Pet = z.object({ name: z.string(), owner: OwnerById });
  const form = await formOf(Pet);
  assert.is((await form.value('name=Rex&owner=1')).owner, ada);
  assert.equal(await messagesOf(Pet, 'name=Rex&owner=2'), ['There is no such owner']);
  assert.equal(await form.errors('name=Rex&owner.id=1&owner.name=Eve'), ['owner: required']);
  const base = { name: 'Rex', owner: ada };
  assert.is((await (await formOf(Pet, { base })).value('name=Max')).owner, ada);
  assert.is((await (await pageOf(Pet, "<%= field('form.owner').value %>", { base }))()).text, '1');
});

test('an object with a recursive schema can be bound over', async () => {
  const Node = z.object({
    name: z.string(),
    get next() {
      return Node.optional();
    },
  });
  const base = { name: 'a', next: { name: 'b' } };
  assert.is((await (await formOf(Node, { base })).value('next.name=c')).next.name, 'c');
});

async function warningsAfter(env: string, handle, ...bodies: string[]) {
  const Colour = z.int();
  const parse = (text) => {
    throw new TypeError(`No colour ${text}`);
  };
  const hooks = { addFormatters: (registry) => registry.addConverter(Colour, parse) };
  const Form = z.object({ colour: Colour.optional(), rows: z.array(z.object({ n: z.int() })), extra: z.any() });
  const app = await startHandler([bindingResult('form', Form)], handle, { hooks, env: { NODE_ENV: env } });
  for (const body of bodies) await app.request('/', post(body, FORM));
  return app.log.warnings;
}

test('in development, what a formatter threw is logged once, with its place', async () => {
  const warnings = await warningsAfter('development', () => 'ok', 'colour=a%0Ab', 'colour=c');
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /users-code\.test\.ts:\d+: .*"colour".*TypeError: "No colour a\\nb"$/);
  assert.equal(await warningsAfter('production', () => 'ok', 'colour=a'), []);
});

test('in development, a field that the schema lacks is logged once, with the place of rejectValue', async () => {
  const reject = (form) => {
    for (const field of ['color', 'colour', 'rows[3].n', 'rows[3].m', 'extra.any', ''])
      form.rejectValue(field, 'wrong');
  };
  const warnings = await warningsAfter('development', reject, 'a=1', 'a=2');
  const fields = warnings.map(
    (line) => /users-code\.test\.ts:\d+: rejectValue names the field "(.*?)"/.exec(line)?.[1],
  );
  assert.equal(fields, ['color', 'rows[0].m']);
  assert.equal(await warningsAfter('production', reject, 'a=1'), []);
});

test.run();
