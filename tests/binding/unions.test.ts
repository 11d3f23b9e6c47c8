import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { formOf } from '../support/handlers.js';

const Payment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('card'), number: z.string().min(1, 'Enter the number') }),
  z.object({ kind: z.literal('invoice'), days: z.int() }),
]);

test('a discriminated union binds the fields of the chosen option only', async () => {
  const form = await formOf(z.object({ pay: Payment }));
  assert.equal(await form.value('pay.kind=invoice&pay.days=30&pay.number='), { pay: { kind: 'invoice', days: 30 } });
  assert.equal(await form.errors('pay.kind=invoice&pay.days=x'), ['pay.days: typeMismatch']);
  assert.equal(await form.errors('pay.kind=cash'), ['pay.kind: typeMismatch']);
});

test('a discriminator that was not chosen is required', async () => {
  const form = await formOf(Payment);
  assert.equal(await form.errors('days=3'), ['kind: required']);
});

test("an empty field in a union's option has its schema's message", async () => {
  const form = await formOf(Payment);
  assert.is((await form.result('kind=card&number=')).fieldErrors[0].message, 'Enter the number');
});

test('a union that contains itself binds', async () => {
  const Tree = z.lazy(() => z.union([z.int(), z.record(z.string(), Tree)]));
  const form = await formOf(z.object({ tree: Tree }));
  assert.equal(await form.value('tree.a=1&tree.b.c=2'), { tree: { a: 1, b: { c: 2 } } });
});

test('a recursive discriminated union converts each field a bounded number of times', async () => {
  let conversions = 0;
  const Counted = z.int();
  const option = (kind: string) => z.object({ kind: z.literal(kind), id: Counted, next: Chain.optional() });
  const Chain = z.lazy(() => z.discriminatedUnion('kind', [option('a'), option('b')]));
  const hooks = { addFormatters: (registry) => registry.addConverter(Counted, () => ++conversions) };
  const levels = Array.from({ length: 10 }, (_, depth) => 'next.'.repeat(depth));
  await (await formOf(Chain, { hooks })).value(levels.map((prefix) => `${prefix}kind=b&${prefix}id=1`).join('&'));
  assert.ok(conversions <= 3 * levels.length, `${conversions} conversions`);
});

test('a union of a list and a record of itself converts each field a bounded number of times', async () => {
  let conversions = 0;
  const Counted = z.int();
  const Tree = z.lazy(() => z.union([Counted, z.array(Tree), z.record(z.string(), Tree)]));
  const refuse = () => `${++conversions} is no number`;
  const hooks = { addFormatters: (registry) => registry.addConverter(Counted, refuse) };
  await (await formOf(z.object({ tree: Tree }), { hooks })).result(`tree${'[0]'.repeat(12)}=x`);
  assert.ok(conversions <= 3 * 12, `${conversions} conversions`);
});

test('the chosen option gives the message of a field that several options have', async () => {
  const option = (kind: string) => z.object({ kind: z.literal(kind), number: z.string().min(1, `Enter the ${kind}`) });
  const form = await formOf(z.discriminatedUnion('kind', [option('card'), option('account')]));
  assert.is((await form.result('kind=account&number=')).fieldErrors[0].message, 'Enter the account');
});

test("an option's cross-field rule is heard although another field did not convert", async () => {
  const Range = z.object({ kind: z.literal('range'), from: z.int(), to: z.int(), step: z.int() });
  const form = await formOf(
    z.discriminatedUnion('kind', [Range.refine(({ from, to }) => from < to), ...Payment.options]),
  );
  assert.equal(await form.errors('kind=range&from=2&to=1&step=x'), ['step: typeMismatch', ': custom']);
});

test.run();
