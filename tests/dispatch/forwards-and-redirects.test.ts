import { Hono } from 'hono';
import {
  Controller,
  HiddenHttpMethodFilter,
  Model,
  ModelAndView,
  pathVariable,
  RedirectAttributes,
  ResponseStatus,
  requestAttribute,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp } from '../support/app.js';
import { answerOf, page, plainViews, rest, statusOf } from '../support/routes.js';

async function redirectOf(handler, path = '/', init = {}, parts = {}) {
  const response = await appOf({ web: [handler], ...parts }).request(path, init);
  return `${response.status} ${response.headers.get('location')}`;
}

const withAttributes = (target, attributes) =>
  page('/', RedirectAttributes, (redirect) => redirect.addAllAttributes(attributes) && `redirect:${target}`);

test('a forward keeps the method, the body and the parameters, and hands on the model as attributes', async () => {
  const from = page('/from', Model, (model) => model.addAttribute('note', 'kept') && 'forward:/to?a=forward');
  const to = rest('/to', requestAttribute('note'), WebRequest, (note, request) => [
    note,
    request.method,
    request.dispatcherType,
    request.requestURI,
    request.getParameterValues('a'),
  ]);
  const app = await startApp({ web: [from, to], contextPath: '/shop' });
  const response = await app.request('/shop/from?a=query', { method: 'POST', body: new URLSearchParams('a=form') });
  assert.equal(await response.json(), ['kept', 'POST', 'FORWARD', '/shop/to', ['forward', 'query', 'form']]);
});

test("the target's interceptors run inside those of the handler that forwards", async () => {
  const events = [];
  const interceptor = {
    preHandle: (request) => Boolean(events.push(`enter ${request.requestURI}`)),
    afterCompletion: (request) => events.push(`done ${request.requestURI}`),
  };
  const hooks = { addInterceptors: (registry) => registry.addInterceptor(interceptor) };
  await appOf({ web: [page('/a', 'forward:/b'), rest('/b', async () => 'ok')], hooks }).request('/a');
  assert.equal(events, ['enter /a', 'enter /b', 'done /b', 'done /a']);
});

test('a forward reaches another servlet, and a path that nothing has is a 404', async () => {
  const api = new Hono().get('/ping', (c) => c.text('pong'));
  const app = await startApp({
    web: [page('/ping', 'forward:/api/ping'), page('/lost', 'forward:/absent')],
    onStartup: (servletContext) => void servletContext.addServlet('api', api).addMapping('/api/*'),
  });
  assert.equal([await answerOf(app, '/ping'), await statusOf(app, '/lost')], ['200 pong', 404]);
});

test('ten forwards are allowed, and one more is a 500 logged once with the name of the limit', async () => {
  const web = [
    page('/{left}', pathVariable('left', z.int()), (left) => (left ? `forward:/${left - 1}` : new Response())),
  ];
  const app = await startApp({ web });
  assert.equal([await statusOf(app, '/10'), await statusOf(app, '/11'), app.log.errors.length], [200, 500, 1]);
  assert.match(app.log.errors[0].error.message, 'maxForwards');
  assert.is(await statusOf(appOf({ web, limits: { maxForwards: 11 } }), '/11'), 200);
});

test('a path is never taken for a forward or a redirect when it names the view', async () => {
  const app = await startApp({ web: [page('/**', undefined)], hooks: plainViews });
  for (const path of ['/redirect:/a', '/forward:/a']) assert.is(await answerOf(app, path), `200 ${path}`);
});

test('a redirect is a 303 after a real PUT, PATCH or DELETE, and else a 302', async () => {
  const handler = page('/', 'redirect:/a');
  for (const [method, status] of Object.entries({ GET: 302, POST: 302, PUT: 303, PATCH: 303, DELETE: 303 }))
    assert.is(await redirectOf(handler, '/', { method }), `${status} /a`);
  const hidden = { method: 'POST', body: new URLSearchParams('_method=DELETE') };
  assert.is(await redirectOf(handler, '/', hidden, { filters: [new HiddenHttpMethodFilter()] }), '302 /a');
});

