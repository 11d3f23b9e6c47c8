import { cookieValue, pathVariable, requestAttribute, requestHeader, requestParam } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { assertRefused, codesOf, FORM, post, receiverOf } from '../support/handlers.js';

async function parameter(schema, query: string) {
  return (await receiverOf(requestParam('x', schema)))(undefined, `/?${query}`);
}

test('without a schema, a parameter is a required string', async () => {
  assert.is((await parameter(undefined, 'x=a+b%2B')).value, 'a b+');
  assert.is((await parameter(undefined, 'x')).value, '');
  assertRefused(await parameter(undefined, 'y=1'), 400, /parameter "x" is missing/);
});

test('a percent sign that starts no escape stands for itself', async () => {
  assert.is((await parameter(undefined, 'x=100%+%E4%B8%AD%z')).value, '100% 中%z');
});

test('a blank parameter is absent for a number', async () => {
  for (const query of ['x=', 'x=%20']) {
    assert.equal(codesOf((await parameter(z.int(), query)).errors), ['x: required']);
    assert.is((await parameter(z.int().default(5), query)).value, 5);
    assert.is((await parameter(z.int().nullable(), query)).value, null);
  }
});

test('a default stands in for an empty string too', async () => {
  assert.is((await parameter(z.string().default('all'), 'x=')).value, 'all');
});

test('outside a command object, a missing boolean or list is missing', async () => {
  for (const schema of [z.boolean(), z.array(z.int())]) assertRefused(await parameter(schema, ''), 400, /missing/);
});

test('a list parameter is repeated, bracketed, empty, or split where no element can hold a comma', async () => {
  assert.equal((await parameter(z.array(z.int()), 'x=1,2')).value, [1, 2]);
  assert.equal((await parameter(z.array(z.int()), 'x[]=1&x[]=2')).value, [1, 2]);
  assert.equal((await parameter(z.array(z.int()), 'x=')).value, []);
  assert.equal((await parameter(z.array(z.string()), 'x=a%2Cb')).value, ['a,b']);
});

test('a path variable and a header are always split for a list', async () => {
  const variable = await receiverOf(pathVariable('x', z.array(z.string())), { mapping: '/{x}' });
  const header = await receiverOf(requestHeader('X-Sizes', z.array(z.number())));
  assert.equal((await variable(undefined, '/a,b')).value, ['a', 'b']);
  assert.equal((await header({ headers: { 'x-sizes': '1.5, 2' } })).value, [1.5, 2]);
});

test('an error names the kind of value, its name and the cause', async () => {
  const cookie = await receiverOf(cookieValue('visits', z.int()));
  assert.is((await cookie({ headers: { cookie: 'a=b; visits=3' } })).value, 3);
  assertRefused(
    await cookie({ headers: { cookie: 'visits=x' } }),
    400,
    /cookie "visits" is not valid: Must be a whole/,
  );
  assertRefused(await parameter(z.enum(['a', 'b']), 'x=c'), 400, /Must be one of a, b/);
});

test('an async refinement judges a parameter', async () => {
  const schema = z.int().refine(async (id) => id === 1, 'No such id');
  assert.is((await parameter(schema, 'x=1')).value, 1);
  assertRefused(await parameter(schema, 'x=2'), 400, /No such id/);
});

test("the query's values come before the form's, for every method with a body", async () => {
  const receive = await receiverOf(requestParam('x', z.array(z.string())));
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) {
    assert.equal((await receive({ ...post('x=b', FORM), method }, '/?x=a')).value, ['a', 'b']);
  }
});

test('preprocess gets the text from which it makes an object or a list', async () => {
  const fromJson = z.preprocess((text) => JSON.parse(text), z.object({ a: z.int() }));
  const fromBars = z.preprocess((text) => text.split('|'), z.array(z.string()));
  assert.equal((await parameter(fromJson, 'x={"a":1}')).value, { a: 1 });
  assert.equal((await parameter(fromBars, 'x=a|b')).value, ['a', 'b']);
});

test('an attribute that contains itself is given as it is', async () => {
  const team = { members: [] };
  team.members.push({ team });
  const doFilter = (request, _, chain) => {
    request.setAttribute('team', team);
    return chain.doFilter();
  };
  const receive = await receiverOf(requestAttribute('team', z.custom()), { filters: [{ doFilter }] });
  assert.is((await receive()).value, team);
});

test.run();
