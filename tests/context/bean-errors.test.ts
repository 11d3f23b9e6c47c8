import {
  AnnotationConfigWebApplicationContext,
  ApplicationContext,
  EnableWebMvc,
  inject,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startupErrorOf } from '../support/app.js';
import { beanOf, startContext, tracedBean } from '../support/beans.js';
import { assertStartFails, assertStartupError, failureOf, rest, throwing } from '../support/routes.js';

class Database {}
class Orders {
  database = inject(Database);
}
class Shop {
  orders = inject(Orders);
}

test('a missing bean is reported with the chain that needs it', async () => {
  await assertStartFails({ web: [Shop, Orders] }, 'MVC_MISSING_BEAN', 'Shop → Orders → Database', '@Bean');
  await assertStartFails({ web: [beanOf(Shop, Database, () => 1)] }, 'MVC_MISSING_BEAN', '(Config.make) → Database');
  await assertStartFails({ web: [rest('/', Database, 'ok')] }, 'MVC_MISSING_BEAN', 'Route.handle → Database');
});

test('a missing interceptor bean is reported with the class that asks for it', async () => {
  class Guard {}
  @EnableWebMvc()
  class SecurityConfig {
    addInterceptors(registry) {
      registry.addInterceptor(Guard);
    }
  }
  await assertStartFails({ web: [SecurityConfig] }, 'MVC_MISSING_BEAN', 'Guard', 'SecurityConfig');
});

test('an optional injection does not hide what its bean lacks', async () => {
  class Reports {
    orders = inject(Orders, { optional: true });
  }
  await assertStartFails({ web: [Reports, Orders] }, 'MVC_MISSING_BEAN', 'Reports → Orders → Database');
});

test('a token that is undefined points to a circular import', async () => {
  await assertStartFails({ web: [tracedBean('a', [], undefined)] }, 'MVC_MISSING_BEAN', 'circular import');
  await assertStartFails({ web: [rest('/', undefined, 'ok')] }, 'MVC_INVALID_CONFIGURATION', 'circular import');
  await assertStartFails({ web: [undefined] }, 'MVC_INVALID_CONFIGURATION', 'undefined');
});

test('a root bean that needs a bean of a child is told where that is', async () => {
  const parts = { rootConfig: [Orders], web: [Database] };
  await assertStartFails(parts, 'MVC_BEAN_NOT_VISIBLE', 'Orders → Database', '"dispatcher"', 'getRootConfig()');
});

test('a cycle is shown whole, through fields and through @Bean arguments', async () => {
  const cycle = 'Database (Config.make) → Shop → Orders → Database (Config.make)';
  await assertStartFails({ web: [Shop, Orders, beanOf(Database, Shop, () => 1)] }, 'MVC_BEAN_CYCLE', cycle);
  class Mirror {
    self = inject(Mirror);
  }
  await assertStartFails({ web: [Mirror] }, 'MVC_BEAN_CYCLE', 'Mirror → Mirror');
});

test('a constructor that looks up its own dependant is a cycle too', async () => {
  class Eager extends Database {
    shop = inject(ApplicationContext).getBean(Shop);
  }
  await assertStartFails({ web: [Shop, Orders, Eager] }, 'MVC_BEAN_CYCLE', 'Shop → Orders → Eager → Shop');
});

test('two beans of equal order for one injection are both named', async () => {
  class Main extends Database {}
  class Replica extends Database {}
  await assertStartFails({ web: [Orders, Main, Replica] }, 'MVC_AMBIGUOUS_BEAN', 'Orders', 'Main, Replica', '@Order');
});

test('an injection that reaches an unfinished async bean fails, and that bean is made once and closed', async () => {
  const events = [];
  const Connection = tracedBean('database', events);
  const database = beanOf(Database, async () => {
    await null;
    return new Connection();
  });
  const shop = beanOf(Shop, Orders, () => 'shop');
  await assertStartFails({ web: [shop, database, Orders] }, 'MVC_ASYNC_BEAN', 'Orders → Database', 'List it', 'move');
  assert.equal(events, ['open database', 'close database']);
});

test('listing the async bean first, or moving it up, mends that', async () => {
  const database = beanOf(Database, async () => 'open');
  for (const configs of [
    [beanOf(Shop, Database, Orders, () => 'shop'), database],
    [database, beanOf(Shop, Orders, () => 'shop')],
  ]) {
    const { context } = await startContext({ web: [...configs, Orders] });
    assert.is(context.getBean(Orders).database, 'open');
  }
});

test('a bean that throws is named with its chain, and the error is the cause', async () => {
  const cause = new Error('no disk');
  class Broken extends Database {
    opened = throwing(cause)();
  }
  const error = await startupErrorOf({ web: [Shop, Orders, Broken] });
  assertStartupError(error, 'MVC_BEAN_FAILED', 'Shop → Orders → Broken', 'no disk');
  assert.is(error.cause, cause);
  await assertStartFails({ web: [beanOf(Database, () => Promise.reject('text'))] }, 'MVC_BEAN_FAILED', 'text');
});

test('inject() is refused outside a bean, and after an await', async () => {
  assertStartupError(await failureOf(() => new Orders()), 'MVC_INJECT_OUTSIDE_BEAN', 'inject(Database)');
  const late = beanOf(Orders, async () => {
    await null;
    return new Orders();
  });
  await assertStartFails({ web: [Database, late] }, 'MVC_INJECT_OUTSIDE_BEAN', 'await');
});

test('a context refuses lookups before its start, and classes after it', async () => {
  const early = () => new AnnotationConfigWebApplicationContext(Database).getBean(Database);
  assertStartupError(await failureOf(early), 'MVC_LATE_CONFIGURATION', 'not started');
  const { context } = await startContext({});
  assertStartupError(await failureOf(() => context.register(Database)), 'MVC_LATE_CONFIGURATION', 'before start()');
});

test('a singleton that injects the request is told to take it as an argument', async () => {
  class Audit {
    request = inject(WebRequest);
  }
  await assertStartFails({ web: [Audit] }, 'MVC_SCOPE_MISMATCH', 'Audit → WebRequest', 'arguments');
});

test.run();
