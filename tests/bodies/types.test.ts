import {
  GetMapping,
  ResponseEntity,
  ResponseSchema,
  RestController,
  requestBody,
  requestBodyResult,
  requestEntity,
  requestParam,
  requestPart,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { operationOf } from '../openapi/describe.js';
import { startApp } from '../support/app.js';
import {
  answerTo,
  assertRefused,
  codesOf,
  FORM,
  JSON_TYPE,
  post,
  receiverOf,
  startHandler,
} from '../support/handlers.js';
import { formDataOf, MULTIPART, multipartOf } from '../support/wire.js';

const Item = z.object({ n: z.int() });
const LINES = 'application/x-ndjson';
const consuming = (consumes) => ({ mapping: { path: '/', consumes } });

test('JSON under another type is read if the mapping consumes that type', async () => {
  for (const type of ['text/plain', 'application/csp-report', 'application/x-amz-json-1.1']) {
    const request = () => post('{"n":1}', `${type};charset=UTF-8`);
    assert.equal((await (await receiverOf(requestBody(Item), consuming(type)))(request())).value, { n: 1 });
    assert.equal((await (await receiverOf(requestEntity(Item), consuming(type)))(request())).value.body, { n: 1 });
    assert.is((await (await receiverOf(requestBody(Item)))(request())).status, 415);
  }
});

test('a part without a type is JSON for an object, and a field for a single value', async () => {
  const item = await receiverOf(requestPart('item', Item));
  for (const content of ['{"n":1}', new Blob(['{"n":1}'])])
    assert.equal((await item(post(formDataOf(['item', content])))).value, { n: 1 });
  assertRefused(await item(post(formDataOf(['item', 'n=1']))), 400, /not valid JSON/);
  const colour = await receiverOf(requestPart('colour', z.enum(['red'])));
  assert.is((await colour(post(formDataOf(['colour', 'red'])))).value, 'red');
});

test("a file's type may have parameters that its schema does not name", async () => {
  const typeFor = async (schema, type: string) => {
    const upload = multipartOf([`name="file"; filename="a.csv"\r\nContent-Type: ${type}`, 'a,b']);
    const { value, status } = await (await receiverOf(requestParam('file', schema)))(post(upload, MULTIPART));
    return value ? [value.type, value.name, await value.text()] : status;
  };
  assert.equal(await typeFor(z.file().mime(['text/csv']), 'Text/CSV ; charset=utf-8'), ['text/csv', 'a.csv', 'a,b']);
  assert.equal(await typeFor(z.file(), 'text/csv; charset=gbk'), ['text/csv; charset=gbk', 'a.csv', 'a,b']);
  assert.is(await typeFor(z.file().mime(['text/csv']), 'text/html; x=text/csv'), 400);
});

test('a part may have 32 headers', async () => {
  const receive = await receiverOf(requestParam('a'));
  const withHeaders = (count: number) => post(multipartOf([`name="a"${'\r\nX: 1'.repeat(count - 1)}`, 'b']), MULTIPART);
  assert.is((await receive(withHeaders(32))).value, 'b');
  assertRefused(await receive(withHeaders(33)), 400, /more than 32 headers/);
});

test('lines of JSON are read as a list', async () => {
  const receive = await receiverOf(requestBody(z.array(Item)));
  assert.equal((await receive(post('{"n":1}\r\n\n{"n":2}\n', LINES))).value, [{ n: 1 }, { n: 2 }]);
  assert.equal((await receive(post('{"n":1}', 'application/jsonl'))).value, [{ n: 1 }]);
  assert.equal(codesOf((await receive(post('{"n":1}\n{}', LINES))).errors), ['[1].n: required']);
  assertRefused(await receive(post('{"n":1}\n\n{', LINES)), 400, /Line 3 .* not valid JSON/);
  assertRefused(await receive(post(`1\n${'['.repeat(200)}`, LINES)), 400, /maxJsonDepth/);
  assert.equal((await (await receiverOf(requestBody(Item)))(post('{"n":1}\n', LINES))).value, { n: 1 });
});

test('a list is written as lines where the mapping, the entity or the client names that type', async () => {
  const items = [{ n: 1 }, { n: 'a\nb' }];
  const expected = [200, LINES, '{"n":1}\n{"n":"a\\nb"}\n'];
  async function* stream() {
    yield* items;
  }
  assert.equal(await answerTo(items, {}, { mapping: { path: '/', produces: LINES } }), expected);
  assert.equal(await answerTo(ResponseEntity.ok(items).contentType(LINES)), expected);
  for (const value of [items, stream()]) assert.equal(await answerTo(value, { accept: LINES }), expected);
  assert.is((await answerTo(items))[1], JSON_TYPE);
});

async function warningsFor(args, mapping, hooks?) {
  return (await startHandler(args, () => 'ok', { mapping: { path: '/', ...mapping }, hooks })).log.warnings;
}

test('a mapping that can read nothing gets a warning at the start', async () => {
  for (const consumes of ['application/xml', FORM, 'image/*'])
    assert.match(
      (await warningsFor([requestBody(Item)], { consumes })).join(),
      /OneHandler.handle.* no converter reads/,
    );
  for (const consumes of ['text/*', LINES, 'application/vnd.a+json', ['application/xml', JSON_TYPE], '!text/csv'])
    assert.equal(await warningsFor([requestBody(Item)], { consumes }), []);
  assert.equal(await warningsFor([requestBody()], { consumes: 'application/xml' }), []);
  assert.equal(await warningsFor([requestBody(z.record(z.string(), z.int()))], { consumes: FORM }), []);
});

test('a mapping for which no converter writes gets one too', async () => {
  const csv = { supportedMediaTypes: ['text/csv'], write: String };
  const hooks = { configureMessageConverters: (converters) => converters.clear().add(csv) };
  assert.match((await warningsFor([], { produces: JSON_TYPE }, hooks)).join(), /No converter writes application\/json/);
  assert.equal(await warningsFor([], { produces: 'text/csv' }, hooks), []);
  assert.equal(await warningsFor([], { produces: 'text/csv' }), []);
});

test('so does one whose response schema is an object, for a type that no converter writes', async () => {
  @RestController()
  class Items {
    @GetMapping({ path: '/xml', produces: 'application/xml' })
    @ResponseSchema(Item)
    xml() {}

    @GetMapping({ path: '/lines', produces: LINES })
    @ResponseSchema(Item)
    lines() {}
  }
  const { warnings } = (await startApp({ web: [Items] })).log;
  assert.is(warnings.length, 1);
  assert.match(warnings[0], /No converter writes application\/xml for Items.xml/);
});

test('requestBodyResult gives the handler the value or the errors, but not a body that cannot be read', async () => {
  const receive = await receiverOf(requestBodyResult(Item.extend({ at: z.date() })));
  const valid = (await receive(post('{"n":1,"at":"2024-03-05"}', JSON_TYPE))).value;
  assert.equal([valid.hasErrors, valid.value], [false, { n: 1, at: new Date('2024-03-05') }]);
  valid.rejectValue('n', 'taken', 'Taken');
  assert.equal(valid.fieldErrors, [{ field: 'n', code: 'taken', message: 'Taken', rejectedValue: 1 }]);
  const refused = (await receive(post('{"n":1,"at":"soon"}', JSON_TYPE))).value;
  assert.equal([codesOf(refused.fieldErrors), refused.partial], [['at: typeMismatch'], { n: 1 }]);
  assert.throws(() => refused.value, /not valid/);
  assertRefused(await receive(post('{', JSON_TYPE)), 400, /not valid JSON/);
  assertRefused(await receive(post('', JSON_TYPE)), 400, /missing/);
});

test('OpenAPI describes requestBodyResult as it does requestBody', async () => {
  const described = async (argument) => (await operationOf({ method: 'POST' }, [argument])).requestBody;
  assert.equal(await described(requestBodyResult(Item)), await described(requestBody(Item)));
  assert.is((await described(requestBodyResult(Item))).content[JSON_TYPE].schema.properties.n.type, 'integer');
});

test.run();
