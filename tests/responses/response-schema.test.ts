import {
  Controller,
  GetMapping,
  ProblemDetail,
  ResponseEntity,
  ResponseSchema,
  ResponseStatus,
  RestController,
} from 'hono-webmvc';
import { ApiResponse, createOpenApiDocument } from 'hono-webmvc/openapi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp } from '../support/app.js';

const User = z.object({ name: z.string(), boss: z.object({ name: z.string() }).optional() });
const ADA = Object.freeze({ name: 'Ada', hash: 'secret', boss: { name: 'Bo', hash: 'secret' } });
const SENT = '{"name":"Ada","boss":{"name":"Bo"}}';

async function answerOf(result, schema = User, parts = {}) {
  @Controller()
  class Users {
    @GetMapping('/')
    @ResponseSchema(schema)
    show() {
      return result;
    }
  }
  const app = await startApp({ web: [Users], ...parts });
  const response = await app.request('/');
  return { answer: [response.status, await response.text()], headers: response.headers, errors: app.log.errors };
}

test("only the schema's fields are sent, of a value, a promise, an entity and a stream's items", async () => {
  async function* users() {
    yield* [ADA, ADA];
  }
  assert.equal((await answerOf(ADA)).answer, [200, SENT]);
  assert.equal((await answerOf(Promise.resolve([ADA]), z.array(User))).answer, [200, `[${SENT}]`]);
  assert.equal((await answerOf(users())).answer, [200, `${SENT}\n${SENT}\n`]);
  const { answer, headers } = await answerOf(ResponseEntity.created('/1').body(ADA));
  assert.equal([answer, headers.get('location')], [[201, SENT], '/1']);
  assert.equal((await answerOf(ResponseEntity.status(409).body(ADA))).answer, [409, SENT]);
});

test('what the schema makes of a value is sent, even by an async transform', async () => {
  const schema = z.object({
    name: z.string().transform(async (name) => name.length),
    role: z.string().default('user'),
  });
  assert.equal(JSON.parse((await answerOf(ADA, schema)).answer[1]), { name: 3, role: 'user' });
});

test('a value that does not fit is a 500, whose log names the handler and the field but no value', async () => {
  for (const [result, field] of [
    [{ name: 'Ada', boss: { name: ['secret'] } }, 'boss.name'],
    [undefined, 'the value'],
    [Response.json(ADA), 'name'],
  ]) {
    const { answer, errors } = await answerOf(result);
    assert.equal([answer[0], /secret|name/.test(answer[1]), errors.length], [500, false, 1]);
    assert.is(
      errors[0].error.message,
      `What Users.show returned does not fit its @ResponseSchema: ${field} (invalid_type)`,
    );
  }
});

test("a problem, an entity without a body and an error's own body pass as they are", async () => {
  assert.is((await answerOf(new ProblemDetail(409))).answer[0], 409);
  assert.equal((await answerOf(ResponseEntity.of(null))).answer, [404, '']);
  assert.equal((await answerOf(ResponseEntity.badRequest().body({ why: 1 }))).answer, [400, '{"why":1}']);
});

test('a return value handler gets what the schema has left', async () => {
  const addReturnValueHandlers = (all) => all.add({ supports: () => true, handle: (data) => ({ data }) });
  assert.equal((await answerOf(ADA, User, { hooks: { addReturnValueHandlers } })).answer, [200, `{"data":${SENT}}`]);
});

test('it describes the usual response in OpenAPI, beside the declared ones', async () => {
  @RestController()
  class Users {
    @GetMapping('/')
    @ResponseStatus(202)
    @ResponseSchema(User)
    @ApiResponse({ status: 404 })
    show() {}
  }
  const { responses } = (await createOpenApiDocument(await startApp({ web: [Users] }))).paths['/'].get;
  assert.equal(responses[202].content['application/json'].schema.required, ['name']);
  assert.equal(Object.keys(responses[404].content), ['application/problem+json']);
});

test('it needs a schema', () => {
  assert.throws(() => ResponseSchema({ name: z.string() }), /MVC_DECORATOR_MISUSE.*no zod 4 schema/);
});

test.run();
