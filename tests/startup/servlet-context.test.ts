import { Hono } from 'hono';
import { createApp, HiddenHttpMethodFilter, ServletContext } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, recordingLogger, startApp } from '../support/app.js';
import { startContext } from '../support/beans.js';
import { folderWith } from '../support/files.js';
import {
  answerOf,
  assertStartFails,
  assertStartupError,
  failureOf,
  matchEcho,
  rest,
  statusOf,
  throwing,
} from '../support/routes.js';

const pathsServlet = (name) => ({
  service: (request, response) => void response.write(`${name} ${request.servletPath} ${request.pathInfo ?? '-'}`),
});

const appWith = (onStartup, options = {}) => createApp({ onStartup }, { logger: recordingLogger(), ...options });

function servletsAt(mappings, options?) {
  return appWith((servletContext) => {
    for (const mapping of mappings) servletContext.addServlet(mapping, pathsServlet(mapping)).addMapping(mapping);
  }, options);
}

test('a path goes to the exact mapping, else the longest prefix, else the extension, else the default', async () => {
  const mappings = ['/', '*.do', '/a/*', '/a/b/*', '/a/b/c.do'];
  for (const app of [servletsAt(mappings), servletsAt(mappings.toReversed())]) {
    for (const [path, expected] of Object.entries({
      '/a/b/c.do': '/a/b/c.do /a/b/c.do -',
      '/a/b/d.do': '/a/b/* /a/b /d.do',
      '/a/b': '/a/b/* /a/b -',
      '/a/bc': '/a/* /a /bc',
      '/%61/x%20y': '/a/* /a /x y',
      '/ab/c.do': '*.do /ab/c.do -',
      '/c.do/d': '/ /c.do/d -',
      '/A/b': '/ /A/b -',
    }))
      assert.is(await answerOf(app, path), `200 ${expected}`);
  }
});

test('/* outranks extensions and the default, and the empty mapping takes the root alone', async () => {
  const app = servletsAt(['/', '*.do', '/*', '']);
  assert.is(await answerOf(app, '/a.do'), '200 /*  /a.do');
  assert.is(await answerOf(app, '/'), '200  / -');
});

test('a path that no servlet has is a 404', async () => {
  assert.is(await statusOf(servletsAt(['/a/*']), '/b'), 404);
});

test('a dispatcher matches within its prefix, where /admin is /admin/, and else the whole path', async () => {
  const app = await startApp({ web: [matchEcho(['/', '/users', '/a/list.do'])], mappings: ['/admin/*', '*.do'] });
  const patternOf = async (path) => (await (await app.request(path)).json()).pattern;
  const patterns = await Promise.all(['/admin', '/admin/', '/admin/users', '/a/list.do', '/users'].map(patternOf));
  assert.equal(patterns, ['/', '/', '/users', '/a/list.do', undefined]);
});

test('a Hono app as a servlet gets the path within its mapping, the query, the body and the bindings', async () => {
  const inner = new Hono().post('/items/:id', async (c) =>
    c.text([c.req.param('id'), c.req.query('q'), await c.req.text(), c.env.COLOR].join(), 201),
  );
  const onStartup = (servletContext) => void servletContext.addServlet('inner', inner).addMapping('/inner/*');
  const app = appWith(onStartup, { contextPath: '/shop' });
  const response = await app.request('/shop/inner/items/a%2Fb?q=1', { method: 'POST', body: 'text' }, { COLOR: 'red' });
  assert.equal([response.status, await response.text()], [201, 'a/b,1,text,red']);
});

test('a servlet whose fetch throws or gives no Response is a logged 500', async () => {
  for (const fetch of [throwing(new Error('broken')), () => undefined, () => 'text']) {
    const logger = recordingLogger();
    const app = appWith((servletContext) => void servletContext.addServlet('a', { fetch }).addMapping('/'), { logger });
    const response = await app.request('/');
    assert.equal([response.status, response.headers.get('content-type')], [500, 'application/problem+json']);
    assert.is(logger.errors.length, 1);
  }
});

test('the context path comes before every mapping, and other paths fall through to a parent app', async () => {
  const parent = new Hono().route('/', servletsAt(['/'], { contextPath: '/shop/' })).all('*', (c) => c.text('parent'));
  assert.is(await answerOf(parent, '/shop/a'), '200 / /a -');
  assert.is(await answerOf(parent, '/sh%6Fp/a'), '200 / /a -');
  for (const path of ['/', '/shopping', '/shop%2Fa', '/shop/../a'])
    assert.is(await answerOf(parent, path), '200 parent');
});

test('the bare context path redirects to its slash, keeping the query and the method', async () => {
  const app = servletsAt(['/'], { contextPath: '/店' });
  for (const [method, status] of Object.entries({ GET: 302, POST: 307 })) {
    const response = await app.request('/店?a=1', { method });
    assert.equal([response.status, response.headers.get('location')], [status, '/%E5%BA%97/?a=1']);
  }
});

