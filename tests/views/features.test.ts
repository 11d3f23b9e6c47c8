import { CookieThemeResolver, JsonView, ThemeChangeInterceptor, ThemeResolver, view, viewHelpers } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startupErrorOf } from '../support/app.js';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { startPageApp } from './page-app.js';

const MANIFEST = {
  'src/main.ts': {
    file: 'assets/main-B1x9.js',
    name: 'main',
    css: ['assets/main-C2y8.css'],
    imports: ['_shared-D3z7.js'],
  },
  '_shared-D3z7.js': { file: 'assets/shared-D3z7.js', name: 'shared', css: ['assets/shared-E4w6.css'] },
  'src/plain.ts': { file: 'assets/plain.js', name: 'plain' },
};

const root = folderWith({
  'views/call.eta': '<%~ it.call({ format, json, asset, theme }) %>',
  'views/layout.eta': '[<%~ it.body %>]',
  'views/card.eta': '(<%~ it.body %>)',
  'views/row.eta': `<% layout('card') %><%~ fragment('cell', () => { %><%= it.row %><% }) %>`,
  'views/list.eta': `<% layout('layout') %>top <%~ fragment('rows', () => { %><% for (const row of it.rows) { %><%~ include('row', { row }) %><% } %><% }) %><% if (it.more) { %><%~ fragment('more', () => { %>more<% }) %><% } %>`,
  'views/themed.eta': `<% layout('layout') %><%= theme() %> <%= theme('sheet') %> <%= theme('logo') %>`,
  'views/themes/dark/layout.eta': '{<%~ it.body %>}',
  'views/hello.hbs': '{{t}} <%= {{url}} {{field}}',
  'themes/light.properties': 'sheet=/light.css\nlogo=/logo.svg',
  'themes/dark.properties': '\ufeffsheet=/{dark}é.css\r\n',
  'messages/de.json': '{"hello": "Hallo"}',
  'public/css/site.css': 'p {}',
  'public/a b.css': 'b {}',
  'build/.vite/manifest.json': JSON.stringify(MANIFEST),
  ...Object.fromEntries(
    ['main-B1x9.js', 'main-C2y8.css', 'shared-E4w6.css', 'plain.js'].map((name) => [`build/assets/${name}`, name]),
  ),
});

const hooks = {
  configureDefaultServletHandling: (configurer) => void configurer.enable(),
  addInterceptors: (registry) => void registry.addInterceptor(new ThemeChangeInterceptor()),
  addViewControllers(registry) {
    registry.addViewController('/themes/**');
    registry.addViewController('/{name:list.*}');
  },
  addResourceHandlers(registry) {
    registry.addResourceHandler('/static/**').addResourceLocations('build/assets');
    registry.viteManifest('build/.vite/manifest.json');
  },
};
const overrides = [[ThemeResolver, new CookieThemeResolver('light')]];
const GERMAN = { headers: { 'accept-language': 'de' } };

