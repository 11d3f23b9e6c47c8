import { setTimeout as sleep } from 'node:timers/promises';
import {
  Bean,
  Configuration,
  ControllerAdvice,
  ExceptionHandler,
  HandlerExceptionResolver,
  NotifyingExceptionResolver,
  ResponseStatusException,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withClock } from '../support/clock.js';
import { eventually, gate } from '../support/waiting.js';
import { inProcess } from '../support/ways-in.js';
import { StorageError, startFailingApp } from './failing-app.js';

class DiskFullError extends StorageError {}
class CacheError extends StorageError {}

function recorder() {
  const sent = [];
  return { sent, notify: (notification) => sent.push(notification) };
}

function resolverFor(...services) {
  return new NotifyingExceptionResolver()
    .addMapping(StorageError, 'sorry', 503)
    .addPriority(StorageError, 'high')
    .addNotificationService('high', ...services);
}

const errorAt = (place: number) =>
  Object.assign(new StorageError('x'), { stack: `Error: x\n    at file.js:${place}:1` });

test('an error is rendered, logged once, and told to each service of its priority, without the query', async () => {
  const services = [recorder(), recorder()];
  const app = await startFailingApp(resolverFor(...services));
  const error = new StorageError('no disk');
  const response = await app.fail(error, '?token=secret');
  assert.equal([response.status, await response.text()], [503, 'Sorry']);
  await app.close();
  const expected = {
    error,
    priority: 'high',
    method: 'GET',
    path: '/fail/0',
    time: services[0].sent[0].time,
    suppressed: 0,
  };
  for (const { sent } of services) assert.equal(sent, [expected]);
  assert.instance(expected.time, Date);
  assert.equal(
    app.log.errors.map((entry) => entry.error),
    [error],
  );
});

test('the nearest class gives the priority, and an error without one is only logged', async () => {
  const [high, low] = [recorder(), recorder()];
  const resolver = resolverFor(high).addPriority(CacheError, 'low').addNotificationService('low', low);
  const app = await startFailingApp(resolver.addMapping(RangeError, 'sorry', 400));
  for (const Type of [DiskFullError, CacheError, RangeError, TypeError]) await app.fail(new Type());
  await app.close();
  assert.equal(
    [high, low].map(({ sent }) => sent.map(({ error }) => error.constructor)),
    [[DiskFullError], [CacheError]],
  );
  assert.is(app.log.errors.length, 4);
});

test('an error that has a priority and no view is told, and gets the default answer', async () => {
  const service = recorder();
  const app = await startFailingApp(resolverFor(service).addPriority(Error, 'high'));
  for (const thrown of [
    new TypeError('x'),
    'a string',
    Object.assign(new Error(), { message: null, stack: undefined }),
  ]) {
    assert.is((await app.fail(thrown)).status, 500);
  }
  await app.close();
  assert.equal([service.sent.length, app.log.errors.length], [3, 3]);
});

test('errors that an earlier resolver takes are told only by a bean that is ordered before it', async () => {
  const [late, early] = [recorder(), recorder()];

  @ControllerAdvice()
  class Advice {
    @ExceptionHandler(StorageError)
    handle() {
      return 'sorry';
    }
  }

  @Configuration()
  class Early {
    @Bean(HandlerExceptionResolver)
    notifier() {
      return new NotifyingExceptionResolver()
        .addPriority(Error, 'any')
        .addNotificationService('any', early)
        .setOrder(-1);
    }
  }

  const app = await startFailingApp(resolverFor(late).addPriority(Error, 'high'), { web: [Advice, Early] });
  assert.is(await (await app.fail(new StorageError())).text(), 'Sorry');
  assert.is((await app.fail(new ResponseStatusException(502))).status, 502);
  await app.close();
  assert.equal([late.sent.length, early.sent.length], [0, 2]);
});

test('a slow service delays neither the response nor other services, and closing waits for it', async () => {
  const [slow, quick, events] = [gate(), recorder(), []];
  const app = await startFailingApp(resolverFor({ notify: () => slow.opened.then(() => events.push('sent')) }, quick));
  assert.is((await app.fail(new StorageError())).status, 503);
  await eventually(() => quick.sent.length === 1);
  const closed = app.close().then(() => events.push('closed'));
  await sleep(20);
  slow.open();
  await closed;
  assert.equal(events, ['sent', 'closed']);
});

// Over a socket, the service starts while the response is on its way.
inProcess(test)('a service starts only after the response, however long that takes', async () => {
  const service = recorder();
  const app = await startFailingApp(resolverFor(service), { filters: [(_, next) => next().then(() => sleep(20))] });
  await app.fail(new StorageError());
  assert.is(service.sent.length, 0);
  await app.close();
  assert.is(service.sent.length, 1);
});

test('a service that throws or rejects is logged, and changes nothing else', async () => {
  const working = recorder();
  const throwing = {
    notify() {
      throw new Error('thrown');
    },
  };
  const app = await startFailingApp(
    resolverFor(throwing, { notify: () => Promise.reject(new Error('rejected')) }, working),
  );
  const response = await app.fail(new StorageError('no disk'));
  await app.close();
  assert.equal([response.status, await response.text(), working.sent.length], [503, 'Sorry', 1]);
  assert.equal(app.log.errors.map(({ error }) => error.message).sort(), ['no disk', 'rejected', 'thrown']);
});

test('a flood of one error sends three in ten minutes, and the next tells how many were held back', () =>
  withClock(async (advance) => {
    const service = recorder();
    const app = await startFailingApp(resolverFor(service));
    for (let index = 0; index <= 500; index++) {
      if (index === 250) await app.fail(new DiskFullError());
      if (index >= 499) advance(index === 499 ? 599 : 1);
      assert.is((await app.fail(new StorageError(`Row ${index}\n    at row ${index}`))).status, 503);
    }
    await app.close();
    assert.equal(
      service.sent.map(({ suppressed }) => suppressed),
      [0, 0, 0, 0, 497],
    );
    assert.instance(service.sent[3].error, DiskFullError);
    assert.is(app.log.errors.length, 502);
  }));

test('a flood of different errors sends thirty, and leaves other priorities their own', async () => {
  const [high, low] = [recorder(), recorder()];
  const app = await startFailingApp(
    resolverFor(high).addPriority(CacheError, 'low').addNotificationService('low', low),
  );
  for (let place = 0; place < 100; place++) await app.fail(errorAt(place));
  await app.fail(new CacheError());
  await app.close();
  assert.equal([high.sent.length, low.sent.length], [30, 1]);
});

test('the bounds can be changed', () =>
  withClock(async (advance) => {
    const service = recorder();
    const app = await startFailingApp(resolverFor(service).setThrottle({ perError: 1, perPriority: 2, period: 1000 }));
    for (const place of [1, 1, 2, 3]) await app.fail(errorAt(place));
    advance(1);
    await app.fail(errorAt(3));
    await app.close();
    assert.equal(
      service.sent.map(({ path }) => path),
      ['/fail/0', '/fail/2', '/fail/4'],
    );
  }));

test('a priority that no service has is pointed out', async () => {
  const app = await startFailingApp(resolverFor(recorder()).addPriority(CacheError, 'hihg'));
  await app.fail(new CacheError());
  assert.match(app.log.warnings.join(), '"hihg"');
});

test.run();
