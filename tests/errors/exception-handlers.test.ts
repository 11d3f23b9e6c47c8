import {
  Component,
  ControllerAdvice,
  ExceptionHandler,
  Model,
  ModelAndView,
  NoHandlerFoundException,
  Order,
  pathVariable,
  ResponseEntity,
  ResponseStatus,
  ResponseStatusException,
  RestController,
  RestControllerAdvice,
  requestParam,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp } from '../support/app.js';
import { answerOf, assertStartFails, page, plainViews, rest, statusOf, throwing } from '../support/routes.js';

class StorageError extends Error {}
class DiskError extends StorageError {}

/** Puts an exception handler, which gives the answer, on a subclass of `Base`. */
function handling(stereotype, types, answer, Base = class {}) {
  @stereotype
  class Handling extends Base {
    @ExceptionHandler(types)
    recover(error) {
      return typeof answer === 'function' ? answer(error) : answer;
    }
  }
  return Handling;
}

const advice = (types, answer, options?) => handling(RestControllerAdvice(options), types, answer);
const failingWith = (error, path = '/') => rest(path, throwing(error));

test("the handler for the error's nearest class wins, and gets the error before its arguments", async () => {
  @RestController()
  class Files extends rest('/{kind}', pathVariable('kind'), (kind) => {
    throw new { disk: DiskError, type: TypeError, plain: Error }[kind]('broken');
  }) {
    @ExceptionHandler(Error)
    any() {
      return 'any';
    }
    @ExceptionHandler([StorageError, TypeError], pathVariable('kind'))
    @ResponseStatus(409)
    async listed(error, kind) {
      return `${kind} ${error.message}`;
    }
  }
  const app = await startApp({ web: [Files] });
  const answers = await Promise.all(['/disk', '/type', '/plain'].map((path) => answerOf(app, path)));
  assert.equal(answers, ['409 disk broken', '409 type broken', '200 any']);
  assert.equal(app.log.errors, []);
});

test('a handler for a cause gets that cause, unless the error itself has a handler', async () => {
  const wrapped = failingWith(
    new RangeError('outer', { cause: new Error('middle', { cause: new DiskError('inner') }) }),
  );
  const message = (error) => error.message;
  assert.is(await answerOf(appOf({ web: [wrapped, advice(StorageError, message)] }), '/'), '200 inner');
  assert.is(await answerOf(appOf({ web: [wrapped, advice([StorageError, Error], message)] }), '/'), '200 outer');
});

test('an error that is its own cause is answered', async () => {
  const error = new Error('loop');
  error.cause = error;
  assert.is(await statusOf(appOf({ web: [failingWith(error), advice(StorageError, 'no')] }), '/'), 500);
});

test("a controller's handler comes before any advice, and advice by @Order, however near its class", async () => {
  const own = handling(RestController(), Error, 'own', failingWith(new DiskError(), '/own'));
  @Order(1)
  class First extends advice(Error, 'first') {}
  const app = await startApp({
    rootConfig: [First],
    web: [advice(DiskError, 'unordered'), own, failingWith(new DiskError())],
  });
  assert.equal([await answerOf(app, '/own'), await answerOf(app, '/')], ['200 own', '200 first']);
});

test('assignableTypes narrows an advice to those controllers and their subclasses', async () => {
  const Base = failingWith(new DiskError(), '/narrow');
  @RestController()
  class Narrow extends Base {}
  const app = await startApp({
    web: [advice(Error, 'advised', { assignableTypes: [Base] }), Narrow, failingWith(new DiskError())],
  });
  assert.equal(await Promise.all(['/narrow', '/', '/absent'].map((path) => statusOf(app, path))), [200, 500, 404]);
});

test("advice can take the framework's own errors, and an error with a status", async () => {
  const web = [
    advice(ResponseStatusException, (error) => ResponseEntity.status(error.status).body(error.constructor.name)),
    rest({ path: '/a', method: 'GET' }, requestParam('q'), 'ok'),
  ];
  const app = await startApp({ web });
  assert.is(await answerOf(app, '/absent'), '404 NoHandlerFoundException');
  assert.is(await answerOf(app, '/a', { method: 'PUT' }), '405 HttpRequestMethodNotSupportedException');
  assert.is(await answerOf(app, '/a'), '400 MissingServletRequestParameterException');
});

