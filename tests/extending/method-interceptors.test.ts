import {
  annotation,
  Bean,
  Component,
  GetMapping,
  inject,
  MethodInterceptor,
  Order,
  PostConstruct,
  PostMapping,
  ResponseStatusException,
  RestController,
  requestParam,
  Scope,
  token,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp, startupErrorOf } from '../support/app.js';
import { beanOf, startContext } from '../support/beans.js';
import { handlerAt } from '../support/handlers.js';

const Audited = annotation<string>('Audited');
const Timed = annotation('Timed');

/** An interceptor for the annotation that notes each call in `events`. */
function noting(events, type = Audited, { name = 'in', order = 0, ...hooks } = {}) {
  @Component(MethodInterceptor)
  @Order(order)
  class Noting {
    readonly annotation = type;
    async invoke(call) {
      events.push(`${name} ${call.methodName} ${call.value}`);
      return call.proceed();
    }
  }
  Object.assign(Noting.prototype, hooks);
  return Noting;
}

test("a handler gives its method's value, else its class's, else undefined", async () => {
  @RestController()
  @Audited('class')
  class Orders {
    @GetMapping('/own') @Audited('method') @Timed() own() {}
    @GetMapping('/inherited') inherited() {}
  }
  const seen = [];
  const preHandle = (_request, _response, handler) =>
    seen.push([handler.getAnnotation(Audited), handler.hasAnnotation(Timed)]) > 0;
  const hooks = { addInterceptors: (registry) => registry.addInterceptor({ preHandle }) };
  const app = await startApp({ web: [Orders, handlerAt('/bare', [], () => '')], hooks });
  for (const path of ['/own', '/inherited', '/bare']) await app.request(path);
  assert.equal(seen, [
    ['method', true],
    ['class', false],
    [undefined, false],
  ]);
});

test('an interceptor sees the call, may change its arguments and result, and private fields still work', async () => {
  class Counter {
    #count = 1;
    @Audited('sum') async add(amount) {
      this.#count += amount;
      return this.#count;
    }
  }
  @Component(MethodInterceptor)
  class Doubling {
    readonly annotation = Audited;
    async invoke(call) {
      call.args[0] *= 2;
      return [call.value, call.methodName, call.target instanceof Counter, call.request, await call.proceed()];
    }
  }
  const app = await startApp({ rootConfig: [Counter, Doubling] });
  assert.equal(await app.getBean(Counter).add(3), ['sum', 'add', true, undefined, 7]);
});

test('on a class it wraps async methods, fields and generators, and a synchronous method stays so', async () => {
  const events = [];
  class Base {
    async inherited() {}
  }
  @Audited('all')
  class Store extends Base {
    field = async () => 'field';
    size() {
      return 2;
    }
    async *rows() {
      try {
        yield* [1, 2];
      } finally {
        events.push('stopped');
      }
    }
  }
  const store = (await startApp({ rootConfig: [Store, noting(events)] })).getBean(Store);
  assert.is(store.size(), 2);
  await store.inherited();
  assert.is(await store.field(), 'field');
  for await (const row of store.rows()) if (row === 1) break;
  assert.equal(events, ['in inherited all', 'in field all', 'in rows all', 'stopped']);
});

test('calls through this, from @PostConstruct and from @Bean methods are wrapped, whatever the order', async () => {
  const events = [];
  class Log {
    @Audited('log') async write() {}
  }
  class Accounts {
    @PostConstruct() async seed() {
      await this.open();
    }
    @Audited('accounts') async open() {}
  }
  @Component(MethodInterceptor)
  class Needing extends noting(events) {
    log = inject(Log);
  }
  const seeded = beanOf(token('Seeded'), Log, (log) => log.write());
  await startApp({ rootConfig: [seeded, Accounts, Log, Needing] });
  assert.equal(events, ['in write log', 'in open accounts']);
});

test('interceptors run by @Order, and those of the root context wrap the beans of its children', async () => {
  const events = [];
  class Shared {
    @Audited('root') async run() {}
  }
  class Own {
    @Audited('child') @Timed() async run() {}
  }
  const rootConfig = [Shared, noting(events, Audited, { name: 'second', order: 2 })];
  const web = [
    Own,
    noting(events, Timed, { name: 'first', order: 1 }),
    noting(events, Audited, { name: 'third', order: 3 }),
  ];
  const { context } = await startContext({ rootConfig, web });
  await context.getBean(Own).run();
  await context.getBean(Shared).run();
  assert.equal(events, ['first run undefined', 'second run child', 'third run child', 'second run root']);
});

