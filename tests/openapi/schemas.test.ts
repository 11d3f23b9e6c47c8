import { PostMapping, RestController, requestBody } from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { documentOf, NUMBER, ref, TEXT } from './describe.js';

/** How the schemas look as a JSON body and as a response, with the components that they need. */
async function described(input, output = input) {
  @RestController()
  class Echo {
    @PostMapping({ path: '/', consumes: 'application/json', produces: 'application/json' }, requestBody(input))
    @ApiResponse({ schema: output })
    echo(value) {
      return value;
    }
  }
  const { paths, components } = await documentOf([Echo]);
  const { requestBody: body, responses } = paths['/'].post;
  const { ProblemDetail: _, ...named } = components.schemas;
  const schemaOf = ({ content }) => content['application/json'].schema;
  return { request: schemaOf(body), response: schemaOf(responses[200]), named };
}

test('dates, bigints and sets are what JSON carries them as', async () => {
  const { request, response } = await described(
    z.object({ at: z.date().optional(), id: z.bigint(), one: z.literal(2n ** 70n), days: z.set(z.date()) }),
  );
  const date = { type: 'string', format: 'date-time' };
  assert.equal(request.properties, {
    at: date,
    id: { type: 'string', pattern: '^[+-]?\\d+$' },
    one: { enum: ['1180591620717411303424'] },
    days: { type: 'array', uniqueItems: true, items: date },
  });
  assert.equal(response, request);
});

test('a member with a default is optional in a request and present in a response', async () => {
  // Before 4.5, zod cannot describe a bigint's default.
  const id = z.core.version.minor >= 5 ? z.bigint().default(5n) : z.string().default('5');
  const { request, response } = await described(z.object({ size: z.number().default(9), id }));
  assert.equal([request.properties.size.default, request.properties.id.default], [9, '5']);
  assert.equal([request.required, response.required], [undefined, ['size', 'id']]);
});

test('a default that is made anew for each request is not given', async () => {
  const { request } = await described(
    z.object({ at: z.date().default(() => new Date()), id: z.string().default(() => crypto.randomUUID()) }),
  );
  assert.equal(request.properties, { at: { type: 'string', format: 'date-time' }, id: TEXT });
});

test('a request has the input of a transform, and a response its output, where that is declared', async () => {
  const length = z.string().transform((text) => text.length);
  const { request, response } = await described(z.object({ a: length.default(0), b: length.pipe(z.number()) }));
  assert.equal(request.properties, { a: TEXT, b: TEXT });
  assert.equal(response.properties, { a: { default: 0 }, b: NUMBER });
});

test('only a strict object forbids other members, and a frozen one may still be sent', async () => {
  const { request, response } = await described(z.object({ a: z.strictObject({}), b: z.string().readonly() }));
  assert.equal([response.additionalProperties, response.properties.a.additionalProperties], [undefined, false]);
  assert.equal(request.properties.b, TEXT);
});

test('a schema with an id is one component, wherever it is used', async () => {
  const Tag = z.object({ label: z.string() }).meta({ id: 'Tag', description: 'A label' });
  const { request, response, named } = await described(Tag, z.object({ all: z.array(Tag), best: Tag.optional() }));
  assert.equal(request, ref('Tag'));
  assert.equal(response.properties, { all: { type: 'array', items: ref('Tag') }, best: ref('Tag') });
  assert.equal(named, {
    Tag: { type: 'object', properties: { label: TEXT }, required: ['label'], description: 'A label' },
  });
});

test('a named schema that differs in a request gets a second component, and so do those that hold it', async () => {
  const Size = z.object({ n: z.number().default(1) }).meta({ id: 'Size' });
  const { request, response, named } = await described(z.object({ size: Size }).meta({ id: 'Box' }));
  assert.equal([request, response], [ref('BoxInput'), ref('Box')]);
  assert.equal([named.BoxInput.properties.size, named.Box.properties.size], [ref('SizeInput'), ref('Size')]);
});

test('an id is made fit to be a name, and cannot take the place of another component', async () => {
  const odd = z.number().meta({ id: 'shop/Price in €' });
  const { request, response, named } = await described(odd, z.number().meta({ id: 'ProblemDetail' }));
  assert.equal([request, response], [ref('shop_Price_in_'), ref('ProblemDetail')]);
  assert.equal(named.shop_Price_in_, NUMBER);
  assert.ok(named.ProblemDetail2.properties.status);
});

test('recursive schemas refer to themselves, with an id or without', async () => {
  const Comment = z.object({ replies: z.array(z.lazy(() => Comment)) });
  const Boss = z.object({ staff: z.array(z.lazy(() => Clerk)) }).meta({ id: 'Boss' });
  const Clerk = z.object({ boss: Boss }).meta({ id: 'Clerk' });
  const { request, response, named } = await described(Comment, z.object({ top: Comment, boss: Boss }));
  assert.equal([request, response.properties], [ref('Recursive'), { top: ref('Recursive'), boss: ref('Boss') }]);
  assert.equal(named.Recursive.properties.replies.items, ref('Recursive'));
  assert.equal([named.Boss.properties.staff.items, named.Clerk.properties.boss], [ref('Clerk'), ref('Boss')]);
  assert.is(Object.keys(named).length, 3);
});

test('a cycle through a set ends', async () => {
  const Group = z.object({ inner: z.set(z.lazy(() => Group)) });
  assert.equal((await described(Group)).request.properties.inner.items.properties.inner.items, {});
});

test('members and defaults that look like keywords stay as they are', async () => {
  const Tag = z.string().meta({ id: 'Word' });
  const link = z.object({ $ref: z.string() }).default({ $ref: '#' });
  const { request } = await described(z.object({ default: Tag, id: Tag, link }));
  assert.equal([request.properties.default, request.properties.id], [ref('Word'), ref('Word')]);
  assert.equal([request.properties.link.default, request.properties.link.properties], [{ $ref: '#' }, { $ref: TEXT }]);
});

test('zod/mini gives the same as zod', async () => {
  const small = mini.object({ name: mini.string().check(mini.maxLength(3)), at: mini.optional(mini.date()) });
  const full = z.object({ name: z.string().max(3), at: z.date().optional() });
  assert.equal(await described(small), await described(full));
  assert.is((await described(small)).request.properties.name.maxLength, 3);
});

test.run();
