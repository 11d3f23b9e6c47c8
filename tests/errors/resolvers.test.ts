import {
  Component,
  ExceptionHandler,
  HandlerExceptionResolver,
  inject,
  Logger,
  ModelAndView,
  ResponseStatusException,
  RestControllerAdvice,
  SimpleMappingExceptionResolver,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { answerOf, plainViews, rest, statusOf, throwing } from '../support/routes.js';

class StorageError extends Error {
  override name = 'StorageError';
}
class DiskError extends StorageError {}
class FullDiskError extends DiskError {}

function appFor(error, configure, web = []) {
  const hooks = { ...plainViews, configureHandlerExceptionResolvers: configure };
  return appOf({ web: [rest('/', throwing(error)), ...web], hooks });
}

const resolvedBy = (resolver, error) =>
  answerOf(
    appFor(error, (resolvers) => resolvers.add(resolver)),
    '/',
  );
const answering = (text, order?) => ({ order, resolveException: async () => new Response(text) });
const simple = () => new SimpleMappingExceptionResolver().setExceptionAttribute(null);

@RestControllerAdvice()
class Advice {
  @ExceptionHandler(DiskError)
  recover() {
    return 'advice';
  }
}

test('added resolvers come after exception handlers and statuses, and clear() removes those', async () => {
  const add = (resolvers) => resolvers.add({ resolveException() {} }, answering('added'), answering('unused'));
  const replace = (resolvers) => add(resolvers.add(answering('cleared')).clear());
  const errors = [new DiskError(), new ResponseStatusException(409), new StorageError()];
  const answers = (configure) => Promise.all(errors.map((error) => answerOf(appFor(error, configure, [Advice]), '/')));
  assert.match((await answers(add)).join(), /^200 advice,409 .*,200 added$/);
  assert.equal(await answers(replace), ['200 added', '200 added', '200 added']);
});

test('a resolver that is a bean joins the defaults, before them if its order is negative', async () => {
  const answer = (order, error) =>
    answerOf(appFor(error, undefined, [Advice, beanOf(HandlerExceptionResolver, () => answering('bean', order))]), '/');
  assert.is(await answer(undefined, new DiskError()), '200 advice');
  assert.is(await answer(undefined, new StorageError()), '200 bean');
  assert.is(await answer(-1, new DiskError()), '200 bean');
});

test('a resolver gets the handler and the error, and may write the response or send an error', async () => {
  const resolving = (work) => resolvedBy({ resolveException: work }, new Error('broken'));
  const write = (_request, response, handler, error) =>
    void response.setStatus(409).write(`${handler} ${error.message}`);
  assert.is(await resolving(write), '409 Route.handle broken');
  assert.match(await resolving((_request, response) => response.sendError(429, 'Busy')), /^429 .*Busy/);
  assert.is(await resolving((_request, response) => response.setStatus(204) && new ModelAndView()), '204');
});

test('when a resolver or its view fails, both errors are logged once and the client gets a 500', async () => {
  const [error, bug] = [new DiskError(), new TypeError('bug')];
  for (const resolveException of [throwing(bug), () => new ModelAndView({ render: throwing(bug) })]) {
    const app = appFor(error, (resolvers) => resolvers.add({ resolveException }));
    assert.is(await statusOf(app, '/'), 500);
    assert.equal(
      app.log.errors.map((entry) => entry.error),
      [error, bug],
    );
  }
});

test('an error that a resolver turns into sendError(500) is logged once, with its own stack', async () => {
  const error = new DiskError();
  const app = appFor(error, (resolvers) =>
    resolvers.add({ resolveException: (_request, response) => response.sendError(500) }),
  );
  assert.is(await statusOf(app, '/'), 500);
  assert.is(app.log.errors.length, 1);
  assert.ok([app.log.errors[0].error, app.log.errors[0].error.cause].includes(error), 'the log lacks the error');
});

test('SimpleMappingExceptionResolver takes the nearest class, whatever the order of its mappings', async () => {
  const resolver = simple()
    .addMapping(Error, 'any')
    .addMapping(DiskError, 'disk', 507)
    .addMapping(StorageError, 'storage', 503);
  const errors = [new FullDiskError(), new StorageError(), new TypeError('', { cause: new DiskError() }), 'text'];
  const answers = await Promise.all(errors.map((error) => resolvedBy(resolver, error)));
  assert.equal(answers, ['507 disk', '503 storage', '500 any', '500 any']);
});

test("its status is the mapping's, else the view's, else the default", async () => {
  const resolver = simple()
    .addMapping(FullDiskError, 'disk', 507)
    .addMapping(DiskError, 'disk')
    .addStatusCode('disk', 503)
    .setDefaultErrorView('general')
    .setDefaultStatusCode(502);
  const answers = await Promise.all([FullDiskError, DiskError, Error].map((type) => resolvedBy(resolver, new type())));
  assert.equal(answers, ['507 disk', '503 disk', '502 general']);
});

test('it passes on what it has no view for, and the very classes that are excluded', async () => {
  const resolver = simple().addMapping(StorageError, 'storage').setExcludedExceptions(DiskError);
  for (const type of [TypeError, DiskError]) assert.match(await resolvedBy(resolver, new type()), /^500 \{/);
  assert.is(await resolvedBy(resolver, new FullDiskError()), '500 storage');
});

test('it puts the error in the model, and never in a redirect', async () => {
  const to = (view) => new SimpleMappingExceptionResolver().setDefaultErrorView(view);
  assert.is(await resolvedBy(to('oops'), new StorageError('a')), '500 oops exception=StorageError: a');
  assert.is(
    await resolvedBy(to('oops').setExceptionAttribute('ex'), new StorageError('a')),
    '500 oops ex=StorageError: a',
  );
  const response = await appFor(new Error('a'), (resolvers) => resolvers.add(to('redirect:/sorry'))).request('/');
  assert.equal([response.status, response.headers.get('location')], [302, '/sorry']);
});

test("placed first, it gives an error's own status and headers to the view", async () => {
  const resolver = beanOf(SimpleMappingExceptionResolver, () => simple().setDefaultErrorView('oops').setOrder(-1));
  const app = appOf({ web: [resolver, rest({ method: 'POST' }, 'ok')], hooks: plainViews });
  const response = await app.request('/');
  assert.equal([response.status, response.headers.get('allow'), await response.text()], [405, 'POST', 'oops']);
  assert.equal(app.log.errors, []);
});

test('a subclass can change each step, and be a component', async () => {
  @Component()
  class Custom extends SimpleMappingExceptionResolver {
    logger = inject(Logger);
    override determineViewName(error, request) {
      return super.determineViewName(error, request) ?? 'chosen';
    }
    override determineStatusCode() {
      return 503;
    }
    override getModelAndView(viewName) {
      return new ModelAndView(viewName, { ticket: 7 });
    }
    override doResolveException(request, response, handler, error) {
      return super.doResolveException(request, response, handler, error).addObject('handler', handler);
    }
    override logException(error, request, status) {
      super.logException(error, request, status);
      this.logger.warn(`noted ${status}`);
    }
  }
  const app = appFor(new DiskError(), undefined, [Custom]);
  assert.is(await answerOf(app, '/'), '503 chosen ticket=7 handler=Route.handle');
  assert.equal([app.log.warnings, app.log.errors.length], [['noted 503'], 1]);
});

test.run();
