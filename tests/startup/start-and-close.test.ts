import { Hono } from 'hono';
import { StartupError, token } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp, startupErrorOf } from '../support/app.js';
import { beanOf, tracedBean } from '../support/beans.js';
import { answerOf, assertStartFails, failureOf, page, rest, statusOf, throwing } from '../support/routes.js';
import { gate } from '../support/waiting.js';
import { inProcessOnly } from '../support/ways-in.js';

// These are about the start that a first request causes, and `serve` starts the app before it listens.
inProcessOnly();

const Resource = token('Resource');
const home = rest('/', 'home');

/** A configuration whose bean fails the first few times that it is made. */
function failing(times: number) {
  let attempts = 0;
  return beanOf(Resource, async () => {
    if (++attempts <= times) throw new Error('not yet');
    return attempts;
  });
}

test('createApp gives a Hono app, and runs nothing until the first request', async () => {
  const events = [];
  const app = appOf({ web: [home, tracedBean('bean', events)], onStartup: () => void events.push('onStartup') });
  assert.instance(app, Hono);
  await new Promise((resolve) => setImmediate(resolve));
  assert.equal(events, []);
  assert.is(await answerOf(app, '/'), '200 home');
  assert.equal(events, ['onStartup', 'open bean']);
});

test('concurrent first requests and calls of start() share one start', async () => {
  let made = 0;
  const slow = gate();
  const app = appOf({ web: [home, beanOf(Resource, () => slow.opened.then(() => ++made))] });
  const answers = Array.from({ length: 20 }, () => answerOf(app, '/'));
  const starts = [app.start(), app.start()];
  slow.open();
  assert.equal(new Set(await Promise.all(answers)), new Set(['200 home']));
  await Promise.all([...starts, app.start()]);
  assert.is(made, 1);
});

test('a failed start closes what it opened, answers 503 without the cause, and is tried again', async () => {
  const events = [];
  const app = appOf({ rootConfig: [tracedBean('root', events)], web: [home, failing(1)] });
  const responses = await Promise.all([app.request('/'), app.request('/')]);
  for (const response of responses) {
    assert.equal([response.status, response.headers.get('retry-after')], [503, '1']);
    assert.not.match(await response.text(), 'not yet');
  }
  assert.equal(events, ['open root', 'close root']);
  assert.equal(
    app.log.errors.map(({ error }) => error.code),
    ['MVC_BEAN_FAILED'],
  );
  assert.is(await answerOf(app, '/'), '200 home');
});

test('start() rejects with the error, and may be called again', async () => {
  const app = appOf({ web: [home, failing(1)] });
  assert.instance(await failureOf(app.start), StartupError);
  await app.start();
  assert.is(await answerOf(app, '/'), '200 home');
});

test("a mistake in the mappings closes the dispatcher's beans too", async () => {
  const events = [];
  await assertStartFails({ web: [tracedBean('web', events), home, rest('/', 'rival')] }, 'MVC_DUPLICATE_MAPPING');
  assert.equal(events, ['open web', 'close web']);
});

test('the start goes root, listeners, filters, servlets by their order, and the close in reverse', async () => {
  const events = [];
  const hooks = (name) => ({ init: () => events.push(`open ${name}`), destroy: () => events.push(`close ${name}`) });
  const servlet = (name) => ({ ...hooks(name), fetch: () => new Response() });
  const app = await startApp({
    rootConfig: [tracedBean('root', events)],
    web: [tracedBean('dispatcher', events)],
    filters: [{ ...hooks('filter'), doFilter() {} }],
    onStartup(servletContext) {
      servletContext.addServlet('late', servlet('late')).addMapping('/late').setLoadOnStartup(2);
      servletContext.addServlet('early', servlet('early')).addMapping('/early').setLoadOnStartup(0);
      const { init, destroy } = hooks('listener');
      servletContext.addListener({ contextInitialized: init, contextDestroyed: destroy });
    },
  });
  const order = ['root', 'listener', 'filter', 'early', 'dispatcher', 'late'];
  assert.equal(
    events.splice(0),
    order.map((name) => `open ${name}`),
  );
  await Promise.all([app.close(), app.close()]);
  assert.equal(
    events,
    order.reverse().map((name) => `close ${name}`),
  );
});

test('a negative load-on-startup starts a dispatcher on first use, once, and again after a failure', async () => {
  const app = await startApp({
    web: [failing(1), rest('/', Resource, (attempts) => `attempt ${attempts}`)],
    mappings: ['/lazy/*'],
    onStartup: (servletContext) => void servletContext.getServletRegistration('dispatcher').setLoadOnStartup(-1),
  });
  assert.equal([await statusOf(app, '/other'), app.log.errors.length], [404, 0]);
  assert.equal([await statusOf(app, '/lazy/'), app.log.errors.length], [503, 1]);
  const answers = await Promise.all([answerOf(app, '/lazy/'), answerOf(app, '/lazy/')]);
  assert.equal(answers, ['200 attempt 2', '200 attempt 2']);
});

test('a forward starts a lazy servlet, and the close destroys only those that started', async () => {
  const events = [];
  const app = await startApp({
    web: [page('/', 'forward:/used')],
    onStartup(servletContext) {
      for (const name of ['used', 'unused']) {
        const servlet = { fetch: () => new Response(name), destroy: () => events.push(name) };
        servletContext.addServlet(name, servlet).addMapping(`/${name}`).setLoadOnStartup(-1);
      }
    },
  });
  assert.is(await answerOf(app, '/'), '200 used');
  await app.close();
  assert.equal(events, ['used']);
});

test('close() lets a request in progress finish before the beans close, and refuses new ones', async () => {
  const events = [];
  const slow = gate();
  const handler = rest('/', () => slow.opened.then(() => `${events.push('handled')}`));
  const app = await startApp({ web: [handler, tracedBean('bean', events)] });
  const running = statusOf(app, '/');
  const closing = app.close();
  assert.is(await statusOf(app, '/'), 503);
  slow.open();
  await closing;
  assert.is(await running, 200);
  assert.equal(events, ['open bean', 'handled', 'close bean']);
});

test('close() during a start closes what that start opens', async () => {
  for (const begin of [(app) => app.request('/'), (app) => app.start()]) {
    const events = [];
    const app = appOf({ web: [home, tracedBean('bean', events)] });
    await Promise.allSettled([begin(app), app.close()]);
    assert.is.not(events.at(-1), 'open bean');
    assert.is(await statusOf(app, '/'), 503);
  }
});

test('a closed app stays closed until start(), which makes new beans', async () => {
  const events = [];
  const app = await startApp({ web: [home, tracedBean('bean', events)] });
  await app.close();
  assert.is(await statusOf(app, '/'), 503);
  await app.start();
  assert.is(await statusOf(app, '/'), 200);
  assert.equal(events, ['open bean', 'close bean', 'open bean']);
});

test('a listener that fails stops the start, and only those before it are told of the end', async () => {
  const events = [];
  const error = new Error('no licence');
  const onStartup = (servletContext) => {
    servletContext.addListener({ contextDestroyed: () => events.push('first') });
    servletContext.addListener({ contextInitialized: throwing(error), contextDestroyed: () => events.push('second') });
  };
  assert.is(await startupErrorOf({ onStartup }), error);
  assert.equal(events, ['first']);
});

test.run();
