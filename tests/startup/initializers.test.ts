import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  AbstractContextLoaderInitializer,
  AbstractDispatcherServletInitializer,
  AnnotationConfigWebApplicationContext,
  ContextLoaderListener,
  createApp,
  DispatcherServlet,
  Order,
  Profile,
  token,
  WebApplicationInitializer,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { recordingLogger } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { answerOf, assertStartFails, assertStartupError, failureOf, rest, statusOf } from '../support/routes.js';

const Name = token('Name');
const named = (name) => beanOf(Name, () => name);
const nameController = rest('/name', Name, (name) => name);

class Mapped extends AbstractAnnotationConfigDispatcherServletInitializer {
  getServletMappings() {
    return ['/'];
  }
}

test('any object with onStartup is an initializer, and may be async', async () => {
  const initializer = {
    async onStartup(servletContext) {
      await null;
      servletContext.addServlet('plain', { fetch: () => new Response('plain') }).addMapping('/');
    },
  };
  assert.is(await answerOf(createApp(initializer), '/anything'), '200 plain');
});

test('a WebApplicationInitializer builds a root context and dispatchers by hand', async () => {
  let made = 0;
  class Manual extends WebApplicationInitializer {
    onStartup(servletContext) {
      const root = new AnnotationConfigWebApplicationContext(beanOf(Name, () => `root ${++made}`));
      servletContext.addListener(new ContextLoaderListener(root));
      const contexts = {
        one: new AnnotationConfigWebApplicationContext().register(nameController),
        two: new AnnotationConfigWebApplicationContext().scan({ nameController }),
      };
      for (const [name, context] of Object.entries(contexts))
        servletContext.addServlet(name, new DispatcherServlet(context)).addMapping(`/${name}/*`);
    }
  }
  const app = createApp(Manual);
  assert.equal([await answerOf(app, '/one/name'), await answerOf(app, '/two/name')], ['200 root 1', '200 root 1']);
});

test("an AbstractContextLoaderInitializer gives the root context to another initializer's dispatcher", async () => {
  class Loader extends AbstractContextLoaderInitializer {
    createRootApplicationContext() {
      return new AnnotationConfigWebApplicationContext(named('root'));
    }
  }
  class Web extends AbstractDispatcherServletInitializer {
    createRootApplicationContext = () => null;
    createServletApplicationContext = () => new AnnotationConfigWebApplicationContext(nameController);
    getServletMappings = () => ['/web/*', '/name'];
  }
  const app = createApp([Web, Loader]);
  assert.equal([await answerOf(app, '/web/name'), await answerOf(app, '/name')], ['200 root', '200 root']);
});

test("Spring's names for the configuration hooks work too", async () => {
  class Classic extends Mapped {
    getRootConfigClasses = () => [named('classic')];
    getServletConfigClasses = () => [nameController];
  }
  assert.is(await answerOf(createApp(Classic), '/name'), '200 classic');
});

test('with no configuration at all, the dispatcher answers 404', async () => {
  assert.is(await statusOf(createApp(Mapped), '/'), 404);
});

test('each dispatcher has its own controllers and filters', async () => {
  const initializerOf = (name, mapping) =>
    class extends Mapped {
      getServletName = () => name;
      getServletMappings = () => [mapping];
      getServletConfig = () => [named(name), nameController, rest(`/only-${name}`, 'ok')];
      getServletFilters = () => [
        {
          doFilter(_request, response, chain) {
            response.addHeader('x-filters', name);
            return chain.doFilter();
          },
        },
      ];
    };
  const app = createApp([initializerOf('pages', '/'), initializerOf('api', '/api/*')]);
  for (const [path, name] of Object.entries({ '/name': 'pages', '/api/name': 'api' })) {
    const response = await app.request(path);
    assert.equal([await response.text(), response.headers.get('x-filters')], [name, name]);
  }
  assert.equal([await statusOf(app, '/only-api'), await statusOf(app, '/api/only-pages')], [404, 404]);
});

