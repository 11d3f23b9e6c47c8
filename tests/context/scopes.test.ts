import {
  Bean,
  Component,
  Configuration,
  ExceptionHandler,
  GetMapping,
  inject,
  PreDestroy,
  ResponseStatusException,
  RestController,
  requestParam,
  Scope,
  token,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { startContext, tracedBean } from '../support/beans.js';
import { answerOf, assertStartFails, page, rest, statusOf, throwing } from '../support/routes.js';
import { gate } from '../support/waiting.js';

function visitBean(events = []) {
  let count = 0;
  @Component()
  @Scope('request')
  class Visit {
    number = ++count;
    request = inject(WebRequest);
    @PreDestroy()
    async close() {
      events.push(`close ${this.number}`);
    }
  }
  return Visit;
}

test('a prototype is made for each injection and lookup, opened, and never closed', async () => {
  const events = [];
  @Scope('prototype')
  class Draft extends tracedBean('draft', events) {}
  const Editor = tracedBean('editor', [], Draft, Draft);
  const { app, context } = await startContext({ web: [Draft, Editor] });
  assert.is(new Set([...context.getBean(Editor).needs, context.getBean(Draft)]).size, 3);
  await app.close();
  assert.equal(events, ['open draft', 'open draft', 'open draft']);
});

test('a request has one instance of a request-scoped bean, through a forward too', async () => {
  const Visit = visitBean();
  const web = [
    page('/first', Visit, (visit) => `forward:/second?seen=${visit.number}`),
    rest('/second', requestParam('seen'), Visit, WebRequest, (seen, visit, request) =>
      [seen, visit.number, request.getBean(Visit).number].join(),
    ),
  ];
  const app = await startApp({ rootConfig: [Visit], web });
  assert.is(await answerOf(app, '/first'), '200 1,1,1');
  assert.is(await answerOf(app, '/first'), '200 2,2,2');
});

test('overlapping requests each keep their own bean', async () => {
  const Visit = visitBean();
  const both = gate();
  const handler = rest('/', Visit, WebRequest, async (visit, request) => {
    if (visit.number === 2) both.open();
    await both.opened;
    return request.getBean(Visit).request.getParameter('who');
  });
  const app = await startApp({ web: [Visit, handler] });
  assert.equal(await Promise.all([answerOf(app, '/?who=a'), answerOf(app, '/?who=b')]), ['200 a', '200 b']);
});

test('a request-scoped bean is made only on demand, and closed after afterCompletion on every path', async () => {
  const events = [];
  const Visit = visitBean(events);
  const app = await startApp({
    web: [Visit, rest('/none', 'ok'), rest('/ok', Visit, 'ok'), rest('/fails', Visit, throwing(new Error('no')))],
    hooks: { addInterceptors: (registry) => registry.addInterceptor({ afterCompletion: () => events.push('done') }) },
  });
  for (const path of ['/none', '/ok', '/fails']) await app.request(path);
  assert.equal(events, ['done', 'done', 'close 1', 'done', 'close 2']);
});

test('a request-scoped @Bean method may be async and take the request', async () => {
  const User = token('User');
  @Configuration()
  class Config {
    @Bean(User, WebRequest)
    @Scope('request')
    async user(request) {
      const name = request.getHeader('x-user');
      if (!name) throw new ResponseStatusException(401);
      return { name };
    }
  }
  const app = await startApp({ web: [Config, rest('/', User, (user) => user.name)] });
  assert.is(await answerOf(app, '/', { headers: { 'x-user': 'sample' } }), '200 sample');
  assert.is(await statusOf(app, '/'), 401);
});

test('a request-scoped controller can inject request-scoped beans, and keeps its state for its handlers', async () => {
  const Visit = visitBean();
  @RestController()
  @Scope('request')
  class Visits {
    visit = inject(Visit);
    note = 'fresh';
    @GetMapping('/')
    fail() {
      this.note += ' and used';
      throw new RangeError();
    }
    @ExceptionHandler(RangeError)
    recover() {
      return `${this.visit.number} ${this.note}`;
    }
  }
  const app = await startApp({ web: [Visit, Visits] });
  assert.equal([await answerOf(app, '/'), await answerOf(app, '/')], ['200 1 fresh and used', '200 2 fresh and used']);
});

test('a request-scoped bean in a singleton fails the start, behind a prototype or as an interceptor too', async () => {
  const Visit = visitBean();
  @Scope('prototype')
  class Helper {
    visit = inject(Visit);
  }
  class Reports {
    helper = inject(Helper);
  }
  await assertStartFails(
    { web: [Visit, Helper, Reports] },
    'MVC_SCOPE_MISMATCH',
    'Reports → Helper → Visit',
    'getBean',
  );
  const hooks = { addInterceptors: (registry) => registry.addInterceptor(Visit) };
  await assertStartFails({ web: [Visit], hooks }, 'MVC_SCOPE_MISMATCH', 'Visit');
});

test('what a request-scoped or prototype @Bean method lists is checked at start-up', async () => {
  const [User, Account] = [token('User'), token('Account')];
  for (const scope of ['request', 'prototype']) {
    @Configuration()
    class Config {
      @Bean(User, Account)
      @Scope(scope)
      user() {
        return {};
      }
    }
    await assertStartFails({ web: [Config, rest('/', User, 'ok')] }, 'MVC_MISSING_BEAN', 'Config.user', 'Account');
    await assertStartFails({ web: [Config] }, 'MVC_MISSING_BEAN', 'Config.user', 'Account');
  }
});

test('an unknown scope fails the start', async () => {
  @Scope('session')
  class Cart {}
  await assertStartFails({ web: [Cart] }, 'MVC_INVALID_CONFIGURATION', 'Cart', '"session"', 'request');
});

test('a request-scoped bean that a task asks for after the response is refused, since nothing would close it', async () => {
  const events = [];
  @Scope('request')
  class Connection extends tracedBean('connection', events) {}
  const later = gate();
  const handler = rest('/', WebRequest, (request) =>
    request.waitUntil(later.opened.then(() => request.getBean(Connection))),
  );
  const app = await startApp({ web: [Connection, handler] });
  assert.is(await statusOf(app, '/'), 200);
  later.open();
  await app.close();
  assert.equal([events, app.log.errors.length], [[], 1]);
});

test.run();
