import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { inProcess } from '../support/ways-in.js';
import { startPageApp } from './page-app.js';

const root = folderWith({
  'views/url.eta': '<%~ url(it.template, it.values) %>',
  'views/message.eta': '<%= t(it.code, it.args) %> (<%= locale %>)',
  'views/scopes.eta': '<%= it.name %>,<%= session.name %>,<%= application.name %>,<%= param.name %>',
  'views/inherited.eta': '<%= session.constructor %><%= application.toString %><%= param.__proto__ %>',
  'views/keys.eta': '<%= Object.keys(session) %>',
  'views/all.eta': `<%= url('/a') %> <%= t('b') %> <%= field('c.d').name %> <%= it.url %><%= session.x %><%= application.x %><%= param.x %> <%= locale %>`,
  'views/own.eta': `<% const url = 'mine'; for (const t of [1]) { %><%= url %><%= t %><% } %>`,
  'views/sources.eta': '<%= it.id %>,<%= it.site %>,<%= it.user %>',
  'messages/en.json': '{"hello": "Hello, <{name}>"}',
  'messages/de.json': '{"hello": "Hallo, <{name}>"}',
});

const hooks = {
  configureViewResolvers(registry) {
    registry.addGlobal('site', 'Shop').addGlobal('id', 'global');
    registry.addGlobal('user', async (request) => request.getHeader('x-user'));
  },
};

for (const [where, files] of await deploymentsOf(root)) {
  const onStartup = (servletContext) => servletContext.setAttribute('name', 'application');
  const app = await startPageApp({ ...files, contextPath: '/shop', hooks, onStartup });
  const url = (template, values?) => app.text('url', { template, values });

  test(`${where}, url adds the context path to paths from the root, and to nothing else`, async () => {
    assert.is(await url('/a'), '/shop/a');
    for (const other of [
      'a/b',
      '?page=2',
      '#top',
      'https://example.com/a',
      '//example.com/a',
      'mailto:a@example.com',
    ]) {
      assert.is(await url(other), other);
    }
  });

  test(`${where}, url fills placeholders, makes a query of the rest, and encodes once`, async () => {
    assert.is(
      await url('/users/{id}', { id: 'a/b?%20', q: 'x&y+中' }),
      '/shop/users/a%2Fb%3F%2520?q=x%26y%2B%E4%B8%AD',
    );
    assert.is(await url('/a?b=%20#c', { tag: [1, 2], no: null, page: 0 }), '/shop/a?b=%20&tag=1&tag=2&page=0#c');
    assert.is(await url('/files/{*path}', { path: '/a b/c' }), '/shop/files/a%20b/c');
    assert.is(await url('/a', { day: new Date('2024-02-29') }), '/shop/a?day=2024-02-29');
  });

  test(`${where}, no value makes a url change its folder`, async () => {
    const cases = [
      ['/u/{id}/edit', { id: '..' }],
      ['/u/{id}', { id: '.' }],
      ['/u/{id}/edit', { id: ['..'] }],
      ['/u/{a}{b}/edit', { a: '.', b: '.' }],
      ['/u/{name}.{ext}/edit', { name: '', ext: '.' }],
      ['/u/{*path}', { path: 'a/../../admin' }],
      ['/u/{*path}', { path: '%2e%2e/admin' }],
    ];
    for (const [template, values] of cases) {
      const made = await url(template, values);
      assert.is(new URL(made, 'http://localhost').pathname, made);
    }
    assert.is(await url('../{name}?from={back}', { name: 'a..b', back: '..' }), '../a..b?from=..');
    assert.is(await url('../{name}', { name: 'ab' }), '../ab');
  });

  test(`${where}, url names a placeholder that has no value`, async () => {
    assert.match(await app.failureOf('url', { template: '/users/{id}' }), 'needs a value for {id}');
  });

  test(`${where}, t translates for the request's locale, is escaped, and falls back to the code`, async () => {
    const options = { headers: { 'accept-language': 'de-AT' } };
    const text = await app.text('message', { code: 'hello', args: { name: '{a} & b' } }, options);
    assert.is(text, 'Hallo, &lt;{a} &amp; b&gt; (de-AT)');
    assert.is(await app.text('message', { code: 'no.such.code' }), 'no.such.code (en)');
  });

  test(`${where}, the request, the session, the application and the parameters are separate scopes`, async () => {
    const prepare = async (request) => {
      request.setAttribute('name', 'request');
      (await request.getSession()).setAttribute('name', 'session');
    };
    const options = { path: '/page?name=%3Cfirst&name=second', prepare };
    assert.is(await app.text('scopes', {}, options), 'request,session,application,&lt;first');
    assert.is(await app.text('scopes', { name: 'model' }, options), 'model,session,application,&lt;first');
  });

  test(`${where}, a view finds a session that the handler did not load, and starts none`, async () => {
    const prepare = async (request) => (await request.getSession()).setAttribute('name', 'ada');
    const cookie = (await app.render('keys', {}, { prepare })).headers.get('set-cookie').split(';')[0];
    assert.is(await app.text('scopes', {}, { headers: { cookie } }), ',ada,application,');
    assert.is(await app.text('keys', {}, { headers: { cookie } }), 'name');
    const anonymous = await app.render('scopes');
    assert.equal([await anonymous.text(), anonymous.headers.get('set-cookie')], [',,application,', null]);
  });

  test(`${where}, a scope has only what was put in it`, async () => {
    assert.is(await app.text('inherited'), '');
  });

  // Node refuses a URL this long itself.
  inProcess(test)(
    `${where}, a query that cannot be read is the client's error, although a template is the first to ask`,
    async () => {
      const path = `/page?${'a=1&'.repeat(10_001)}`;
      assert.is((await app.render('scopes', {}, { path })).status, 400);
    },
  );

  test(`${where}, no model key shadows a helper, but a template may declare the name`, async () => {
    const names = ['url', 't', 'field', 'session', 'application', 'param', 'locale', 'options', 'helpers'];
    assert.is(await app.text('all', Object.fromEntries(names.map((name) => [name, 'key']))), '/shop/a b d key en');
    assert.is(await app.text('own'), 'mine1');
  });

  test(`${where}, the model is over the path variables, which are over the globals`, async () => {
    assert.is(await app.text('sources', {}, { headers: { 'x-user': 'ada' } }), 'global,Shop,ada');
    assert.is(await app.text('sources', {}, { path: '/page/7' }), '7,Shop,');
    assert.is(await app.text('sources', { id: 8, site: null }, { path: '/page/7' }), '8,,');
  });
}

test.run();