test('attributes are shared by listeners, beans and requests', async () => {
  const count = (servletContext) => {
    servletContext.setAttribute('visits', servletContext.getAttribute('visits') + 1);
    servletContext.removeAttribute('temporary');
    return `${servletContext.getAttributeNames()} ${servletContext.getAttribute('visits')}`;
  };
  const app = await startApp({
    web: [rest('/', ServletContext, count)],
    onStartup(servletContext) {
      servletContext.setAttribute('temporary', true);
      servletContext.addListener({ contextInitialized: (context) => context.setAttribute('visits', 10) });
    },
  });
  assert.equal([await answerOf(app, '/'), await answerOf(app, '/')], ['200 visits 11', '200 visits 12']);
});

test('getResource reads under the root and public/, and nothing outside or hidden', async () => {
  const folder = folderWith({ 'app/data.json': '{}', 'app/public/a.txt': 'a', 'app/.hidden': 'h', 'outside.txt': 'o' });
  const { context } = await startContext({ root: `${folder}/app` });
  const resource = (path) => context.getBean(ServletContext).getResource(path);
  assert.equal([await resource('data.json').text(), await resource('/a.txt').text()], ['{}', 'a']);
  for (const path of ['../outside.txt', '/.hidden', 'absent', 'public']) assert.is(resource(path), undefined, path);
});

test('a listener may add a servlet', async () => {
  const contextInitialized = (context) => void context.addServlet('added', pathsServlet('added')).addMapping('/');
  const app = appWith((servletContext) => void servletContext.addListener({ contextInitialized }));
  assert.is(await answerOf(app, '/a'), '200 added /a -');
});

test('configuration after the start is refused', async () => {
  const servletContext = (await startContext({})).context.getBean(ServletContext);
  for (const change of [
    () => servletContext.addServlet('late', new Hono()),
    () => servletContext.addFilter('late', (_c, next) => next()),
    () => servletContext.addErrorPage(404, '/late'),
    () => servletContext.setSessionTimeout(1),
    () => servletContext.getServletRegistration('dispatcher').addMapping('/late'),
  ])
    assertStartupError(await failureOf(change), 'MVC_LATE_CONFIGURATION', 'onStartup()');
});

test('a mapping that is no servlet pattern fails the start', async () => {
  for (const mapping of ['api/*', '/api/**', '/a/*/b', '/a/*.do', '*', '*.'])
    await assertStartFails({ mappings: [mapping] }, 'MVC_INVALID_PATTERN', `"${mapping}"`, '"dispatcher"');
});

const pass = (_c, next) => next();

for (const [mistake, onStartup, code, text] of [
  ['a servlet with no fetch', (context) => context.addServlet('a', {}), 'MVC_INVALID_CONFIGURATION', '"a"'],
  [
    'a filter class',
    (context) => context.addFilter('a', HiddenHttpMethodFilter),
    'MVC_INVALID_CONFIGURATION',
    'instance',
  ],
  ['an unmapped filter', (context) => context.addFilter('a', pass), 'MVC_INVALID_CONFIGURATION', 'never run'],
  [
    'a filter for an unknown servlet',
    (context) => context.addFilter('a', pass).addMappingForServletNames('main'),
    'MVC_INVALID_CONFIGURATION',
    /"main".*dispatcher/,
  ],
  ['a repeated filter name', (context) => [1, 2].map(() => context.addFilter('a', pass)), 'MVC_DUPLICATE_NAME', '"a"'],
  ['a listener with no hooks', (context) => context.addListener({}), 'MVC_INVALID_CONFIGURATION', 'contextInitialized'],
  ['an error page for 200', (context) => context.addErrorPage(200, '/a'), 'MVC_INVALID_CONFIGURATION', '400 to 599'],
  ['a relative error page', (context) => context.addErrorPage(404, 'a'), 'MVC_INVALID_CONFIGURATION', '"a"'],
  [
    'a second page for one error',
    (context) => context.addErrorPage(404, '/a').addErrorPage(404, '/b'),
    'MVC_DUPLICATE_MAPPING',
    '/a and /b',
  ],
]) {
  test(`${mistake} fails the start`, () => assertStartFails({ onStartup }, code, text));
}

test('middleware and routes that are added to the app itself run before the application', async () => {
  const app = appOf({ web: [rest('/**', 'controller')] });
  app.use('/private/*', async (c) => c.text('refused', 401));
  app.use((c, next) => next().then(() => c.header('x-status', String(c.res.status))));
  app.get('/health', (c) => c.text('healthy'));
  assert.equal([await answerOf(app, '/private/a'), await answerOf(app, '/health')], ['401 refused', '200 healthy']);
  const response = await app.request('/a');
  assert.equal([await response.text(), response.headers.get('x-status')], ['controller', '200']);
  assert.is(await answerOf(new Hono().route('/', app), '/private/a'), '401 refused');
});

test.run();
