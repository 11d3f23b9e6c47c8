import {
  CharacterEncodingFilter,
  ComponentScan,
  Configuration,
  Controller,
  EnableWebMvc,
  GetMapping,
  Order,
  pathVariable,
  requestParam,
  Service,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, configurer, startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { assertStartFails, assertStartupError, failureOf, rest, statusOf } from '../support/routes.js';

test('createApp refuses a context path that is not a plain path', async () => {
  for (const contextPath of ['shop', '/shop/*', '/a//b', '/a/../b', '/a?b'])
    assertStartupError(await failureOf(() => appOf({ contextPath })), 'MVC_INVALID_CONFIGURATION', contextPath);
});

test('an unknown option or limit fails the start, and the known ones are listed', async () => {
  await assertStartFails({ basePath: '/a' }, 'MVC_INVALID_CONFIGURATION', '"basePath"', 'contextPath');
  await assertStartFails({ limits: { maxBody: 1 } }, 'MVC_INVALID_CONFIGURATION', 'maxBody:', 'maxBodySize');
  await assertStartFails({ limits: { maxBodySize: '2MB' } }, 'MVC_INVALID_CONFIGURATION', '2MB');
});

test('configurer hooks without @EnableWebMvc() fail the start, in either context', async () => {
  @Configuration()
  class WebConfig {
    addViewControllers() {}
  }
  for (const parts of [{ web: [WebConfig] }, { rootConfig: [WebConfig] }])
    await assertStartFails(parts, 'MVC_MISSING_ENABLE_WEB_MVC', 'WebConfig', 'addViewControllers()', '@EnableWebMvc()');
});

test('so do hooks that are written as fields', async () => {
  @Configuration()
  class WebConfig {
    addInterceptors = () => {};
  }
  await assertStartFails({ web: [WebConfig] }, 'MVC_MISSING_ENABLE_WEB_MVC', 'WebConfig', 'addInterceptors()');
});

test('a scanned class with @EnableWebMvc() and no @Configuration() is not passed over', async () => {
  let calls = 0;
  @EnableWebMvc()
  class SecurityConfig {
    addInterceptors() {
      calls++;
    }
  }
  @ComponentScan({ SecurityConfig })
  class Main {}
  const error = await failureOf(() => startApp({ web: [Main] }));
  assert.ok(calls === 1 || error?.message.includes('SecurityConfig'), 'it is neither called nor reported');
});

test('the hooks of every @EnableWebMvc() class are awaited, by @Order', async () => {
  const events = [];
  const noting = (name) => configurer({ addInterceptors: () => Promise.resolve().then(() => events.push(name)) });
  @Order(1)
  class First extends noting('first') {}
  await startApp({ web: [noting('second'), noting('third'), First] });
  assert.equal(events, ['first', 'second', 'third']);
});

test('a class with mappings and no @Controller() fails the start', async () => {
  @Service()
  class Orders {
    @GetMapping('/')
    list() {}
  }
  await assertStartFails({ web: [Orders] }, 'MVC_INVALID_CONFIGURATION', 'Orders', '@Controller()');
});

test('a controller that only the root context holds gets a warning, and is not mapped', async () => {
  const shared = rest('/shared', 'ok');
  @Controller()
  class Stray {
    @GetMapping('/stray')
    show() {}
  }
  const app = await startApp({ rootConfig: [Stray, shared], web: [shared] });
  assert.is(app.log.warnings.length, 1);
  assert.match(app.log.warnings[0], /Stray.*getServletConfig\(\)/);
  assert.equal([await statusOf(app, '/stray'), await statusOf(app, '/shared')], [404, 200]);
});

test('duplicate mappings name both handlers, whatever their variables are called', async () => {
  @Controller()
  class Books {
    @GetMapping('/books/{id}')
    show() {}
  }
  const rival = rest({ path: 'books/{isbn}', method: ['POST', 'GET'] }, 'ok');
  await assertStartFails(
    { web: [Books, rival] },
    'MVC_DUPLICATE_MAPPING',
    'Books.show and Route.handle',
    'GET /books/',
  );
});

test('conditions that differ only in their order or in the case of a header are duplicates', async () => {
  for (const conditions of [
    [{ params: ['a', 'b'] }, { params: ['b', 'a'] }],
    [{ produces: 'text/csv' }, { headers: 'Accept=text/csv' }],
    [{ headers: 'X-Version=2' }, { headers: 'x-version=2' }],
  ])
    await assertStartFails({ web: conditions.map((where) => rest(where, 'ok')) }, 'MVC_DUPLICATE_MAPPING');
});

test('a path variable that is in none of the patterns fails the start', async () => {
  const web = [rest(['/a/{id}', '/b'], pathVariable('key'), 'ok')];
  await assertStartFails({ web }, 'MVC_UNKNOWN_PATH_VARIABLE', 'Route.handle', '"key"', '/a/{id} or /b');
});

test("a view controller's missing template fails the start", async () => {
  const hooks = { addViewControllers: (registry) => registry.addViewController('/').setViewName('hom') };
  const root = folderWith({ 'views/home.eta': '' });
  await assertStartFails({ hooks, root }, 'MVC_MISSING_TEMPLATE', 'views/hom.eta', root);
});

test('asking for a response charset other than UTF-8 fails the start', async () => {
  const web = [rest({ produces: 'text/plain;charset=ISO-8859-1' }, 'ok')];
  await assertStartFails({ web }, 'MVC_RESPONSE_CHARSET', 'Route.handle', 'UTF-8');
  assertStartupError(await failureOf(() => new CharacterEncodingFilter('GBK', true)), 'MVC_RESPONSE_CHARSET', 'GBK');
});

test('a message file that cannot be read fails the start', async () => {
  await assertStartFails(
    { root: folderWith({ 'messages/messages.json': '{' }) },
    'MVC_INVALID_MESSAGES',
    'messages.json',
  );
});

test('arguments, media types and interceptors of the wrong kind fail the start', async () => {
  for (const [parts, text] of [
    [{ web: [rest('/', requestParam('q', Number), 'ok')] }, 'zod'],
    [{ web: [rest('/', requestParam, 'ok')] }, 'Route.handle'],
    [{ web: [rest({ consumes: 'json' }, 'ok')] }, 'type/subtype'],
    [{ hooks: { addInterceptors: (registry) => registry.addInterceptor({}) } }, 'preHandle'],
  ])
    await assertStartFails(parts, 'MVC_INVALID_CONFIGURATION', text);
});

test('a constructor parameter without a default fails the start, since nothing would be passed', async () => {
  class Database {}
  @Service()
  class Orders {
    constructor(readonly database: Database) {}
  }
  await assertStartFails({ web: [Database, Orders] }, 'MVC_INVALID_CONFIGURATION', 'Orders', 'inject(');
});

test('a context that is given a module or an instance says what to write', async () => {
  const Orders = rest('/', 'ok');
  await assertStartFails({ web: [{ Orders }] }, 'MVC_INVALID_CONFIGURATION', '@ComponentScan');
  await assertStartFails({ web: [new Orders()] }, 'MVC_INVALID_CONFIGURATION', 'Give it classes');
});

test("a pattern with Hono's :name for a variable gets a warning that gives ours", async () => {
  const addInterceptors = (registry) =>
    registry.addInterceptor({ preHandle: () => true }).addPathPatterns('/users/:id');
  const { log } = await startApp({ hooks: { addInterceptors } });
  assert.equal(log.warnings, ['In the pattern /users/:id, ":id" is plain text. For a variable, write {id}.']);
});

test.run();