test('@ResponseStatus or the ModelAndView chooses another redirect status', async () => {
  @Controller()
  @ResponseStatus(301)
  class Moved extends page('/', 'redirect:/a') {}
  assert.is(await redirectOf(Moved), '301 /a');
  assert.is(await redirectOf(page('/', new ModelAndView('redirect:/a', {}, 308))), '308 /a');
});

test('only a target from the root gets the context path', async () => {
  for (const [target, location] of Object.entries({
    '/a': '/shop/a',
    '../a': '../a',
    '//example.org/a': '/shop/example.org/a',
    'https://example.org/a': 'https://example.org/a',
  }))
    assert.is(
      await redirectOf(page('/', `redirect:${target}`), '/shop/', {}, { contextPath: '/shop' }),
      `302 ${location}`,
    );
});

test('a target, its attributes and its variables are encoded exactly once', async () => {
  assert.is(await redirectOf(page('/', 'redirect:/中?q=a%20b')), '302 /%E4%B8%AD?q=a%20b');
  assert.is(await redirectOf(withAttributes('/a', { to: 'a+b@example.org' })), '302 /a?to=a%2Bb%40example.org');
  assert.is(
    await redirectOf(withAttributes('/{id}?a=1#top', { id: '5%/', b: [1, 2] })),
    '302 /5%25%2F?a=1&b=1&b=2#top',
  );
  assert.is(await redirectOf(page('/old/{id}', 'redirect:/new/{id}'), '/old/a%2Fb%2520'), '302 /new/a%2Fb%2520');
});

test('a line break in a target or an attribute injects no header', async () => {
  const text = 'a\r\nx-added: 1';
  assert.is(await redirectOf(page('/', `redirect:/${text}`)), '302 /a%0D%0Ax-added:%201');
  assert.is(await redirectOf(withAttributes('/', { q: text })), '302 /?q=a%0D%0Ax-added%3A%201');
  const app = appOf({ web: [rest('/', WebResponse, (response) => void response.setHeader('x-note', text))] });
  const response = await app.request('/');
  assert.equal([response.status, response.headers.get('x-added')], [500, null]);
});

test('a variable cannot turn a redirect within the app into one to another host', async () => {
  const handler = page('/old/{*rest}', 'redirect:/{*rest}');
  assert.is(await redirectOf(handler, '/old//example.org'), '302 /example.org');
  assert.is(await redirectOf(handler, '/old/%5Cexample.org'), '302 /%5Cexample.org');
});

test("the model stays out of a redirect, but for a returned ModelAndView's simple values", async () => {
  assert.is(await redirectOf(page('/', Model, (model) => model.addAttribute('a', 1) && 'redirect:/to')), '302 /to');
  const returned = new ModelAndView('redirect:/to', { id: 7, user: { name: 'sample' }, rows: [{}], none: null });
  assert.is(await redirectOf(page('/', returned)), '302 /to?id=7');
});

test('view controllers show a view, redirect or give a status, where no controller has the path', async () => {
  const addViewControllers = (registry) => {
    registry.addViewController('/taken').setViewName('unused');
    registry.addViewController('/teapot').setViewName('tea').setStatusCode(418);
    registry.addViewController('/alias').setViewName('forward:/taken');
    registry.addRedirectViewController('/old/{id}', '/new/{id}').setKeepQueryParams(true).setStatusCode(301);
    registry.addStatusController('/health', 204);
  };
  const handler = rest('/taken', 'controller');
  const hooks = { ...plainViews, addViewControllers };
  const app = await startApp({ web: [handler], hooks });
  const answers = await Promise.all(['/taken', '/teapot', '/alias', '/health'].map((path) => answerOf(app, path)));
  assert.equal(answers, ['200 controller', '418 tea', '200 controller', '204']);
  assert.is(await statusOf(app, '/teapot', { method: 'POST' }), 405);
  assert.is(await redirectOf(handler, '/old/7?a=%20', {}, { hooks }), '301 /new/7?a=%20');
});

test.run();
