import { cors } from 'hono/cors';
import { ResponseStatusException } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp } from '../support/app.js';
import { answerOf, page, rest, statusOf, throwing } from '../support/routes.js';

const noting = (name, events) => ({
  async doFilter(_request, _response, chain) {
    events.push(name);
    await chain.doFilter();
    events.push(`/${name}`);
  },
});

test('filters by URL come before those by servlet name, objects and middleware alike, and unwind in reverse', async () => {
  const events = [];
  const middleware = (_c, next) => noting('middleware', events).doFilter(null, null, { doFilter: next });
  const app = await startApp({
    web: [rest('/**', () => void events.push('handler'))],
    filters: [noting('object', events), middleware],
    onStartup(servletContext) {
      servletContext.addFilter('url', noting('url', events)).addMappingForUrlPatterns('/a/*', '*.csv');
      servletContext.addFilter('other', noting('other', events)).addMappingForUrlPatterns('/a', '/');
    },
  });
  await app.request('/a/b.csv');
  assert.is(events.join(' '), 'url object middleware handler /middleware /object /url');
});

test('a filter on /* also sees paths that no servlet has, and one on * does not', async () => {
  const events = [];
  const onStartup = (servletContext) => {
    servletContext.addFilter('url', noting('url', events)).addMappingForUrlPatterns('/*');
    servletContext.addFilter('name', noting('name', events)).addMappingForServletNames('*');
  };
  const app = await startApp({ mappings: ['/a/*'], onStartup });
  for (const path of ['/b', '/a']) await app.request(path);
  assert.is(events.join(' '), 'url /url url name /name /url');
});

test('a filter object answers by writing, by returning a Response or by throwing', async () => {
  for (const [doFilter, expected] of [
    [(_request, response) => void response.setStatus(403).write('no'), /^403 no$/],
    [async () => new Response('no', { status: 401 }), /^401 no$/],
    [throwing(new ResponseStatusException(429, 'Slow down')), /^429 .*Slow down/],
  ])
    assert.match(await answerOf(appOf({ web: [rest('/', 'ok')], filters: [{ doFilter }] }), '/'), expected);
});

test('the chain is awaited even if the filter does not, and cannot be continued twice', async () => {
  let calls = 0;
  const web = [rest('/', async () => `call ${++calls}`)];
  const continuing = (times) => ({
    doFilter(request, response, chain) {
      for (let count = 0; count < times; count++) chain.doFilter(request, response);
    },
  });
  assert.is(await answerOf(appOf({ web, filters: [continuing(1)] }), '/'), '200 call 1');
  assert.equal([await statusOf(appOf({ web, filters: [continuing(2)] }), '/'), calls], [500, 2]);
});

test('a filter is started once with its init parameters, however often it is registered', async () => {
  const seen = [];
  const filter = { init: (config) => seen.push(config.name, config.getInitParameter('realm')), doFilter() {} };
  const onStartup = (servletContext) => {
    servletContext.addFilter('a', filter).setInitParameter('realm', 'staff').addMappingForUrlPatterns('/a');
    servletContext.addFilter('b', filter).addMappingForUrlPatterns('/b');
  };
  await startApp({ onStartup });
  assert.equal(seen, ['a', 'staff']);
});

test("a forward runs the target's filters that have not run, and no filter twice", async () => {
  const events = [];
  const app = await startApp({
    web: [page('/start', 'forward:/admin/one'), page('/admin/one', 'forward:two'), rest('/admin/two', 'ok')],
    filters: [noting('all', events)],
    onStartup: (context) =>
      void context.addFilter('admin', noting('admin', events)).addMappingForUrlPatterns('/admin/*'),
  });
  assert.is(await answerOf(app, '/start'), '200 ok');
  assert.is(events.join(' '), 'all admin /admin /all');
});

test("a forward cannot pass its target's guard", async () => {
  const guard = async (c) => c.text('refused', 403);
  const app = await startApp({
    web: [page('/start', 'forward:/x/../%61dmin/page'), rest('/admin/page', 'ok')],
    onStartup: (context) => void context.addFilter('guard', guard).addMappingForUrlPatterns('/admin/*'),
  });
  assert.is(await answerOf(app, '/start'), '403 refused');
});

test('a middleware factory that was never called is a logged 500 in the default format', async () => {
  const app = appOf({ web: [rest('/', 'ok')], filters: [cors] });
  const response = await app.request('/');
  assert.equal([response.status, response.headers.get('content-type')], [500, 'application/problem+json']);
  assert.match(app.log.errors[0].error.message, 'Response');
});

test.run();
