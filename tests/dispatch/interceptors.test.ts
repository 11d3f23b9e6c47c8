import { once } from 'node:events';
import { createServer } from 'node:http';
import { promiseHooks } from 'node:v8';
import { setCookie } from 'hono/cookie';
import {
  CharacterEncodingFilter,
  Component,
  HandlerMethod,
  HiddenHttpMethodFilter,
  inject,
  Logger,
  Model,
  pathVariable,
  ResponseEntity,
  ResponseStatusException,
  requestParam,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { answerOf, page, plainViews, rest, throwing } from '../support/routes.js';

const intercepting = (interceptor) => ({
  ...plainViews,
  addInterceptors: (registry) => registry.addInterceptor(interceptor),
});

const noting = (name, events) => ({
  preHandle: (request) => Boolean(events.push(`${name} ${request.requestURI}`)),
});

test('interceptors enter by their order, and equal ones as they were added', async () => {
  const events = [];
  const addInterceptors = (registry) => {
    registry.addInterceptor(noting('last', events)).order(1);
    for (const name of ['b', 'c']) registry.addInterceptor(noting(name, events));
    registry.addInterceptor(noting('first', events)).order(-1);
  };
  await appOf({ web: [rest('/', 'ok')], hooks: { addInterceptors } }).request('/');
  assert.equal(events, ['first /', 'b /', 'c /', 'last /']);
});

test("patterns are within the dispatcher's mapping, and an exclusion wins", async () => {
  const events = [];
  const addInterceptors = (registry) =>
    registry.addInterceptor(noting('met', events)).addPathPatterns('/a/**', '/b').excludePathPatterns('/a/help');
  const app = await startApp({
    web: [rest('/**', 'ok')],
    hooks: { addInterceptors },
    contextPath: '/c',
    mappings: ['/m/*'],
  });
  for (const path of ['/a', '/a/help', '/a/help/', '/b', '/b/', '/ab']) await app.request(`/c/m${path}`);
  assert.equal(events, ['met /c/m/a', 'met /c/m/a/help/', 'met /c/m/b']);
});

test('view controllers and the implicit OPTIONS are intercepted, and requests with no handler are not', async () => {
  const events = [];
  const hooks = {
    ...intercepting(noting('met', events)),
    addViewControllers: (registry) => registry.addViewController('/view'),
  };
  const app = await startApp({ web: [rest({ path: '/get', method: 'GET' }, 'ok')], hooks });
  for (const [method, path] of [
    ['GET', '/view'],
    ['OPTIONS', '/get'],
    ['POST', '/get'],
    ['GET', '/absent'],
  ])
    await app.request(path, { method });
  assert.equal(events, ['met /view', 'met /get']);
});

test('an interceptor may be a bean, and is told the handler', async () => {
  const controller = rest('/', 'ok');
  @Component()
  class Audit {
    logger = inject(Logger);
    preHandle(_request, _response, handler) {
      if (handler instanceof HandlerMethod && handler.beanType === controller) this.logger.info(handler.methodName);
      return true;
    }
  }
  const app = await startApp({ rootConfig: [Audit], web: [controller], hooks: intercepting(Audit) });
  await app.request('/');
  assert.equal(app.log.infos, ['handle']);
});

test('a preHandle that says false sends what it wrote', async () => {
  for (const [answer, expected] of [
    [(response) => response.setStatus(429).write('later'), /^429 later$/],
    [(response) => response.sendRedirect('/login'), /^302$/],
    [(response) => response.sendError(403, 'Staff only'), /^403 .*Staff only/],
  ]) {
    const preHandle = (_request, response) => {
      answer(response);
      return false;
    };
    assert.match(await answerOf(appOf({ web: [rest('/', 'ok')], hooks: intercepting({ preHandle }) }), '/'), expected);
  }
});

test('postHandle can change the view, its model and its status', async () => {
  const postHandle = (_request, _response, _handler, modelAndView) =>
    modelAndView.setViewName(`mobile/${modelAndView.viewName}`).addObject('a', 1).setStatus(201);
  const app = await startApp({ web: [page('/home', undefined)], hooks: intercepting({ postHandle }) });
  assert.is(await answerOf(app, '/home'), '201 mobile/home a=1');
});

const stamping = intercepting({
  postHandle: (_request, response, _handler, modelAndView) => response.setHeader('x-view', String(modelAndView)),
});

test('postHandle can still set headers after a body handler', async () => {
  const response = await appOf({ web: [rest('/', { a: 1 })], hooks: stamping }).request('/');
  assert.equal([response.headers.get('x-view'), await response.text()], ['undefined', '{"a":1}']);
});

test('an interceptor adds a header to Response.redirect() and to a fetched response', async () => {
  const upstream = createServer((_request, response) => response.end('fetched')).listen(0, '127.0.0.1');
  await once(upstream, 'listening');
  const web = [
    page('/redirect', () => Response.redirect('http://localhost/there', 301)),
    page('/fetch', () => fetch(`http://127.0.0.1:${upstream.address().port}`)),
  ];
  try {
    const app = await startApp({ web, hooks: stamping });
    const [redirect, fetched] = [await app.request('/redirect'), await app.request('/fetch')];
    assert.equal([redirect.status, redirect.headers.get('location')], [301, 'http://localhost/there']);
    assert.is(await fetched.text(), 'fetched');
    for (const response of [redirect, fetched]) assert.is(response.headers.get('x-view'), 'undefined');
  } finally {
    upstream.close().closeAllConnections();
  }
});

test('cookies from a filter, an interceptor and a returned Response are three lines', async () => {
  const before = (c, next) => {
    setCookie(c, 'filter', '1');
    return next();
  };
  const after = (c, next) => next().then(() => setCookie(c, 'filter', '1'));
  const object = { doFilter: (_request, response, chain) => response.addCookie('filter', '1') && chain.doFilter() };
  const hooks = intercepting({ preHandle: (_request, response) => Boolean(response.addCookie('interceptor', '1')) });
  const web = [page('/', () => new Response('ok', { headers: { 'set-cookie': 'handler=1' } }))];
  for (const filter of [before, after, object]) {
    const { headers } = await appOf({ web, hooks, filters: [filter] }).request('/');
    assert.equal(
      headers
        .getSetCookie()
        .map((line) => line.split('=')[0])
        .sort(),
      ['filter', 'handler', 'interceptor'],
    );
  }
});

test('afterCompletion sees the status that the client gets', async () => {
  const seen = [];
  const hooks = intercepting({ afterCompletion: (_request, response) => seen.push(response.status) });
  const web = [
    rest('/made', ResponseEntity.status(201).body('ok')),
    rest('/refused', throwing(new ResponseStatusException(409))),
    rest('/invalid', requestParam('q'), 'ok'),
    page('/sent', WebResponse, (response) => response.sendError(403)),
  ];
  const app = await startApp({ web, hooks });
  for (const path of ['/made', '/refused', '/invalid', '/sent']) await app.request(path);
  assert.equal(seen, [201, 409, 400, 403]);
});

test('what afterCompletion throws is logged, and the response stands', async () => {
  const error = new Error('late');
  const app = await startApp({ web: [rest('/', 'ok')], hooks: intercepting({ afterCompletion: throwing(error) }) });
  assert.is(await answerOf(app, '/'), '200 ok');
  assert.equal(app.log.errors, [{ error, message: 'GET / failed in afterCompletion' }]);
});

test('a request with nothing asynchronous in it makes no promise', async () => {
  const web = [
    rest('/json/{id}', pathVariable('id', z.int()), requestParam('all', z.boolean()), (id, all) => ({ id, all })),
    page('/view', Model, (model) => model.addAttribute('name', 'sample') && 'hello'),
    page('/redirect', 'redirect:/view'),
    page('/forward', 'forward:/view'),
    rest('/fails', throwing(new Error('failed'))),
    rest('/async', async () => 'later'),
  ];
  const interceptor = { preHandle: () => true, postHandle() {}, afterCompletion() {} };
  const app = await startApp({
    web,
    hooks: { addInterceptors: (registry) => registry.addInterceptor(interceptor) },
    filters: [new CharacterEncodingFilter(), new HiddenHttpMethodFilter()],
    root: folderWith({ 'views/hello.eta': '<%= it.name %>' }),
  });
  const measure = async (path) => {
    await app.request(path);
    const request = new Request(`http://localhost${path}`);
    let promises = 0;
    const stop = promiseHooks.onInit(() => promises++);
    const response = app.fetch(request);
    stop();
    return { promises, response };
  };
  // Node's own Response makes promises for the stream of its body, which a server's lighter one does not.
  const { Response: Original } = globalThis;
  globalThis.Response = class extends Original {
    constructor(_body, init) {
      super(null, init);
    }
  };
  try {
    const statuses = {
      '/json/1?all=true': 200,
      '/view': 200,
      '/redirect': 302,
      '/forward': 200,
      '/fails': 500,
      '/absent': 404,
    };
    for (const [path, status] of Object.entries(statuses)) {
      const { promises, response } = await measure(path);
      assert.equal([promises, response.status], [0, status], path);
    }
    assert.ok((await measure('/async')).promises > 0);
  } finally {
    globalThis.Response = Original;
  }
});

test.run();