test("an error view with no status takes the error's own, else 500, and only a 5xx is logged", async () => {
  for (const [error, answer, expected, logged] of [
    [new DiskError(), 'oops', '500 oops', 1],
    [new ResponseStatusException(404), 'oops', '404 oops', 0],
    [new DiskError(), new ModelAndView('oops', {}, 409), '409 oops', 0],
    [new DiskError(), 'redirect:/', '302', 0],
    [new DiskError(), 'forward:/sorry', '500 sorry', 1],
  ]) {
    const web = [failingWith(error), handling(ControllerAdvice(), Error, answer), page('/sorry', 'sorry')];
    const app = await startApp({ web, hooks: plainViews });
    assert.equal([await answerOf(app, '/'), app.log.errors.length], [expected, logged]);
  }
});

test("the failed handler's body, status and model are dropped, and its cookies stay", async () => {
  const handler = page('/', Model, WebResponse, (model, response) => {
    model.addAttribute('partial', 1);
    response.setStatus(201).setHeader('content-disposition', 'attachment').addCookie('a', '1').write('partial');
    throw new DiskError();
  });
  const response = await appOf({
    web: [handler, handling(ControllerAdvice(), Error, 'oops')],
    hooks: plainViews,
  }).request('/');
  assert.equal(
    [response.status, await response.text(), response.headers.get('content-disposition')],
    [500, 'oops', null],
  );
  assert.match(response.headers.get('set-cookie'), 'a=1');
});

test("an exception handler is not bound by its mapping's produces", async () => {
  const web = [rest({ produces: 'text/csv' }, throwing(new DiskError())), advice(DiskError, { failed: true })];
  assert.is(await answerOf(appOf({ web }), '/'), '200 {"failed":true}');
});

test('a handler that throws passes the first error on, and is logged unless it threw that very error', async () => {
  const error = new ResponseStatusException(404);
  const bug = new TypeError('bug');
  for (const [thrown, logged] of [
    [error, []],
    [bug, [bug]],
  ]) {
    const app = await startApp({ web: [failingWith(error), advice(Error, throwing(thrown))] });
    assert.is(await statusOf(app, '/'), 404);
    assert.equal(
      app.log.errors.map((entry) => entry.error),
      logged,
    );
  }
});

test("a client that cannot accept the handler's body gets the error's own status, and nothing is logged", async () => {
  const app = await startApp({
    web: [advice(NoHandlerFoundException, ResponseEntity.status(404).body({ lost: true }))],
  });
  for (const accept of ['image/png', ';;;']) assert.is(await statusOf(app, '/', { headers: { accept } }), 404);
  assert.equal(app.log.errors, []);
});

test('two handlers for one class in a controller, or a handler for none, fail the start', async () => {
  class Twice extends advice(DiskError, 'a') {
    @ExceptionHandler([TypeError, DiskError])
    again() {}
  }
  await assertStartFails({ web: [Twice] }, 'MVC_DUPLICATE_MAPPING', 'Twice.again', 'Twice.recover', 'DiskError');
  await assertStartFails({ web: [advice([], 'a')] }, 'MVC_INVALID_CONFIGURATION', 'Handling.recover');
});

test('an exception handler on a bean that is neither a controller nor an advice fails the start', () =>
  assertStartFails({ web: [handling(Component(), Error, 'a')] }, 'MVC_INVALID_CONFIGURATION', '@ControllerAdvice()'));

test('under @ResponseStatus with a reason, the log has the error that was handled', async () => {
  const error = new DiskError();
  @ResponseStatus(503, 'Unavailable')
  class Unavailable extends advice(DiskError, undefined) {}
  const app = await startApp({ web: [Unavailable, failingWith(error)] });
  assert.equal([await statusOf(app, '/'), app.log.errors.length], [503, 1]);
  assert.ok([app.log.errors[0].error, app.log.errors[0].error.cause].includes(error), 'the log lacks the error');
});

test.run();
