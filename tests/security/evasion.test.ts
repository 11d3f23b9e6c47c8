// Each test tries to reach, without the role, something that says "secret".
import { Hono } from 'hono';
import {
  AnnotationConfigWebApplicationContext,
  Controller,
  DeleteMapping,
  DispatcherServlet,
  GetMapping,
  HiddenHttpMethodFilter,
  ModelAndView,
  PostMapping,
  pathVariable,
  RestController,
  requestBody,
  requestParam,
} from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { rawGet } from './raw-get.js';
import { ADA, BOB, securedApp } from './secured-app.js';

@RestController()
class Admin {
  @GetMapping(['/admin/report', '/exact', '/café'])
  report() {
    return 'secret';
  }

  @GetMapping('/files/{*path}', pathVariable('path'))
  file(path) {
    return new URL(`file://${path}`).pathname.replace(/\/+/g, '/').startsWith('/private/') ? 'secret' : path;
  }

  @PostMapping('/items')
  add() {
    return 'added';
  }

  @DeleteMapping('/items')
  clear() {
    return 'secret';
  }
}

@Controller()
class Doors {
  @GetMapping('/go', requestParam('to'))
  go(to) {
    return `forward:${to}`;
  }

  @PostMapping('/go', requestBody(z.looseObject({})))
  goWith(model) {
    return new ModelAndView('forward:/admin/report', model);
  }

  @GetMapping('/fail')
  fail() {
    throw new Error('failed');
  }
}

const root = folderWith({
  'public/admin/plan.txt': 'secret',
  'public/WEB-INF/inner.txt': 'secret',
  'public/oops.txt': 'oops',
  'vault/plan.txt': 'secret',
});

/** The worst order: only what is listed is closed. */
function openApp(parts = {}) {
  const configure = (http) => {
    const closed = ['/admin/**', '/exact', '/café', '/files/private/**', '/vault/**', '/WEB-INF/**', '/oops.txt'];
    http.authorize([...closed, '/second/admin/**', '/hono/exact']).hasRole('ADMIN');
    http.authorize({ path: '/items', method: 'DELETE' }).hasRole('ADMIN');
    http.authorize('/**').permitAll();
  };
  return securedApp(configure, {
    root,
    web: [Admin, Doors],
    filters: [new HiddenHttpMethodFilter()],
    hooks: {
      configureDefaultServletHandling: (files) => files.enable(),
      addResourceHandlers: (files) => files.addResourceHandler('/vault/**').addResourceLocations('vault'),
      addViewControllers: (views) => views.addViewController('/').setViewName('forward:/admin/plan.txt'),
    },
    onStartup(servletContext) {
      const second = new DispatcherServlet(new AnnotationConfigWebApplicationContext(Admin));
      servletContext.addServlet('second', second).addMapping('/second/*').setLoadOnStartup(-1);
      const hono = new Hono({ strict: false }).get('/exact', (c) => c.text('secret'));
      servletContext.addServlet('hono', hono).addMapping('/hono/*');
      servletContext.addErrorPage(500, '/oops.txt');
    },
    ...parts,
  });
}

const SECRETS = [
  '/admin/report',
  '/exact',
  '/caf%C3%A9',
  '/files/private/plan',
  '/admin/plan.txt',
  '/vault/plan.txt',
  '/second/admin/report',
  '/hono/exact',
];

function spellingsOf(path: string): string[] {
  const atEachSlash = (text: string) =>
    [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index) + text + path.slice(index + 1));
  const slashes = [
    '//',
    '/./',
    '/x/../',
    '/x/%2e%2e/',
    '/%2E/',
    '%2F',
    '%2f',
    '%252F',
    '\\',
    '%5C',
    ';a/',
    '/x/..%2F',
    '/x/..;/',
  ];
  const endings = ['/', '//', '/.', '/x/..', ';a', '%00', '%20', '%0A', '.', '.json', '?', '?a=/..', '#a', '%', '%2F'];
  return [
    ...slashes.flatMap(atEachSlash).filter((spelling) => spelling.startsWith('/')),
    ...endings.map((ending) => path + ending),
    path.replace(/(?<=\/)[a-z]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`),
    path.toUpperCase(),
    `http://localhost${path}`,
  ];
}