for (const [where, files] of await deploymentsOf(root, ['views', 'public', 'messages', 'build/assets'])) {
  const app = await startPageApp({ ...files, contextPath: '/shop', hooks, overrides });
  const call = (call, options?) => app.text('call', { call }, options);
  const cacheControlOf = async (url: string) => (await app.request(url)).headers.get('cache-control');

  test(`${where}, format follows the locale, in UTC, and gives nothing for nothing`, async () => {
    const late = new Date('2024-02-29T23:30Z');
    const shown = await call(
      ({ format }) =>
        [
          format.date(late, { dateStyle: 'long' }),
          format.date('2024-02-29T23:30'),
          format.date(late, { timeZone: 'Asia/Tokyo' }),
          format.number(1234.5),
          format.currency(0, 'EUR'),
          format.date(null) + format.number(undefined) + format.currency(null, 'EUR'),
        ].join('|'),
      GERMAN,
    );
    assert.is(shown, '29. Februar 2024|29.2.2024|1.3.2024|1.234,5|0,00\u00a0€|');
  });

  test(`${where}, json writes what a body would have`, async () => {
    assert.is(await call(({ json }) => json([1n, new Set(['<'])]) + json(undefined)), '["1",["\\u003c"]]null');
  });

  test(`${where}, asset adds a hash of the content, and only that URL is immutable`, async () => {
    const url = await call(({ asset }) => asset('/css/site.css'));
    assert.match(url, /^\/shop\/css\/site\.css\?v=[\w-]{22}$/);
    assert.match(await cacheControlOf(url), 'immutable');
    assert.equal(
      [await cacheControlOf('/shop/css/site.css'), await cacheControlOf(url.replace(/=.*/, `=${'x'.repeat(22)}`))],
      [null, 'no-cache'],
    );
    assert.match(await cacheControlOf(await call(({ asset }) => asset('/a b.css'))), 'immutable');
    assert.is(await call(({ asset }) => asset('/absent.css')), '/shop/absent.css');
  });

  test(`${where}, asset gives what Vite built, and its style sheets`, async () => {
    const urls = (
      await call(({ asset }) => [asset('src/main.ts'), ...asset.styles('/src/main.ts'), asset('src/plain.ts')])
    ).split(',');
    assert.equal(urls.slice(0, 3), [
      '/shop/static/main-B1x9.js',
      '/shop/static/shared-E4w6.css',
      '/shop/static/main-C2y8.css',
    ]);
    assert.match(urls[3], '/shop/static/plain.js?v=');
    for (const url of urls) assert.match(await cacheControlOf(url), 'immutable');
    assert.is(await cacheControlOf('/shop/static/plain.js'), null);
  });

  test(`${where}, a fragment prints in place, and is a view of its own`, async () => {
    const model = { rows: [1, 2] };
    assert.is(await app.text('list', model), '[top (1)(2)]');
    assert.is(await app.text('list :: rows', model), '(1)(2)');
    assert.is(await app.text('list::cell', model), '12');
    assert.is(await app.text('list :: more', model), '');
    assert.match(await app.failureOf('list :: rose', model), /"list" has no fragment "rose"/);
  });

  test(`${where}, a path can name neither a fragment nor a theme's template`, async () => {
    for (const path of ['/shop/list::more', '/shop/themes/dark/layout'])
      assert.is((await app.request(path)).status, 404, path);
  });

  test(`${where}, a theme has its own values and templates, over those of the default`, async () => {
    assert.is(await app.text('themed'), '[light /light.css /logo.svg]');
    const changed = await app.render('themed', {}, { path: '/page?theme=dark' });
    assert.is(await changed.text(), '{dark /{dark}é.css /logo.svg}');
    assert.is(changed.headers.get('set-cookie'), 'theme=dark; Path=/shop; SameSite=Lax');
    assert.match(changed.headers.get('vary'), 'Cookie');
    const headers = { cookie: 'theme=dark' };
    assert.match(await app.text('themed', {}, { headers }), '{dark');
    assert.match(await app.text('themed', {}, { headers, path: '/page?theme=' }), '[light');
  });

  test(`${where}, a name that no theme has is passed over`, async () => {
    for (const name of ['blue', '..', 'dark%2F..%2Fdark', '__proto__']) {
      const response = await app.render(
        'themed',
        {},
        { path: `/page?theme=${name}`, headers: { cookie: 'theme=dark' } },
      );
      assert.equal([(await response.text()).slice(0, 5), response.headers.get('set-cookie')], ['{dark', null]);
      assert.match(await app.text('themed', {}, { headers: { cookie: `theme=${name}` } }), '[light');
    }
  });

  test(`${where}, a view of another engine reads its template as a file, and has the helpers`, async () => {
    const viewOf = (file: File) => ({
      async render(model, request, response) {
        const { t, url, field, fragment } = { ...viewHelpers(model, request) };
        const values = { t: fragment('word', () => t('hello')), url: url('/a'), field: field('user.name').value };
        response.write((await file.text()).replace(/\{\{(\w+)\}\}/g, (_, name) => values[name]));
      },
    });
    const resolveViewName = (name, _locale, request) => {
      const file = request.servletContext.getResource(`views/${name}.hbs`);
      return file && viewOf(file);
    };
    const own = await startPageApp({
      ...files,
      hooks: { configureViewResolvers: (registry) => void registry.viewResolver({ resolveViewName }) },
    });
    assert.is(await own.text('hello', { user: { name: 'Ada' } }, GERMAN), 'Hallo <%= /a Ada');
    assert.is(await own.text('hello :: word', {}, GERMAN), 'Hallo');
  });
}

test('view() makes a ModelAndView', () => {
  const { viewName, model, status } = view('list', { rows: [] }, 201);
  assert.equal([viewName, model, status], ['list', { rows: [] }, 201]);
});

test('themes need a resolver, and a manifest must be there', async () => {
  assert.match((await startupErrorOf({ root, hooks })).message, 'CookieThemeResolver');
  assert.match(await (await startPageApp({ root })).failureOf('themed'), 'ThemeResolver');
  const addResourceHandlers = (registry) => void registry.viteManifest('dist/.vite/manifest.json');
  assert.match((await startupErrorOf({ root, hooks: { addResourceHandlers } })).message, 'dist/.vite/manifest.json');
});

test('JSON is not on offer for a page whose model has none of its keys', async () => {
  const configureViewResolvers = (registry) => void registry.enableContentNegotiation(new JsonView('vets'));
  const app = await startPageApp({ root, hooks: { configureViewResolvers } });
  const json = { headers: { accept: 'application/json' } };
  assert.is(await app.text('layout', { body: 'page', vets: undefined }, json), '[page]');
  assert.is(await app.text('layout', { vets: [] }, json), '{"vets":[]}');
});

test.run();
