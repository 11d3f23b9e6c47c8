import { MethodArgumentNotValidException, modelAttribute } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { folderWith } from '../support/files.js';
import { FORM, formOf, post, receiverOf } from '../support/handlers.js';

const Person = z.object({ name: z.string().min(2), age: z.int().min(18), email: z.email() });
const Passwords = z.object({ age: z.int(), password: z.string(), again: z.string() });
const isRepeated = ({ password, again }) => password === again;

test('modelAttribute answers 400 with every error at once', async () => {
  const receive = await receiverOf(modelAttribute('person', Person));
  const { status, errors } = await receive(post('name=a&age=old', FORM));
  assert.is(status, 400);
  assert.equal(errors, [
    { field: 'name', code: 'too_small', message: 'Too small: expected string to have >=2 characters' },
    { field: 'age', code: 'typeMismatch', message: 'Must be a whole number, like 12' },
    { field: 'email', code: 'required', message: 'Required' },
  ]);
});

test('partial holds what converted, and value throws', async () => {
  const result = await (await formOf(Person)).result('name=a&age=old&email=a@example.org');
  assert.is(result.hasErrors, true);
  assert.equal(result.partial, { name: 'a', email: 'a@example.org' });
  assert.throws(
    () => result.value,
    (error) => error instanceof MethodArgumentNotValidException && error.bindingResult === result,
  );
});

test('partial holds nothing but converted values, in a readonly object and in a set too', async () => {
  const form = await formOf(z.object({ age: z.int(), ids: z.set(z.int()) }).readonly());
  const { partial } = await form.result('age=old&ids=1&ids=x');
  assert.is(partial.age, undefined);
  assert.ok([...(partial.ids ?? [])].every(Number.isInteger));
});

test('an error keeps the text that was typed', async () => {
  const result = await (await formOf(Person)).result('name=ab&age=+017&email=a@example.org');
  assert.equal(
    result.getFieldErrors('age').map(({ rejectedValue }) => rejectedValue),
    [' 017'],
  );
});

test("the schema's own message is used for text that does not convert, and for an empty field", async () => {
  const form = await formOf(z.object({ age: z.int('Enter your age'), name: z.string().min(1, 'Enter a name') }));
  const { fieldErrors } = await form.result('age=old&name=');
  assert.equal(
    fieldErrors.map(({ message }) => message),
    ['Enter your age', 'Enter a name'],
  );
});

test('a whole number that is too large is not told to be a whole number', async () => {
  const { fieldErrors } = await (await formOf(z.object({ id: z.int() }))).result('id=9007199254740993');
  assert.match(fieldErrors[0].message, '9007199254740991');
});

test('a cross-field rule is heard although another field did not convert', async () => {
  const rules = [
    Passwords.refine(isRepeated, { path: ['again'] }),
    Passwords.refine(async (value) => isRepeated(value), { path: ['again'] }),
    Passwords.superRefine((value, context) => {
      if (!isRepeated(value)) context.addIssue({ code: 'custom', path: ['again'], message: 'Differs' });
    }),
  ];
  for (const schema of rules) {
    const form = await formOf(schema);
    assert.equal(await form.errors('age=old&password=a&again=b'), ['age: typeMismatch', 'again: custom']);
    assert.equal(await form.errors('age=old&password=a&again=a'), ['age: typeMismatch']);
    assert.equal(await form.errors('age=1&password=a&again=b'), ['again: custom']);
  }
});

test('a rule in a row of a list names the submitted row', async () => {
  const form = await formOf(z.object({ rows: z.array(Passwords.refine(isRepeated, { path: ['again'] })) }));
  assert.equal(await form.errors('rows[4].age=old&rows[4].password=a&rows[4].again=b'), [
    'rows[4].age: typeMismatch',
    'rows[4].again: custom',
  ]);
});

test('a rule that needs a field that did not convert says nothing', async () => {
  const form = await formOf(z.object({ from: z.date(), to: z.date() }).refine(({ from, to }) => from <= to));
  assert.equal(await form.errors('from=soon&to=2024-01-01'), ['from: typeMismatch']);
});

test('a rule without a path is a global error', async () => {
  const result = await (await formOf(Passwords.refine(isRepeated, 'They differ'))).result('age=1&password=a&again=b');
  assert.equal(result.fieldErrors, []);
  assert.equal(result.globalErrors, [{ field: '', code: 'custom', message: 'They differ' }]);
});

test('an async refinement runs once for a submitted value', async () => {
  const asked = [];
  const form = await formOf(z.object({ name: z.string().refine(async (name) => asked.push(name)) }));
  await form.value('name=a');
  assert.equal(asked, ['a']);
});

test('rejectValue and reject add errors, and leave the value readable', async () => {
  const result = await (await formOf(z.object({ name: z.string() }))).result('name=a');
  assert.is(result.hasErrors, false);
  result.rejectValue('name', 'taken', 'That name is taken');
  result.reject('closed');
  assert.is(result.hasErrors, true);
  assert.equal(result.fieldErrors, [
    { field: 'name', code: 'taken', message: 'That name is taken', rejectedValue: 'a' },
  ]);
  assert.equal(result.globalErrors, [{ field: '', code: 'closed', message: 'closed' }]);
  assert.equal(result.value, { name: 'a' });
});

test('getFieldErrors finds a field however its name is written', async () => {
  const result = await (await formOf(z.object({ attrs: z.record(z.string(), z.int()) }))).result('attrs[a]=x');
  for (const name of ['attrs.a', 'attrs[a]', "attrs['a']"]) assert.is(result.getFieldErrors(name).length, 1);
  assert.equal(result.getFieldErrors('attrs.b'), []);
});

test('a message is looked up by object and field, then by field, then by code', async () => {
  const messages = {
    'required.form.a': 'By object',
    'required.a': 'Outranked',
    'required.rows.b': 'By field',
    required: 'By code: {field}',
    taken: '{name} is taken',
  };
  const root = folderWith({ 'messages/messages.json': JSON.stringify(messages) });
  const form = await formOf(z.object({ a: z.int(), rows: z.array(z.object({ b: z.int() })), c: z.int() }), { root });
  const result = await form.result('rows[3].b=');
  result.rejectValue('c', 'taken', { name: 'x' }, 'Unused');
  assert.equal(
    result.fieldErrors.map(({ message }) => message),
    ['By object', 'By field', 'By code: c', 'x is taken'],
  );
});

test.run();
