import {
  Bean,
  Component,
  ComponentScan,
  Configuration,
  Controller,
  Import,
  Profile,
  Repository,
  RestController,
  Service,
  token,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { beanOf, startContext, tracedBean } from '../support/beans.js';
import { assertStartupError, failureOf } from '../support/routes.js';
import * as modules from './modules/index.js';

const { AuditLog, Helper, admin } = modules;
const ALL = [AuditLog, Helper, admin.Pages, admin.Api, admin.default];

async function scanned(source, filters?) {
  @Configuration()
  @ComponentScan(source, filters)
  class Config {}
  const { context } = await startContext({ web: [Config] });
  return ALL.flatMap((type) => context.getBeans(type).map((bean) => bean.constructor.name)).join(' ');
}

test('a scan finds each marked class once, in nested namespaces and default exports too', async () => {
  assert.is(await scanned(modules), 'AuditLog Pages Api Accounts');
  assert.is(await scanned([modules, admin, AuditLog]), 'AuditLog Pages Api Accounts');
});

test('a scan takes classes, and plain objects of them', async () => {
  assert.is(await scanned(AuditLog), 'AuditLog');
  assert.is(await scanned([{ AuditLog }, admin.Api]), 'AuditLog Api');
});

test('filters name stereotypes, and a @RestController counts as a @Controller', async () => {
  assert.is(await scanned(modules, { exclude: [Controller] }), 'AuditLog Accounts');
  assert.is(await scanned(modules, { include: [Controller] }), 'Pages Api');
  assert.is(await scanned(modules, { include: [Controller], exclude: [RestController] }), 'Pages');
  assert.is(await scanned(modules, { include: [Service, Repository] }), 'AuditLog Accounts');
  assert.is(await scanned(modules, { exclude: [Component] }), '');
});

test('a package name in place of a module fails the start', async () => {
  assertStartupError(await failureOf(() => scanned('com.example.web')), 'MVC_INVALID_CONFIGURATION', 'import * as');
});

test('a scanned configuration brings its beans and imports, and may scan itself', async () => {
  const events = [];
  const module = {};
  const Imported = tracedBean('imported', events);
  @Configuration()
  @Import(Imported, [Imported])
  @ComponentScan(module)
  class Config extends tracedBean('config', events) {}
  Object.assign(module, { Config });
  @ComponentScan(module)
  class Main {}
  await startApp({ web: [Main, Imported] });
  assert.equal(events, ['open imported', 'open config']);
});

async function isActive(expressions, env) {
  @Profile(...expressions)
  class Conditional {}
  const { context } = await startContext({ web: [Conditional], env: { NODE_ENV: '', ...env } });
  return context.containsBean(Conditional);
}

for (const [expressions, active, expected] of [
  [['dev'], 'dev', true],
  [['dev'], 'develop', false],
  [['dev', 'test'], 'test', true],
  [['dev', 'test', ['cloud']], 'cloud', true],
  [['!dev'], 'dev', false],
  [['!dev'], 'cloud', true],
  [['cloud & eu'], 'cloud, eu', true],
  [['cloud & eu'], ' cloud,eu ', true],
  [['cloud & eu'], 'cloud', false],
  [['cloud | eu'], 'eu', true],
  [['cloud & (eu | us)'], 'cloud,us', true],
  [['cloud & (eu | us)'], 'us', false],
  [['!(cloud & eu)'], 'cloud', true],
  [['default'], '', true],
  [['default'], 'dev', false],
]) {
  test(`@Profile(${JSON.stringify(expressions)}) is ${expected} under "${active}"`, async () => {
    assert.is(await isActive(expressions, { SPRING_PROFILES_ACTIVE: active }), expected);
  });
}

test('a malformed profile expression fails the start', async () => {
  for (const expression of ['', 'cloud &', '(cloud']) {
    assertStartupError(await failureOf(() => isActive([expression], {})), 'MVC_INVALID_CONFIGURATION');
  }
});

test('NODE_ENV is an active profile', async () => {
  assert.ok(await isActive(['production'], { NODE_ENV: 'production', SPRING_PROFILES_ACTIVE: 'eu' }));
});

test('a profile chooses between @Bean methods, and an inactive class brings nothing', async () => {
  const Mode = token('Mode');
  @Configuration()
  class Config {
    @Bean(Mode)
    @Profile('dev')
    dev() {
      return 'dev';
    }
    @Profile('!dev')
    @Bean(Mode)
    other() {
      return 'other';
    }
  }
  @Profile('cloud')
  @ComponentScan(modules)
  @Import(beanOf(Mode, () => 'imported'))
  class Cloud {}
  const { context } = await startContext({ web: [Config, Cloud], env: { SPRING_PROFILES_ACTIVE: 'dev' } });
  assert.equal(context.getBeans(Mode), ['dev']);
  assert.not(context.containsBean(AuditLog));
});

test.run();
