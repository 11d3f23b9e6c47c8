import {
  bindingResult,
  cookieValue,
  dateTimeFormat,
  modelAttribute,
  pathVariable,
  requestAttribute,
  requestBody,
  requestEntity,
  requestHeader,
  requestParam,
  requestPart,
  sessionAttribute,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { FORM } from '../support/handlers.js';
import { NUMBER, namesOf, operationOf, schemasOf, TEXT } from './describe.js';

const POST = { method: 'POST' };
const MULTIPART = 'multipart/form-data';
const bodyOf = async (args, mapping = {}, parts = {}) =>
  (await operationOf({ ...POST, ...mapping }, args, parts)).requestBody;

test('values from the path, the query, headers and cookies are parameters, and no other argument is', async () => {
  const operation = await operationOf({ path: '/{id}' }, [
    pathVariable('id', z.number()),
    requestParam('q'),
    requestParam('tags', z.array(z.enum(['a', 'b'])).optional()),
    requestHeader('X-Trace'),
    cookieValue('theme', z.string().default('dark')),
    sessionAttribute('user'),
    requestAttribute('clock'),
    WebRequest,
  ]);
  assert.equal(namesOf(operation), ['path id', 'query q', 'query tags?', 'header X-Trace', 'cookie theme?']);
  assert.equal(schemasOf(operation), {
    id: NUMBER,
    q: TEXT,
    tags: { type: 'array', items: { type: 'string', enum: ['a', 'b'] } },
    'X-Trace': TEXT,
    theme: { type: 'string', default: 'dark' },
  });
  assert.is(operation.requestBody, undefined);
});

test('a nullable parameter is an optional one, since text has no null', async () => {
  const args = [requestParam('n', z.number().nullable()), requestParam('s', z.string().min(2).nullish())];
  const operation = await operationOf({}, args);
  assert.equal(namesOf(operation), ['query n?', 'query s?']);
  assert.equal(schemasOf(operation), { n: NUMBER, s: { type: 'string', minLength: 2 } });
});

test("a schema's description is its parameter's", async () => {
  const { parameters } = await operationOf({}, [requestParam('q', z.string().describe('Words to find').optional())]);
  assert.is(parameters[0].description, 'Words to find');
});

test('a date with a pattern, and a value with a formatter, are described as the text that is sent', async () => {
  const Point = z.object({ x: z.number(), y: z.number() });
  const hooks = { addFormatters: (registry) => registry.addConverter(Point, () => ({ x: 0, y: 0 })) };
  const args = [
    requestParam('day', dateTimeFormat('dd.MM.yyyy', z.date().optional())),
    requestParam('points', z.array(Point)),
    modelAttribute('form', z.object({ origin: Point })),
  ];
  assert.equal(schemasOf(await operationOf({}, args, { hooks })), {
    day: { type: 'string', description: 'A date in the form dd.MM.yyyy' },
    points: { type: 'array', items: TEXT },
    origin: TEXT,
  });
});

test('params and headers conditions are required parameters, and negated ones are left out', async () => {
  const mapping = { params: ['mode=fast', 'key', '!debug'], headers: 'x-version=2' };
  const operation = await operationOf(mapping, [
    requestParam('key', z.number().optional()),
    requestHeader('X-Version'),
  ]);
  assert.equal(namesOf(operation), ['query key', 'query mode', 'header x-version']);
  assert.equal(schemasOf(operation), {
    key: NUMBER,
    mode: { type: 'string', const: 'fast' },
    'x-version': { type: 'string', const: '2' },
  });
});

const Order = z.object({
  shop: z.number(),
  gift: z.boolean(),
  address: z.object({ city: z.string(), zip: z.string().optional() }),
  billing: z.object({ city: z.string() }).optional(),
  items: z.array(z.object({ name: z.string() })),
  notes: z.record(z.string(), z.string()),
});

test('a command object of a GET is query parameters under the names that bind, but for those in the path', async () => {
  const operation = await operationOf({ path: '/{shop}' }, [modelAttribute('order', Order)]);
  assert.equal(namesOf(operation), [
    'path shop',
    'query gift?',
    'query address.city',
    'query address.zip?',
    'query billing.city?',
    'query items[0].name?',
    'query notes?',
  ]);
  assert.equal(schemasOf(operation).shop, NUMBER);
  assert.is(operation.parameters.at(-1).style, 'deepObject');
});

test('a command object of a POST is a form, which the other parameters join', async () => {
  const operation = await operationOf(POST, [bindingResult('form', z.object({ age: z.number() })), requestParam('by')]);
  const schema = { type: 'object', properties: { by: TEXT, age: NUMBER }, required: ['by', 'age'] };
  assert.equal(operation.requestBody, { required: true, content: { [FORM]: { schema } } });
  assert.equal(operation.parameters, []);
});

test('the parameters of a POST stay in the query, unless the mapping consumes a form', async () => {
  assert.equal(namesOf(await operationOf(POST, [requestParam('q')])), ['query q']);
  const { content } = await bodyOf([requestParam('q')], { consumes: FORM });
  assert.equal(content[FORM].schema.properties, { q: TEXT });
});

test('a command object that is a union, an intersection or recursive has the fields of its parts', async () => {
  const Payment = z.discriminatedUnion('by', [
    z.object({ by: z.literal('card'), number: z.string() }),
    z.object({ by: z.literal('cash') }),
  ]);
  const Tree = z.object({
    label: z.string(),
    get parent() {
      return Tree.optional();
    },
  });
  const operation = await operationOf({}, [modelAttribute('form', z.intersection(Payment, Tree))]);
  assert.equal(namesOf(operation), ['query by', 'query number?', 'query label']);
  assert.equal(
    schemasOf(operation).by.anyOf.map((option) => option.const),
    ['card', 'cash'],
  );
});

test('a file makes the form multipart, and a part with structure is JSON', async () => {
  const { content } = await bodyOf([
    requestParam('photo', z.file().mime('image/png')),
    requestPart('scans', z.array(z.instanceof(File)).optional()),
    requestPart('meta', z.object({ title: z.string() })),
    requestParam('note'),
  ]);
  assert.equal(Object.keys(content), [MULTIPART]);
  assert.equal(content[MULTIPART], {
    schema: {
      type: 'object',
      properties: {
        photo: { type: 'string', format: 'binary', contentMediaType: 'image/png' },
        scans: { type: 'array', items: { type: 'string', format: 'binary' } },
        meta: { type: 'object', properties: { title: TEXT }, required: ['title'] },
        note: TEXT,
      },
      required: ['photo', 'meta', 'note'],
    },
    encoding: { meta: { contentType: 'application/json' } },
  });
  const command = await bodyOf([modelAttribute('form', z.object({ photo: z.file().optional() }))]);
  assert.equal([Object.keys(command.content), command.required], [[MULTIPART], false]);
});

test('a body is JSON, text or bytes by its schema', async () => {
  assert.equal(await bodyOf([requestBody(z.array(z.number()))]), {
    required: true,
    content: { 'application/json': { schema: { type: 'array', items: NUMBER } } },
  });
  assert.equal((await bodyOf([requestBody()])).content, { 'text/plain': { schema: TEXT } });
  assert.equal((await bodyOf([requestBody(z.instanceof(Uint8Array))])).content, {
    'application/octet-stream': { schema: { type: 'string', format: 'binary' } },
  });
});

test('a body is optional if its schema is, or if it is taken as an entity', async () => {
  assert.is((await bodyOf([requestBody(z.number().optional())])).required, false);
  assert.is((await bodyOf([requestEntity(z.number())])).required, false);
});

test('a body has the types that the mapping consumes, else those of the converters that can read it', async () => {
  const List = z.array(z.string());
  const csv = { supportedMediaTypes: ['text/csv'], canRead: (schema) => schema === List, read: () => [] };
  const hooks = { configureMessageConverters: (converters) => converters.add(csv) };
  const typesOf = async (args, mapping = {}) => Object.keys((await bodyOf(args, mapping, { hooks })).content);
  assert.equal(await typesOf([requestBody(List)]), ['application/json', 'text/csv']);
  assert.equal(await typesOf([requestBody(z.number())]), ['application/json']);
  assert.equal(await typesOf([requestBody(List)], { consumes: ['text/csv', '!text/html'] }), ['text/csv']);
  assert.equal(await typesOf([WebRequest], { consumes: 'image/*' }), ['image/*']);
});

test.run();