test('createDispatcherServlet supplies a subclass, which gets what customizeRegistration set', async () => {
  class Stamping extends DispatcherServlet {
    stamp;
    override async init(config) {
      await super.init(config);
      this.stamp = `${config.name} ${config.getInitParameter('stamp')}`;
    }
    override service(request, response) {
      response.setHeader('x-stamp', this.stamp);
      return super.service(request, response);
    }
  }
  class Custom extends Mapped {
    getServletConfig = () => [rest('/', 'ok')];
    createDispatcherServlet = (context) => new Stamping(context);
    customizeRegistration = (registration) => registration.setInitParameter('stamp', 'blue');
  }
  const response = await createApp(Custom).request('/');
  assert.equal([await response.text(), response.headers.get('x-stamp')], ['ok', 'dispatcher blue']);
});

test('isAsyncSupported false refuses a stream, and still serves an async handler', async () => {
  class Blocking extends Mapped {
    getServletConfig = () => [rest('/later', async () => 'ok'), rest('/stream', () => new Blob(['a']).stream())];
    isAsyncSupported = () => false;
  }
  const logger = recordingLogger();
  const app = createApp(Blocking, { logger });
  assert.equal([await statusOf(app, '/later'), await statusOf(app, '/stream')], [200, 500]);
  assert.match(logger.errors[0].error.message, 'isAsyncSupported');
});

test("a module's initializers run once each by @Order, without bases, inactive ones and other exports", async () => {
  const events = [];
  class Noting extends WebApplicationInitializer {
    onStartup() {
      events.push(this.constructor.name);
    }
  }
  class Unordered extends Noting {}
  @Order(2)
  class Second extends Noting {}
  @Order(1)
  class First extends Noting {}
  @Profile('never')
  class Inactive extends Noting {}
  abstract class Unfinished extends AbstractAnnotationConfigDispatcherServletInitializer {}
  const others = { Unfinished, AbstractContextLoaderInitializer, nameController, text: 'a', nothing: null };
  await createApp({ Noting, Unordered, Second, First, default: First, Inactive, ...others }).start();
  assert.equal(events.splice(0), ['First', 'Second', 'Unordered']);
  await createApp([Unordered, new Second(), First]).start();
  assert.equal(events, ['First', 'Second', 'Unordered']);
});

const failedStart = (source) => failureOf(() => createApp(source).start());

test('a source with no initializer fails the start', async () => {
  for (const source of [undefined, [], {}, { nameController }, nameController, [Mapped, undefined]])
    assertStartupError(await failedStart(source), 'MVC_NO_INITIALIZER');
});

test('two root contexts fail the start, naming both initializers', async () => {
  class Pages extends Mapped {
    getRootConfig = () => [named('pages')];
  }
  class Api extends Pages {
    getServletName = () => 'api';
    getServletMappings = () => ['/api/*'];
  }
  assertStartupError(await failedStart([Pages, Api]), 'MVC_TWO_ROOT_CONTEXTS', 'Pages and Api', 'return null');
});

test('two dispatchers need different names and mappings', async () => {
  class SameName extends Mapped {
    getServletMappings = () => ['/api/*'];
  }
  class SameMapping extends Mapped {
    getServletName = () => 'api';
  }
  assertStartupError(await failedStart([Mapped, SameName]), 'MVC_DUPLICATE_NAME', '"dispatcher"', 'getServletName()');
  assertStartupError(await failedStart([Mapped, SameMapping]), 'MVC_DUPLICATE_MAPPING', '"dispatcher" and "api"');
});

test('a dispatcher mapped to nothing fails the start', async () => {
  await assertStartFails({ mappings: [] }, 'MVC_INVALID_CONFIGURATION', 'getServletMappings()');
});

test("a module's initializer is found when its hooks are fields", async () => {
  class Fields extends AbstractAnnotationConfigDispatcherServletInitializer {
    getServletConfig = () => [rest('/', 'ok')];
    getServletMappings = () => ['/'];
  }
  assert.is(await answerOf(createApp({ Fields }, { logger: recordingLogger() }), '/'), '200 ok');
});

test('an initializer without getServletMappings fails the start', async () => {
  class Unmapped extends AbstractAnnotationConfigDispatcherServletInitializer {}
  assertStartupError(await failedStart(Unmapped), 'MVC_INVALID_CONFIGURATION', 'Unmapped', 'getServletMappings()');
});

test.run();
