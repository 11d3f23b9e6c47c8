import {
  Bean,
  Configuration,
  Controller,
  EtaViewResolver,
  GetMapping,
  JsonView,
  Model,
  ModelAndView,
  pathVariable,
  RequestToViewNameTranslator,
  SimpleMappingExceptionResolver,
  ViewResolver,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { startPageApp } from './page-app.js';

const root = folderWith({
  'views/index.eta': 'index',
  'views/users/list.eta': 'list <%= it.count %>',
  'views/docs/intro.eta': 'intro',
  'views/sorry.eta': '<%= it.site %> is sorry',
  'views/both.eta': 'from views',
  'views/feed.xml': '<feed><%= it.count %></feed>',
  'themes/dark/both.eta': 'from the theme',
  'templates/home.html': `<%~ include('part') %>`,
  'templates/part.html': 'part <%= it.count %>',
});

const shared = new ModelAndView('users/list');

@Controller()
class UnnamedController {
  @GetMapping(['/', '/users/list/', '/users/list.html'])
  nothing() {}

  @GetMapping('/users/list')
  model() {
    return { count: 2 };
  }

  @GetMapping('/shared', Model)
  shared(model) {
    model.addAttribute('count', 3);
    return shared;
  }

  @GetMapping('/fail')
  fail() {
    throw new RangeError('failed');
  }
}

const start = (hooks = {}, parts = {}) => startPageApp({ root, web: [UnnamedController], hooks, ...parts });
const textAt = async (app, path: string, init?) => (await app.request(path, init)).text();
const viewOf = (text: string) => ({ render: (model) => new Response(`${text} ${model.count}`) });

test('a handler that names no view gets the one of its path, without the extension or the last slash', async () => {
  const app = await start({}, { contextPath: '/shop', mappings: ['/app/*'] });
  const paths = ['/', '/users/list', '/users/list/', '/users/list.html'];
  const texts = await Promise.all(paths.map((path) => textAt(app, `/shop/app${path}`)));
  assert.equal(texts, ['index', 'list 2', 'list ', 'list ']);
});

test('a translator bean names the views instead', async () => {
  const app = await start({}, { overrides: [[RequestToViewNameTranslator, { getViewName: () => 'both' }]] });
  assert.is(await textAt(app, '/'), 'from views');
});

test('a path is never taken for a redirect or a forward', async () => {
  const app = await start({ addViewControllers: (registry) => void registry.addViewController('/**') });
  for (const path of ['/redirect:/users/list', '/forward:/users/list', '/redirect%3A//example.com/a']) {
    assert.ok((await app.request(path)).status >= 400, path);
  }
});

test('where the path names the view, a path without a template is a 404 and no logged error', async () => {
  const app = await start({ addViewControllers: (registry) => void registry.addViewController('/docs/**') });
  assert.is(await textAt(app, '/docs/intro'), 'intro');
  for (const path of ['/docs/missing', '/docs/..%2Fboth']) assert.is((await app.request(path)).status, 404, path);
  assert.equal(app.log.errors, []);
});

test('no spelling of a path reaches a view whose plain path is guarded', async () => {
  @Controller()
  class Named {
    @GetMapping('/named/{name}', pathVariable('name'))
    page(name) {
      return name;
    }
  }
  const app = await start(
    { addViewControllers: (registry) => void registry.addViewController('/**') },
    { web: [Named] },
  );
  for (const path of ['/docs%2Fintro', '/docs%2fintro.html', '//docs/intro', '/%2Fdocs/intro', '/named/docs%2Fintro'])
    assert.is((await app.request(`http://localhost${path}`)).status, 404, path);
  assert.equal([await textAt(app, '/docs/intro'), await textAt(app, '/named/both')], ['intro', 'from views']);
});

test('a missing template is a 500 where the mapping has no wildcard, or the handler gave the name', async () => {
  const app = await start({}, { root: folderWith() });
  assert.equal([(await app.request('/users/list')).status, (await app.render('absent')).status], [500, 500]);
});

test('a ModelAndView that is returned to everyone is never changed', async () => {
  assert.is(await textAt(await start(), '/shared'), 'list 3');
  assert.equal(shared.getModel(), {});
});

test('a handler may give a View of its own', async () => {
  assert.is(await (await start()).text(viewOf('own'), { count: 1 }), 'own 1');
});

test('resolvers are asked by order, and each may pass the name on', async () => {
  const first = { order: 1, resolveViewName: async (name) => (name === 'index' ? viewOf('first') : null) };
  const app = await start({
    configureViewResolvers: (registry) => void registry.eta('themes/dark').eta().viewResolver(first),
  });
  assert.is(await app.text('index', { count: 1 }), 'first 1');
  assert.is(await app.text('both'), 'from the theme');
  assert.is(await app.text('docs/intro'), 'intro');
});

test('a resolver that is a bean replaces the default one', async () => {
  @Configuration()
  class Views {
    @Bean(ViewResolver)
    views() {
      return new EtaViewResolver({ prefix: '/themes/dark/' });
    }
  }
  const app = await start({}, { web: [Views] });
  assert.is(await app.text('both'), 'from the theme');
  assert.match(await app.failureOf('index'), 'No resolver has the view');
});

for (const [where, files] of await deploymentsOf(root, ['views', 'themes', 'templates'])) {
  const startWith = (options) =>
    startPageApp({
      ...files,
      hooks: { configureViewResolvers: (registry) => void registry.viewResolver(new EtaViewResolver(options)) },
    });

  test(`${where}, a resolver may have its own suffix and content type`, async () => {
    const response = await (await startWith({ suffix: '.xml', contentType: 'application/xml' })).render('feed', {
      count: '<',
    });
    assert.is(await response.text(), '<feed>&lt;</feed>');
    assert.is(response.headers.get('content-type'), 'application/xml; charset=UTF-8');
  });

  test(`${where}, a resolver may have its own folder`, async () => {
    assert.is(await (await startWith({ prefix: 'themes/dark' })).text('both'), 'from the theme');
  });

  test(`${where}, templates with both their own folder and suffix work, or the error names the command`, async () => {
    const app = await startWith({ prefix: 'templates', suffix: '.html' });
    const response = await app.render('home', { count: 1 });
    if (files.root || response.ok) assert.is(await response.text(), 'part 1');
    else assert.match(app.log.errors[0].error.message, /templates\/home\.html.*webmvc embed/);
  });
}

test('globals reach error views and error pages', async () => {
  const app = await start(
    {
      configureViewResolvers: (registry) => void registry.addGlobal('site', () => 'Shop'),
      addViewControllers: (registry) => void registry.addViewController('/sorry'),
      configureHandlerExceptionResolvers: (resolvers) =>
        void resolvers.add(new SimpleMappingExceptionResolver().addMapping(RangeError, 'sorry')),
    },
    { onStartup: (servletContext) => servletContext.addErrorPage(404, '/sorry') },
  );
  assert.equal([await textAt(app, '/fail'), await textAt(app, '/missing')], ['Shop is sorry', 'Shop is sorry']);
});

test('globals are neither computed for a redirect nor added to it', async () => {
  let calls = 0;
  const app = await start({ configureViewResolvers: (registry) => void registry.addGlobal('site', () => ++calls) });
  assert.is((await app.render('redirect:/users/list')).headers.get('location'), '/users/list');
  assert.is(calls, 0);
  await app.render('forward:/users/list');
  assert.is(calls, 1);
});

test('a forward hands its model to the view of its target', async () => {
  assert.is(await (await start()).text('forward:/users/list.html', { count: 5 }), 'list 5');
});

test('content negotiation chooses between the template and JSON of the listed keys', async () => {
  const app = await start({
    configureViewResolvers: (registry) =>
      void registry.addGlobal('secret', 'x').enableContentNegotiation(new JsonView('count')),
  });
  assert.is(await textAt(app, '/users/list', { headers: { accept: 'text/html,*/*;q=0.8' } }), 'list 2');
  const response = await app.request('/users/list', { headers: { accept: 'application/json' } });
  assert.is(await response.text(), '{"count":2}');
  assert.match(response.headers.get('vary'), /Accept(,|$)/);
});

test.run();
