import {
  Controller,
  ExceptionHandler,
  GetMapping,
  HttpSession,
  MemorySessionStore,
  ModelAttribute,
  ProblemDetail,
  pathVariable,
  ResponseEntity,
  ResponseStatus,
  ResponseStatusException,
  RestController,
  requestParam,
  Scope,
  SessionStore,
} from 'hono-webmvc';
import { createOpenApiDocument } from 'hono-webmvc/openapi';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { folderWith } from '../support/files.js';
import { responseTo, startHandler } from '../support/handlers.js';
import { visitorOf } from '../support/visitor.js';

test('map turns an argument into another, may be async, and what it throws is a handler error', async () => {
  const owner = pathVariable('id', z.int()).map(async (id, request) => {
    if (id > 1) throw new ResponseStatusException(404, `No owner ${id}`);
    return { id, method: request.method };
  });
  const app = await startHandler([owner.map((found) => ({ ...found, twice: true }))], (value) => value, {
    mapping: '/{id}',
  });
  assert.equal(await (await app.request('/1')).json(), { id: 1, method: 'GET', twice: true });
  assert.is((await (await app.request('/2')).json()).detail, 'No owner 2');
  assert.is((await app.request('/x')).status, 400);
});

test('OpenAPI describes the source of a mapped argument', async () => {
  const app = await startHandler([pathVariable('id', z.int()).map(String)], String, { mapping: '/{id}' });
  const [parameter] = (await createOpenApiDocument(app)).paths['/{id}'].get.parameters;
  assert.equal([parameter.name, parameter.in, parameter.schema.type], ['id', 'path', 'integer']);
});

test('the first return value handler that supports a value gives the result, for exception handlers too', async () => {
  class Csv {}
  @RestController()
  class Api {
    @GetMapping('/csv') csv() {
      return new Csv();
    }
    @GetMapping('/data') data() {
      return [1];
    }
    @GetMapping('/bad') bad() {
      throw new RangeError('bad');
    }
    @ExceptionHandler(RangeError) explain(error) {
      return error.message;
    }
  }
  const addReturnValueHandlers = (registry) =>
    registry
      .add({
        supports: (value) => value instanceof Csv,
        handle: async () => ResponseEntity.ok('a,b').contentType('text/csv'),
      })
      .add({
        supports: (_value, handler) => handler.beanType === Api,
        handle: (data, request) => ({ data, at: request.requestURI }),
      });
  const app = await startApp({ web: [Api], hooks: { addReturnValueHandlers } });
  assert.is(await (await app.request('/csv')).text(), 'a,b');
  assert.equal(await (await app.request('/data')).json(), { data: [1], at: '/data' });
  assert.equal(await (await app.request('/bad')).json(), { data: 'bad', at: '/bad' });
});

test('any handler can return a ProblemDetail, whatever the client accepts', async () => {
  const problem = new ProblemDetail(409, { detail: 'Taken', suggestion: 'ada2', status: 200 });
  @Controller()
  class Pages {
    @GetMapping({ path: '/page', produces: 'text/html' }) page() {
      return problem;
    }
    @GetMapping('/entity') entity() {
      return ResponseEntity.status(409).header('retry-after', '1').body(problem);
    }
  }
  const app = await startApp({ web: [Pages] });
  for (const instance of ['/page', '/entity']) {
    const response = await app.request(instance, { headers: { accept: 'text/html' } });
    assert.equal([response.status, response.headers.get('content-type')], [409, 'application/problem+json']);
    assert.equal(await response.json(), {
      type: 'about:blank',
      title: 'Conflict',
      status: 409,
      detail: 'Taken',
      suggestion: 'ada2',
      instance,
    });
  }
});

test('returned Headers are the headers of an empty response', async () => {
  const response = await responseTo(
    new Headers([
      ['x-a', '1'],
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ]),
  );
  assert.equal(
    [response.headers.get('x-a'), response.headers.getSetCookie(), await response.text()],
    ['1', ['a=1', 'b=2'], ''],
  );
});

test("a view has a path variable as the handler's argument converted it", async () => {
  @Controller()
  class Pages {
    @GetMapping(
      '/{id}/{name}',
      pathVariable('id', z.int()).map(() => 'mapped'),
    )
    show() {
      return 'page';
    }
  }
  const app = await startApp({
    web: [Pages],
    root: folderWith({ 'views/page.eta': '<%= it.id + 1 %> <%= it.name %>' }),
  });
  assert.is(await (await app.request('/41/ada')).text(), '42 ada');
});

test("a status's reason that is a message code becomes the message, in the request's language", async () => {
  @ResponseStatus(410, 'order.gone')
  class Gone extends Error {}
  const root = folderWith({
    'messages/en.json': '{"order.gone":"It is gone"}',
    'messages/de.json': '{"order.gone":"Weg"}',
  });
  const app = await startHandler([], () => Promise.reject(new Gone()), { root });
  assert.is((await (await app.request('/', { headers: { 'accept-language': 'de' } })).json()).detail, 'Weg');
});

test('a prototype controller is made once for its model methods, its handler and its exception handler', async () => {
  let made = 0;
  @RestController()
  @Scope('prototype')
  class Fresh {
    steps = [++made];
    @ModelAttribute('first') first() {
      return this.steps.push('model');
    }
    @GetMapping('/') handle() {
      this.steps.push('handler');
      throw new RangeError();
    }
    @ExceptionHandler(RangeError) explain() {
      return this.steps;
    }
  }
  const app = await startApp({ web: [Fresh] });
  for (const count of [1, 2]) assert.equal(await (await app.request('/')).json(), [count, 'model', 'handler']);
});

test('a function with a then method is awaited, from a handler, an interceptor and a session store', async () => {
  // biome-ignore lint/suspicious/noThenProperty: this is what an RPC call on Workers looks like
  const call = (promise) => Object.assign(() => {}, { then: promise.then.bind(promise) });
  const store = new MemorySessionStore();
  const remote = Object.fromEntries(
    ['load', 'save', 'delete'].map((name) => [name, (given) => call(Promise.resolve(store[name](given)))]),
  );
  const app = await startHandler(
    [HttpSession, requestParam('fails', z.boolean().default(false))],
    (session, fails) => {
      session.setAttribute('count', (session.getAttribute('count') ?? 0) + 1);
      return call(
        fails ? Promise.reject(new ResponseStatusException(409)) : Promise.resolve([session.getAttribute('count')]),
      );
    },
    {
      rootConfig: [beanOf(SessionStore, () => remote)],
      hooks: {
        addInterceptors: (registry) => registry.addInterceptor({ preHandle: () => call(Promise.resolve(true)) }),
      },
    },
  );
  const visitor = visitorOf(app);
  assert.equal([await visitor.text('/'), await visitor.text('/')], ['[1]', '[2]']);
  assert.is((await visitor.request('/?fails=true')).status, 409);
});

test.run();