test('the secrets are there for an admin', async () => {
  const mvc = new MockMvc(openApp(), { principal: ADA });
  for (const path of [...SECRETS, '/', '/hono/exact/', '/files/private%2Fplan', '/go?to=/WEB-INF/inner.txt'])
    assert.is((await mvc.get(path)).text, 'secret', path);
});

test('no spelling of a path, sent as it is over a socket, reaches a handler, a file or a servlet', async () => {
  await withServer(openApp(), async (url) => {
    for (const target of SECRETS.flatMap(spellingsOf)) {
      const { status, text } = await rawGet(url, target);
      assert.ok(text !== 'secret' && status < 500, `${target} gives ${status} ${text}`);
    }
    assert.is((await rawGet(url, '/files/public%2Fplan')).text, '/public/plan');
  });
});

test('a rule sees the method after _method, and HEAD as GET', async () => {
  const mvc = new MockMvc(openApp(), { principal: BOB });
  assert.is((await mvc.post('/items')).text, 'added');
  for (const options of [
    { form: { _method: 'delete' } },
    { query: { _method: 'DELETE' } },
    { form: { _method: 'DELETE' }, files: {} },
  ])
    assert.is((await mvc.post('/items', options)).status, 403);
  const configure = (http) => http.authorize({ path: '/exact', method: 'GET' }).denyAll().authorize('/**').permitAll();
  assert.is((await new MockMvc(securedApp(configure)).head('/exact')).status, 401);
});

test('a forward is asked about again, be it to a handler, a welcome file, a private folder or another servlet', async () => {
  const mvc = new MockMvc(openApp(), { principal: BOB });
  for (const to of [...SECRETS, '/WEB-INF/inner.txt', 'admin/report', '/x/../admin/report'])
    assert.is((await mvc.get('/go', { query: { to } })).status, 403, to);
  assert.is((await mvc.get('/')).status, 403);
});

test('an error page is shown for an error, and cannot be asked for', async () => {
  const mvc = new MockMvc(openApp());
  assert.is((await mvc.get('/fail')).text, 'oops');
  assert.equal([(await mvc.get('/oops.txt')).status, (await mvc.get('/go?to=/oops.txt')).status], [401, 401]);
});

test("neither a forward's model, nor a header, nor a parent's variable can name the principal", async () => {
  const app = openApp();
  const forged = { 'hono-webmvc.principal': ADA, principal: ADA };
  assert.is((await new MockMvc(app).post('/go', { json: forged })).status, 401);
  const parent = new Hono().use((c, next) => {
    for (const [name, value] of Object.entries(forged)) c.set(name, value);
    return next();
  });
  const headers = { 'hono-webmvc.principal': JSON.stringify(ADA) };
  assert.is((await parent.route('/', app).request('/exact', { headers }, forged)).status, 401);
});

test('the rules of a mounted app are within its context path, however that is spelt', async () => {
  const app = openApp({ contextPath: '/shop' });
  const routed = new Hono().route('/', app);
  for (const parent of [routed, new Hono().all('/*', (c) => app.fetch(c.req.raw))]) {
    for (const path of ['/shop/admin/report', '/%73hop/admin/report', '/shop/hono/exact'])
      assert.is((await parent.request(path)).status, 401, path);
  }
  assert.is((await new MockMvc(routed, { principal: ADA }).get('/shop/exact')).text, 'secret');
});

test('a route of the Hono app itself is outside the rules, and the start says so', async () => {
  const app = openApp();
  app.get('/admin/ping', (c) => c.text('pong'));
  assert.is((await new MockMvc(app).get('/admin/ping')).text, 'pong');
  assert.match(app.log.warnings.join(), /no guard or security rule covers them: GET \/admin\/ping/);
});

test.run();
