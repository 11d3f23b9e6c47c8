import { Environment, token } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startupErrorOf } from '../support/app.js';
import { beanOf, startContext } from '../support/beans.js';
import { assertStartFails, assertStartupError, rest } from '../support/routes.js';

async function environmentOf(env, parts = {}) {
  return (await startContext({ env, ...parts })).context.getBean(Environment);
}

test('the env option outranks the bindings, and those outrank process.env', async () => {
  Object.assign(process.env, { SAMPLE_A: 'process', SAMPLE_B: 'process', SAMPLE_C: 'process' });
  const read = (environment) => ['A', 'B', 'C', 'D'].map((name) => environment.get(`SAMPLE_${name}`)).join();
  const app = appOf({ web: [rest('/', Environment, read)], env: { SAMPLE_A: 'option', SAMPLE_C: undefined } });
  const response = await app.request('/', {}, { SAMPLE_A: 'binding', SAMPLE_B: 'binding' });
  assert.is(await response.text(), 'option,binding,process,');
});

test("init parameters are defaults, the dispatcher's before the application's", async () => {
  const onStartup = (servletContext) => {
    for (const name of ['a', 'b', 'c']) servletContext.setInitParameter(name, 'application');
    for (const name of ['a', 'b'])
      servletContext.getServletRegistration('dispatcher').setInitParameter(name, 'servlet');
  };
  const environment = await environmentOf({ a: 'option' }, { onStartup });
  assert.equal(
    [...'abc'].map((name) => environment.get(name)),
    ['option', 'servlet', 'application'],
  );
});

test('a schema converts the text of a setting, and gives its default', async () => {
  const environment = await environmentOf({ SIZE: '12', DEBUG: 'false', PORTS: '80,443', BLANK: '' });
  assert.is(environment.get('SIZE', z.int()), 12);
  assert.is(environment.get('DEBUG', z.boolean()), false);
  assert.equal(environment.get('PORTS', z.array(z.int())), [80, 443]);
  assert.is(environment.get('BLANK', z.int().default(5)), 5);
  assert.is(environment.get('UNSET', z.string().default('x')), 'x');
  assert.is(environment.get('UNSET', z.string().optional()), undefined);
});

test('a binding that is not text comes through as it is', async () => {
  class Queue {}
  const queue = new Queue();
  assert.is((await environmentOf({ QUEUE: queue })).get('QUEUE', z.instanceof(Queue)), queue);
});

test('names that every object has are not settings', async () => {
  const environment = await environmentOf({});
  for (const name of ['constructor', 'toString', '__proto__']) assert.is(environment.get(name), undefined);
});

test('a missing or refused setting fails the start by its name, and its value is not shown', async () => {
  const web = [beanOf(token('Key'), Environment, (environment) => environment.get('API_KEY', z.string().min(20)))];
  await assertStartFails({ web }, 'MVC_INVALID_ENVIRONMENT', 'API_KEY');
  const error = await startupErrorOf({ web, env: { API_KEY: 'sample-value' } });
  assertStartupError(error, 'MVC_INVALID_ENVIRONMENT', 'API_KEY', '20');
  assert.not.match(error.message, 'sample-value');
});

test.run();
