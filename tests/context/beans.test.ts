import {
  ApplicationContext,
  Bean,
  Configuration,
  Environment,
  inject,
  injectAll,
  Logger,
  Order,
  Repository,
  Service,
  ServletContext,
  token,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { beanOf, startContext, tracedBean } from '../support/beans.js';
import { throwing } from '../support/routes.js';

const Greeting = token<string>('Greeting');

test('a singleton is made once, for fields, constructor defaults and lookups alike', async () => {
  let made = 0;
  @Repository()
  class Store {
    number = ++made;
  }
  @Service()
  class Shop {
    byField = inject(Store);
    constructor(readonly byDefault = inject(Store)) {}
  }
  const { context } = await startContext({ web: [Shop, Store] });
  assert.is(context.getBean(Shop).byField, context.getBean(Store));
  assert.is(context.getBean(Shop).byDefault, context.getBean(Store));
  assert.is(made, 1);
});

test('@Bean methods run in order of declaration, each after what it lists, and before the components', async () => {
  const events = [];
  const [First, Second, Third] = ['First', 'Second', 'Third'].map((label) => token(label));
  @Configuration()
  class Config {
    @Bean(First, Third)
    first(third) {
      events.push(`first with ${third}`);
      return 1;
    }
    @Bean(Second)
    second() {
      events.push('second');
      return 2;
    }
    @Bean(Third)
    async third() {
      await null;
      events.push('third');
      return 3;
    }
  }
  await startApp({ web: [tracedBean('component', events, Third), Config] });
  assert.equal(events, ['third', 'first with 3', 'second', 'open component']);
});

test('a bean may be any value, a falsy one or a function too', async () => {
  const values = [0, '', false, null, () => 1];
  const tokens = values.map(() => token('Value'));
  const { context } = await startContext({ web: values.map((value, at) => beanOf(tokens[at], () => value)) });
  assert.equal(
    tokens.map((key) => context.getBean(key)),
    values,
  );
});

test('beans are known by identity, whatever their names', async () => {
  const [One, Other] = [1, 2].map(
    (number) =>
      class Twin {
        number = number;
      },
  );
  const { context } = await startContext({ web: [One, Other] });
  assert.equal([context.getBean(One).number, context.getBean(Other).number], [1, 2]);
  assert.not(context.containsBean(class Twin {}));
});

test('a component answers to its superclasses and to the tokens of its stereotype', async () => {
  const Mailer = token('Mailer');
  abstract class Sender {}
  @Service(Mailer)
  class SmtpSender extends Sender {}
  const { context } = await startContext({ web: [SmtpSender] });
  assert.is(context.getBean(Sender), context.getBean(SmtpSender));
  assert.is(context.getBean(Mailer), context.getBean(SmtpSender));
});

test('a class is preferred to its subclass', async () => {
  class Cache {}
  class SharedCache extends Cache {}
  const { context } = await startContext({ web: [SharedCache, Cache] });
  assert.is(context.getBean(Cache).constructor, Cache);
});

test('an optional injection gives the bean, or undefined', async () => {
  class Consumer {
    found = [Greeting, token('Absent')].map((key) => inject(key, { optional: true }));
  }
  const { context } = await startContext({ web: [Consumer, beanOf(Greeting, () => 'hello')] });
  assert.equal(context.getBean(Consumer).found, ['hello', undefined]);
});

test('several beans of one token are sorted by @Order across both contexts, and the first serves alone', async () => {
  @Configuration()
  class Web {
    @Bean(Greeting)
    unordered() {
      return 'last';
    }
    @Order(2)
    @Bean(Greeting)
    two() {
      return 'two';
    }
    @Bean(Greeting)
    @Order(-1)
    first() {
      return 'first';
    }
  }
  @Configuration()
  class Root {
    @Bean(Greeting)
    @Order(1)
    one() {
      return 'one';
    }
  }
  class Consumer {
    all = injectAll(Greeting);
    none = injectAll(token('Absent'));
    one = inject(Greeting);
  }
  const { context } = await startContext({ rootConfig: [Root], web: [Web, Consumer] });
  assert.equal({ ...context.getBean(Consumer) }, { all: ['first', 'one', 'two', 'last'], none: [], one: 'first' });
  assert.equal(context.getBeans(Greeting), ['first', 'one', 'two', 'last']);
});

test("a child sees the root's beans and may shadow them, and the root sees only its own", async () => {
  class Shared {
    greeting = inject(Greeting);
    context = inject(ApplicationContext);
  }
  class Local {}
  const { context } = await startContext({
    rootConfig: [Shared, beanOf(Greeting, () => 'root')],
    web: [Local, beanOf(Greeting, () => 'child')],
  });
  assert.is(context.getBean(Greeting), 'child');
  assert.is(context.getBean(Shared).greeting, 'root');
  assert.is(context.getBean(Shared).context, context.parent);
  assert.equal([context.containsBean(Shared), context.parent.containsBean(Local)], [true, false]);
  assert.is(context.parent.parent, undefined);
});

test('the environment, the logger and the ServletContext need no declaration', async () => {
  class Consumer {
    environment = inject(Environment);
    logger = inject(Logger);
    servletContext = inject(ServletContext);
  }
  const { app, context } = await startContext({ rootConfig: [Consumer], env: { COLOR: 'red' }, contextPath: '/shop' });
  const { environment, logger, servletContext } = context.getBean(Consumer);
  assert.equal([environment.get('COLOR'), servletContext.contextPath], ['red', '/shop']);
  assert.is(logger, app.log);
});

test('a configuration class inherits @Bean methods, and an override takes their place', async () => {
  const Farewell = token('Farewell');
  class Base {
    @Bean(Greeting)
    greeting() {
      return 'hello';
    }
    @Bean(Farewell)
    farewell() {
      return 'bye';
    }
  }
  @Configuration()
  class French extends Base {
    override greeting() {
      return 'bonjour';
    }
  }
  const { context } = await startContext({ web: [French] });
  assert.equal([context.getBeans(Greeting), context.getBeans(Farewell)], [['bonjour'], ['bye']]);
});

test('two apps made from the same classes share no bean', async () => {
  class Counter {}
  const [one, other] = await Promise.all([1, 2].map(() => startContext({ rootConfig: [Counter] })));
  assert.is.not(one.context.getBean(Counter), other.context.getBean(Counter));
});

test('an override replaces a bean in either context, and the original is never made', async () => {
  class Payments {
    constructor() {
      throw new Error('made');
    }
  }
  class Checkout {
    found = [inject(Payments), inject(Greeting), injectAll(Greeting)];
  }
  const { context } = await startContext({
    rootConfig: [Payments],
    web: [Checkout, beanOf(Greeting, throwing(new Error('made')))],
    overrides: [
      [Payments, 'fake payments'],
      [Greeting, 'fake greeting'],
    ],
  });
  assert.equal(context.getBean(Checkout).found, ['fake payments', 'fake greeting', ['fake greeting']]);
});

test('an override supplies a bean that nothing declares, and its hooks are left to its owner', async () => {
  const events = [];
  const fake = new (tracedBean('fake', events))();
  const { app, context } = await startContext({ overrides: new Map([[Greeting, fake]]) });
  assert.is(context.getBean(Greeting), fake);
  await app.close();
  assert.equal(events, []);
});

test.run();
