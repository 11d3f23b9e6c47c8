import { AbstractAnnotationConfigDispatcherServletInitializer, createApp, RestController, Service } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recordingLogger, startApp } from '../support/app.js';
import { handlerAt, startHandler } from '../support/handlers.js';

const warningsOf = async (parts) => (await startApp(parts)).log.warnings.join('\n');

test("a hook of Spring's that we lack is named, with what to write", async () => {
  assert.match(await warningsOf({ hooks: { addArgumentResolvers() {} } }), /addArgumentResolvers\(\).*argument\(\)/);
  assert.match(
    await warningsOf({ hooks: { extendMessageConverters() {} } }),
    'Rename it to configureMessageConverters',
  );
});

test('a class that had addReturnValueHandlers before it was a hook still starts', async () => {
  class Old {
    addReturnValueHandlers() {}
  }
  assert.match(await warningsOf({ web: [Old] }), 'Add @EnableWebMvc()');
});

test('a placeholder in a pattern is named', async () => {
  const path = ['/$', '{PREFIX}/a'].join('');
  assert.match(await warningsOf({ web: [handlerAt(path, [], String)] }), /PREFIX\} is not filled in.*addPathPrefix/);
  assert.match(
    await warningsOf({ hooks: { addCorsMappings: (registry) => registry.addMapping(path) } }),
    'is not filled in',
  );
});

test('text in a stereotype is named', async () => {
  @RestController('/users')
  class Users {}
  @Service('mailer')
  class Mailer {}
  const warnings = await warningsOf({ web: [Users], rootConfig: [Mailer] });
  assert.match(warnings, "add @RequestMapping('/users')");
  assert.match(warnings, /Mailer is given "mailer".*token\(\)/);
});

test('a registry or a registration that is used after the start says so', async () => {
  const kept = {};
  const addInterceptors = (registry) =>
    Object.assign(kept, { registry, registration: registry.addInterceptor({ postHandle() {} }).order(1) });
  const app = await startApp({ hooks: { addInterceptors } });
  assert.equal(app.log.warnings, []);
  kept.registry.addInterceptor({ postHandle() {} });
  kept.registration.addPathPatterns('/a');
  assert.equal(
    app.log.warnings.map((text) => /^(\w+).* Call it in (\S+),/.exec(text).slice(1)),
    [
      ['addInterceptor', 'Hooks.addInterceptors()'],
      ['addPathPatterns', 'Hooks.addInterceptors()'],
    ],
  );
});

test('overriding both names of a hook is named, unless one builds on the other', async () => {
  class Listed {}
  class Spring extends AbstractAnnotationConfigDispatcherServletInitializer {
    getServletMappings = () => ['/'];
    override getServletConfigClasses() {
      return [Listed];
    }
  }
  const warningsWith = async (getServletConfig) => {
    const logger = recordingLogger();
    await createApp(Object.assign(new Spring(), { getServletConfig }), { logger }).start();
    return logger.warnings.join();
  };
  assert.match(await warningsWith(() => []), 'overrides both getServletConfig() and getServletConfigClasses()');
  assert.is(await warningsWith(() => [Listed]), '');
});

test('a preHandle that refuses and writes nothing is named once', async () => {
  class Silent {
    preHandle(request, response) {
      if (request.getParameter('answers')) response.setStatus(401);
      return false;
    }
  }
  const app = await startHandler([], String, {
    hooks: { addInterceptors: (registry) => registry.addInterceptor(new Silent()) },
  });
  await app.request('/?answers=1');
  assert.equal(app.log.warnings, []);
  for (const _ of [1, 2]) await app.request('/');
  assert.is(app.log.warnings.length, 1);
  assert.match(app.log.warnings[0], /^preHandle of Silent .*sendError\(403\)/);
});

test.run();
