import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import {
  AnnotationConfigWebApplicationContext,
  DispatcherServlet,
  pathVariable,
  ResponseEntity,
  ResponseStatusException,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { answerOf, page, plainViews, rest, statusOf, throwing } from '../support/routes.js';

class StorageError extends Error {}
class DiskError extends StorageError {}

const errorPage = rest({ path: '/errors/{name}', method: 'GET' }, pathVariable('name'), (name) => `${name} page`);

function appWith(pages, web, parts = {}) {
  const onStartup = (servletContext) => {
    for (const [cause, path] of pages) servletContext.addErrorPage(cause, path);
    parts.onStartup?.(servletContext);
  };
  return appOf({ web: [errorPage, ...web], ...parts, onStartup });
}

test("a page is chosen by the error's nearest class, then by a cause, then by the status", async () => {
  const pages = [
    [StorageError, '/errors/storage'],
    [DiskError, '/errors/disk'],
    [409, '/errors/conflict'],
    [500, '/errors/general'],
  ];
  for (const [error, expected] of [
    [new (class extends DiskError {})(), '500 disk page'],
    [new StorageError('', { cause: new DiskError() }), '500 storage page'],
    [new Error('', { cause: new DiskError() }), '500 disk page'],
    [new ResponseStatusException(409), '409 conflict page'],
    [new TypeError(), '500 general page'],
  ])
    assert.is(await answerOf(appWith(pages, [rest('/', throwing(error))]), '/'), expected);
});

test('a page for Error leaves errors with a status alone', async () => {
  const app = appWith([[Error, '/errors/general']], [rest('/', throwing('text'))]);
  assert.is(await answerOf(app, '/'), '500 general page');
  assert.match(await answerOf(app, '/absent'), /^404 \{/);
});

test('a page finds the status, the path and the error of the request that failed', async () => {
  const error = new DiskError();
  const show = rest('/show', WebRequest, ({ errorAttributes, dispatcherType }) => [
    errorAttributes.status,
    errorAttributes.path,
    errorAttributes.error === error,
    dispatcherType,
  ]);
  const web = [show, page('/a b', 'forward:/fails'), rest('/fails', throwing(error))];
  const app = appWith([[500, '/show']], web, { contextPath: '/shop' });
  assert.is(await answerOf(app, '/shop/a%20b'), '500 [500,"/shop/a%20b",true,"ERROR"]');
  assert.equal(app.log.errors, [{ error, message: 'GET /shop/a%20b failed' }]);
});

test('sendError shows the page, and a status that a handler merely sets does not', async () => {
  const web = [
    page('/sent', WebResponse, (response) => response.sendError(404)),
    rest('/set', ResponseEntity.status(404).body('own')),
  ];
  const app = appWith([[404, '/errors/lost']], web);
  assert.equal([await answerOf(app, '/sent'), await answerOf(app, '/set')], ['404 lost page', '404 own']);
});

test("a GET mapping shows the page for any method, with the error's headers", async () => {
  const app = appWith([[405, '/errors/method']], [rest({ method: 'PUT' }, 'ok')]);
  for (const method of ['GET', 'POST', 'DELETE']) {
    const response = await app.request('/', { method });
    assert.equal([response.status, response.headers.get('allow'), await response.text()], [405, 'PUT', 'method page']);
  }
});

test('a page may be a view controller, a file that only forwards reach, or another servlet', async () => {
  const parts = {
    root: folderWith({ 'public/WEB-INF/404.html': 'file' }),
    hooks: {
      ...plainViews,
      addViewControllers: (registry) => registry.addViewController('/view'),
      configureDefaultServletHandling: (configurer) => configurer.enable(),
    },
    onStartup: (context) =>
      context
        .addServlet(
          'hono',
          new Hono().all('*', (c) => c.text('hono')),
        )
        .addMapping('/hono'),
  };
  for (const [path, text] of Object.entries({ '/view': 'view', '/WEB-INF/404.html': 'file', '/hono': 'hono' })) {
    const app = appWith([[404, path]], [], parts);
    for (const method of ['GET', 'POST']) assert.is(await answerOf(app, '/absent', { method }), `404 ${text}`);
  }
});

test("a page is rendered inside the filters, once, for a filter's own error too", async () => {
  const outer = async (c, next) => {
    await next();
    c.header('x-seen', String(c.res.status), { append: true });
  };
  const guard = (c, next) => (c.req.path === '/guarded' ? Promise.reject(new HTTPException(404)) : next());
  const app = appWith([[404, '/errors/lost']], [], { filters: [outer, guard] });
  for (const path of ['/absent', '/guarded']) {
    const response = await app.request(path);
    assert.equal([response.headers.get('x-seen'), await response.text()], ['404', 'lost page']);
  }
});

test('a page shows for a path that no servlet has, and for a view that fails', async () => {
  const web = [page('/view', { render: (_model, _request, response) => response.write('half') && throwing('text')() })];
  const app = appWith(
    [
      [404, '/app/errors/lost'],
      [500, '/app/errors/general'],
    ],
    web,
    { mappings: ['/app/*'] },
  );
  assert.equal(
    [await answerOf(app, '/other'), await answerOf(app, '/app/view')],
    ['404 lost page', '500 general page'],
  );
});

test('a page that is missing or fails is logged, and the first error gets the default document', async () => {
  for (const path of ['/missing', '/fails']) {
    const app = appWith(
      [
        [404, path],
        [500, path],
      ],
      [rest('/fails', throwing(new Error('bug')))],
    );
    const { status, instance } = await (await app.request('/absent')).json();
    assert.equal([status, instance], [404, '/absent']);
    assert.equal(
      app.log.errors.map(({ message }) => message),
      [`GET /absent could not show the error page ${path}`],
    );
  }
});

test('a client that cannot accept the page gets the default document, and nothing is logged', async () => {
  const app = appWith([[404, '/lost']], [rest({ path: '/lost', produces: 'text/html' }, '<h1>Lost</h1>')]);
  assert.is(await answerOf(app, '/absent', { headers: { accept: 'text/html' } }), '404 <h1>Lost</h1>');
  assert.match(await answerOf(app, '/absent', { headers: { accept: 'application/json' } }), /^404 \{/);
  assert.equal(app.log.errors, []);
});

test("a servlet's own page comes before the application's, for that servlet's requests alone", async () => {
  const onStartup = (servletContext) => {
    const context = new AnnotationConfigWebApplicationContext(rest('/fails', throwing(new Error('failed'))));
    servletContext
      .addServlet('api', new DispatcherServlet(context))
      .addMapping('/api/*')
      .addErrorPage(404, '/errors/api');
  };
  const app = appWith(
    [
      [404, '/errors/lost'],
      [500, '/errors/general'],
    ],
    [],
    { onStartup },
  );
  const answers = await Promise.all(['/api/absent', '/absent', '/api/fails'].map((path) => answerOf(app, path)));
  assert.equal(answers, ['404 api page', '404 lost page', '500 general page']);
});

test('an interceptor that refuses the page as it refused the request leaves a 401 that is not logged', async () => {
  const preHandle = (_request, response) => Boolean(response.sendError(401));
  const hooks = { addInterceptors: (registry) => registry.addInterceptor({ preHandle }) };
  const app = appWith([[401, '/errors/login']], [rest('/', 'private')], { hooks });
  assert.equal([await statusOf(app, '/'), app.log.errors], [401, []]);
});

test.run();