test('an interceptor that only a dispatcher has cannot wrap a root bean, and the start says so', async () => {
  class Shared {
    @Audited('root') async run() {}
  }
  const app = await startApp({ rootConfig: [Shared], web: [noting([])] });
  assert.match(app.log.warnings.join(), /Shared is in the root context.*getRootConfig/);
});

test('what @Bean methods return is wrapped, as are prototypes, and an override keeps its annotations', async () => {
  const events = [];
  class Base {
    @Audited('base') async run() {}
  }
  class Made extends Base {
    @Timed() override async run() {}
  }
  @Scope('prototype')
  class Fresh extends Base {}
  const MadeToken = token('Made');
  const app = await startApp({ rootConfig: [beanOf(MadeToken, () => new Made()), Fresh, noting(events)] });
  await app.getBean(MadeToken).run();
  await app.getBean(Fresh).run();
  assert.equal(events, ['in run base', 'in run base']);
});

test('a handler is wrapped once, even a synchronous or private one, and the call has its request', async () => {
  const events = [];
  @RestController()
  @Audited('web')
  class Web {
    @GetMapping('/sync') sync() {
      return 'sync';
    }
    @GetMapping('/async') async later() {
      return this.sync();
    }
    @GetMapping('/private') #hidden() {
      return 'private';
    }
    reach = () => this.#hidden;
  }
  const invoke = async (call) => `${call.request.requestURI} ${await call.proceed()}`;
  const app = await startApp({ web: [Web, noting(events, Audited, { invoke })] });
  for (const [path, text] of Object.entries({ '/sync': 'sync', '/async': 'sync', '/private': 'private' }))
    assert.is(await (await app.request(path)).text(), `${path} ${text}`);
});

test('beforeArguments refuses before an argument is read, and exception handlers see that', async () => {
  @RestController()
  class Web {
    @PostMapping('/', requestParam('id', z.int())) @Audited('closed') save() {}
  }
  const beforeArguments = (value, request) =>
    Promise.reject(new ResponseStatusException(403, `${value} ${request.method}`));
  const app = await startApp({ web: [Web, noting([], Audited, { beforeArguments })] });
  const response = await app.request('/?id=x', { method: 'POST' });
  assert.equal([response.status, (await response.json()).detail], [403, 'closed POST']);
});

test('an annotation that cannot take effect fails the start, but only if an interceptor names it', async () => {
  class Sync {
    @Audited('a') run() {}
  }
  @Scope('prototype')
  class Hidden {
    @Audited('a') async #run() {}
    reach = () => this.#run;
  }
  class Factory {
    @Bean(Date) @Audited('a') async date() {
      return new Date();
    }
  }
  for (const [type, reason] of [
    [Sync, 'Make it async'],
    [Hidden, '#private'],
    [Factory, '@Bean'],
  ]) {
    const { code, message } = await startupErrorOf({ rootConfig: [type, noting([])] });
    assert.is(code, 'MVC_DECORATOR_MISUSE');
    assert.match(message, `@Audited() on ${type.name}.`);
    assert.match(message, reason);
    await startApp({ rootConfig: [type, noting([], Timed)] });
  }
});

test('an annotation can bring its own interceptor, which is shown every method at the start', async () => {
  const seen = [];
  const Retried = annotation<number>('Retried', { interceptor: () => Retrying });
  class Retrying {
    readonly annotation = Retried;
    checkMethod({ methodName, value, isIntercepted }) {
      seen.push(`${methodName} ${value} ${isIntercepted}`);
    }
    async invoke(call) {
      for (let count = 1; count < call.value; count++) await call.proceed().catch(() => {});
      return call.proceed();
    }
  }
  @Retried(3)
  class Flaky {
    tries = 0;
    async fetch() {
      if (++this.tries < 3) throw new Error('Not yet');
      return this.tries;
    }
    reset() {}
  }
  assert.is(await (await startApp({ rootConfig: [Flaky] })).getBean(Flaky).fetch(), 3);
  assert.equal(seen, ['fetch 3 true', 'reset 3 false']);
});

test('an interceptor without an annotation fails the start', async () => {
  class Marked {
    @Audited('a') async run() {}
  }
  const error = await startupErrorOf({ rootConfig: [Marked, noting([], 'Audited')] });
  assert.match(error.message, /Noting lacks invoke, or its annotation/);
});

test.run();
