import { setImmediate as tick } from 'node:timers/promises';
import { ApplicationContext, Environment, inject, PostConstruct, PreDestroy, token } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { beanOf, startContext, tracedBean } from '../support/beans.js';
import { assertStartFails } from '../support/routes.js';

test('beans open after those that they inject, and close in reverse, the child before the root', async () => {
  const events = [];
  const Database = tracedBean('database', events);
  const Orders = tracedBean('orders', events, Database);
  const app = await startApp({ rootConfig: [Orders, Database], web: [tracedBean('web', events, Orders)] });
  await app.close();
  assert.is(events.join(', '), 'open database, open orders, open web, close web, close orders, close database');
});

test('async hooks finish one by one', async () => {
  const events = [];
  class Database {
    @PostConstruct()
    async open() {
      await tick();
      events.push('open database');
    }
    @PreDestroy()
    async close() {
      await tick();
      events.push('close database');
    }
  }
  const app = await startApp({ web: [tracedBean('disk', events), tracedBean('orders', events, Database), Database] });
  assert.equal(events.splice(0), ['open disk', 'open database', 'open orders']);
  await app.close();
  assert.equal(events, ['close orders', 'close database', 'close disk']);
});

test('a @Bean method gets the beans that it lists once their async @PostConstruct has finished', async () => {
  class Cache {
    isWarm = false;
    @PostConstruct()
    async warm() {
      await tick();
      this.isWarm = true;
    }
  }
  const Seen = token('Seen');
  const { context } = await startContext({ web: [beanOf(Seen, Cache, (cache) => cache.isWarm), Cache] });
  assert.is(context.getBean(Seen), true);
});

test('a superclass opens first and closes last, and an overridden hook runs once', async () => {
  const events = [];
  class Child extends tracedBean('base', events) {
    @PostConstruct()
    start() {
      events.push('start child');
    }
    @PreDestroy()
    stop() {
      events.push('stop child');
    }
    @PostConstruct()
    override open() {
      super.open();
    }
  }
  class Plain extends tracedBean('base', events) {
    @PostConstruct()
    start() {
      events.push('start plain');
    }
  }
  await (await startApp({ web: [Plain] })).close();
  assert.equal(events.splice(0), ['open base', 'start plain', 'close base']);
  await (await startApp({ web: [Child] })).close();
  assert.equal(events, ['start child', 'open base', 'stop child', 'close base']);
});

test('what a @Bean method returns gets its hooks, once even under a second token', async () => {
  const events = [];
  const Pool = tracedBean('pool', events);
  const alias = beanOf(token('Alias'), Pool, (pool) => pool);
  await (await startApp({ rootConfig: [beanOf(Pool, () => new Pool())], web: [alias] })).close();
  assert.equal(events, ['open pool', 'close pool']);
});

test('Symbol.asyncDispose and Symbol.dispose close a bean', async () => {
  const events = [];
  const disposing = (key, name) => beanOf(token(name), () => ({ [key]: () => events.push(name) }));
  await (await startApp({ web: [disposing(Symbol.dispose, 'sync'), disposing(Symbol.asyncDispose, 'async')] })).close();
  assert.equal(events, ['async', 'sync']);
});

test('a bean with @PreDestroy is disposed of as well, and once if the two are one method', async () => {
  const events = [];
  class Connection {
    async [Symbol.asyncDispose]() {
      events.push('dispose');
    }
  }
  class Buffered extends Connection {
    @PreDestroy()
    flush() {
      events.push('flush');
    }
  }
  class Marked {
    @PreDestroy()
    async [Symbol.asyncDispose]() {
      events.push('marked');
    }
  }
  await (await startApp({ web: [Marked, Buffered] })).close();
  assert.equal(events, ['flush', 'dispose', 'marked']);
});

test('a bean that fails to close is logged, and the others still close', async () => {
  const events = [];
  const error = new Error('stuck');
  class Stubborn {
    @PreDestroy()
    async close() {
      throw error;
    }
  }
  const app = await startApp({ web: [tracedBean('first', events), Stubborn] });
  await app.close();
  assert.equal(events, ['open first', 'close first']);
  assert.equal(app.log.errors, [{ error, message: 'Closing Stubborn failed' }]);
});

test('after a failed @PostConstruct, a bean whose own never ran is not closed', async () => {
  const events = [];
  class Database {
    @PostConstruct()
    async open() {
      throw new Error('refused');
    }
  }
  const web = [tracedBean('disk', events), tracedBean('orders', events, Database), Database];
  await assertStartFails({ web }, 'MVC_BEAN_FAILED', 'Database', 'refused');
  assert.equal(events, ['open disk', 'close disk']);
});

test('a @PostConstruct method can look up a bean that injects its own', async () => {
  class Publisher {
    context = inject(ApplicationContext);
    subscriber;
    @PostConstruct()
    connect() {
      this.subscriber = this.context.getBean(Subscriber);
    }
  }
  class Subscriber {
    publisher = inject(Publisher);
  }
  const { context } = await startContext({ web: [Publisher, Subscriber] });
  assert.is(context.getBean(Publisher).subscriber.publisher, context.getBean(Publisher));
});

test('inject() in a @PostConstruct method is refused, whichever bean is made first', async () => {
  class Late {
    @PostConstruct()
    open() {
      inject(Environment);
    }
  }
  const Consumer = tracedBean('consumer', [], Late);
  await assertStartFails({ web: [Late, Consumer] }, 'MVC_INJECT_OUTSIDE_BEAN');
  await assertStartFails({ web: [Consumer, Late] }, 'MVC_INJECT_OUTSIDE_BEAN');
});

test.run();
