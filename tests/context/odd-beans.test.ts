import { GetMapping, RestController, Scope, token } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { startHandler } from '../support/handlers.js';

const anything = () => new Proxy(() => {}, { get: () => anything(), apply: () => anything() });
const anyObject = () => new Proxy({}, { get: () => anything() });

class Pipeline {
  // biome-ignore lint/suspicious/noThenProperty: the point of the test
  then() {}
}

for (const [kind, make] of Object.entries({
  'a then method': () => new Pipeline(),
  'every name': anyObject,
  'every name and is a function': anything,
})) {
  test(`a bean that has ${kind} starts, is injected, is an argument, and closes`, async () => {
    const [Made, Given, Needing] = [token('Made'), token('Given'), token('Needing')];
    const bean = make();
    class Own {
      constructor() {
        // biome-ignore lint/correctness/noConstructorReturn: how a class makes a proxy of itself
        return bean;
      }
    }
    const rootConfig = [beanOf(Needing, Made, (made) => [made]), beanOf(Made, () => bean), Own];
    const app = await startHandler([Made, Given, Own], (...beans) => beans.map((given) => given === bean), {
      rootConfig,
      overrides: [[Given, bean]],
    });
    assert.equal(await (await app.request('/')).json(), [true, true, true]);
    assert.ok(app.getBean(Needing)[0] === bean);
    await app.close();
    assert.equal(app.log.errors, []);
  });
}

test('a controller and a request-scoped bean may have a then method', async () => {
  @Scope('request')
  class Scoped extends Pipeline {}
  @RestController()
  @Scope('prototype')
  class Fluent extends Pipeline {
    @GetMapping('/', Scoped) show(scoped) {
      return [scoped instanceof Scoped];
    }
  }
  assert.equal(await (await (await startApp({ web: [Scoped, Fluent] })).request('/')).json(), [true]);
});

test("a @Bean method's promise of another library is still awaited", async () => {
  const promise = Promise.resolve('ready');
  const foreign = Object.fromEntries(['then', 'catch', 'finally'].map((name) => [name, promise[name].bind(promise)]));
  const Ready = token('Ready');
  assert.is((await startApp({ rootConfig: [beanOf(Ready, () => foreign)] })).getBean(Ready), 'ready');
});

test.run();
