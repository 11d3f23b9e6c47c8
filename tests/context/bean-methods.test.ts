import { ApplicationContext, Bean, Configuration, inject, Scope, token } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startupErrorOf } from '../support/app.js';
import { beanOf, startContext } from '../support/beans.js';
import { assertStartFails } from '../support/routes.js';

test('a @Bean method that calls another gets that bean, and not a second one', async () => {
  let opened = 0;
  class Pool {
    number = ++opened;
  }
  const Orders = token('Orders');
  @Configuration()
  class Config {
    @Bean(Orders)
    orders() {
      return { pool: this.pool() };
    }
    @Bean(Pool)
    pool() {
      return new Pool();
    }
  }
  const { context } = await startContext({ web: [Config] });
  assert.is(opened, 1);
  assert.is(context.getBean(Orders).pool, context.getBean(Pool));
});

test('an async @Bean method is not run again by a lookup that leads back to it', async () => {
  let runs = 0;
  const Database = token('Database');
  class Migrations {
    database = inject(Database);
  }
  const config = beanOf(Database, ApplicationContext, async (context) => {
    runs++;
    await null;
    return { migrations: context.getBean(Migrations) };
  });
  assert.match((await startupErrorOf({ web: [config, Migrations] })).code, /^MVC_(BEAN_CYCLE|ASYNC_BEAN)$/);
  assert.is(runs, 1);
});

for (const [when, pause] of Object.entries({ 'at once': undefined, 'after an await': () => Promise.resolve() })) {
  test(`async @Bean methods that call an async one ${when}, twice over, share its bean`, async () => {
    let opened = 0;
    const [Pool, Orders] = [token('Pool'), token('Orders')];
    @Configuration()
    class Config {
      @Bean(Orders)
      async orders() {
        if (pause) await pause();
        return [await this.pool(), await this.pool()];
      }
      @Bean(Pool)
      async pool() {
        await null;
        return ++opened;
      }
    }
    const { context } = await startContext({ web: [Config] });
    assert.equal([context.getBean(Orders), context.getBean(Pool)], [[1, 1], 1]);
  });
}

test('a call that reaches an async @Bean method while it runs says to list that bean', async () => {
  const [Pool, Orders] = [token('Pool'), token('Orders')];
  @Configuration()
  class Config {
    @Bean(Orders)
    orders() {
      return Promise.all([this.pool(), this.pool()]);
    }
    @Bean(Pool)
    async pool() {
      return 'pool';
    }
  }
  await assertStartFails({ web: [Config] }, 'MVC_ASYNC_BEAN', 'Config.pool', 'List it');
});

test('a @Bean method that calls another gets its override, and a new prototype each time', async () => {
  let made = 0;
  const [Clock, Draft, Editor] = ['Clock', 'Draft', 'Editor'].map((label) => token(label));
  @Configuration()
  class Config {
    @Bean(Editor)
    editor() {
      return [this.clock(), this.draft(), this.draft()];
    }
    @Bean(Clock)
    clock() {
      return 'real';
    }
    @Bean(Draft)
    @Scope('prototype')
    draft() {
      return ++made;
    }
  }
  const { context } = await startContext({ web: [Config], overrides: [[Clock, 'fixed']] });
  assert.equal(context.getBean(Editor), ['fixed', 1, 2]);
});

test('@Bean methods that call each other are a cycle, and an override may call super', async () => {
  const [Hen, Egg] = [token('Hen'), token('Egg')];
  class Farm {
    @Bean(Hen)
    hen() {
      return `hen from ${this.egg()}`;
    }
    @Bean(Egg)
    egg() {
      return this.hen();
    }
  }
  await assertStartFails({ web: [Farm] }, 'MVC_BEAN_CYCLE', 'Farm.hen', 'Farm.egg');
  class Shop extends Farm {
    override hen() {
      return `a ${super.hen()}`;
    }
    override egg() {
      return 'a box';
    }
  }
  assert.is((await startContext({ web: [Shop] })).context.getBean(Hen), 'a hen from a box');
});

test.run();
