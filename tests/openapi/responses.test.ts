import { Controller, GetMapping, ResponseStatus, RestController, requestParam } from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { documentOf, NUMBER, operationOf, ref, TEXT } from './describe.js';

const PROBLEM = { 'application/problem+json': { schema: ref('ProblemDetail') } };
const JSON_NUMBER = { 'application/json': { schema: NUMBER } };

/** The responses of a handler with these decorators, without the one for any other error. */
async function responsesOf(decorators, mapping = {}) {
  const all = (method, context) => {
    for (const decorate of decorators.toReversed()) decorate(method, context);
  };
  @RestController()
  class Api {
    @GetMapping({ path: '/', ...mapping })
    @all
    answer() {}
  }
  const { default: _, ...responses } = (await documentOf([Api])).paths['/'].get.responses;
  return responses;
}

test('a handler that declares nothing answers 200 with any body, in the types that it produces', async () => {
  assert.equal(await responsesOf([]), { 200: { description: 'OK', content: { '*/*': { schema: {} } } } });
  assert.equal((await responsesOf([], { produces: 'text/csv' }))[200].content, { 'text/csv': { schema: {} } });
});

test('a declared schema is JSON, text or bytes, unless the mapping produces something else', async () => {
  const typesOf = async (schema, mapping = {}) =>
    Object.keys((await responsesOf([ApiResponse({ schema })], mapping))[200].content ?? {});
  assert.equal(await typesOf(z.number()), ['application/json']);
  assert.equal(await typesOf(z.string()), ['text/plain']);
  assert.equal(await typesOf(z.file()), ['application/octet-stream']);
  assert.equal(await typesOf(z.file(), { produces: ['image/png', 'image/gif'] }), ['image/png', 'image/gif']);
  assert.equal(await typesOf(z.void()), []);
});

test('@ResponseStatus gives the status; 204 has no body, and a reason makes it an error', async () => {
  assert.equal(await responsesOf([ResponseStatus(201), ApiResponse({ schema: z.number() })]), {
    201: { description: 'Created', content: JSON_NUMBER },
  });
  assert.equal(await responsesOf([ResponseStatus(204)]), { 204: { description: 'No Content' } });
  assert.equal(await responsesOf([ResponseStatus(410, 'Closed')]), {
    410: { description: 'Closed', content: PROBLEM },
  });
});

test('a declared success replaces the usual one, and a declared error joins it', async () => {
  assert.equal(await responsesOf([ApiResponse({ status: 303 })]), { 303: { description: 'Redirect' } });
  const errors = [
    ApiResponse({ status: 404, description: 'Unknown' }),
    ApiResponse({ status: 409, schema: z.number() }),
  ];
  assert.equal(await responsesOf(errors, { produces: 'text/csv' }), {
    200: { description: 'OK', content: { 'text/csv': { schema: {} } } },
    404: { description: 'Unknown', content: PROBLEM },
    409: { description: 'Conflict', content: JSON_NUMBER },
  });
});

test('every operation may fail with problem+json, and one that takes input lists 400', async () => {
  assert.equal(Object.keys((await operationOf({}, [])).responses), ['200', 'default']);
  const { responses } = await operationOf({}, [requestParam('q')]);
  assert.equal([responses[400].content, responses.default.content], [PROBLEM, PROBLEM]);
});

test('a handler of views is left out, unless it declares a response; declarations are inherited', async () => {
  class Base {
    @GetMapping('/text')
    @ApiResponse({ schema: z.string() })
    text() {}
  }
  @Controller()
  class Pages extends Base {
    @GetMapping('/page')
    page() {}
  }
  const { paths } = await documentOf([Pages]);
  assert.equal(Object.keys(paths), ['/text']);
  assert.equal(paths['/text'].get.responses[200].content['text/plain'].schema, TEXT);
});

test('a misused @ApiResponse says how to use it', () => {
  for (const given of [z.number(), undefined, { shema: z.number() }, { schema: undefined }, { schema: String }]) {
    assert.throws(() => ApiResponse(given), /Give \{ schema, status, description \}/);
  }
  assert.throws(() => ApiResponse({ status: 99 }), /99 is not a response status/);
  assert.throws(() => {
    @ApiResponse({})
    class Misplaced {}
    return Misplaced;
  }, /Move it to an instance method/);
});

test.run();
