import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';
import { startPageApp } from './page-app.js';

const LITERAL = `\`\${a}\` \\n \\ ' " </script> */ \u2028 中文 😀 $& 100%`;

const root = folderWith({
  'views/value.eta': '<%= it.value %>|<%~ it.value %>',
  'views/literal.eta': LITERAL,
  'views/list.eta': '<% for (const item of it.items) { %>\n<li><%= item %></li>\n<% } %>\n',
  'views/windows.eta': '\ufeff<p>a</p>\r\n<% if (true) { %>\r\n<p>b</p>\r\n<% } %>\r\n',
  'views/wide.eta': Buffer.from('\ufeff<p>é <%= it.value %></p>', 'utf16le'),
  'views/empty.eta': '',
  'views/报告 "1".eta': 'named',
  'views/layout.eta': `<title><%= it.title %></title><%~ block('head', () => { %>usual<% }) %><main><%~ it.body %></main>`,
  'views/plain.eta': `<% layout('layout', { title: 'A & B' }) %><b><%= it.value %></b>`,
  'views/blocks.eta': `<% layout('layout') %><% block('head', () => { %><%= it.value %><% }) %>body`,
  'views/section.eta': `<% layout('layout') %>[<%~ it.body %>]`,
  'views/nested.eta': `<% layout('section') %>inner`,
  'views/nested-blocks.eta': `<% layout('section') %><% block('head', () => { %>own<% }) %>inner`,
  'views/row.eta': 'top row',
  'views/footer.eta': `<%= it.value %> <%= it.year %> <%= url('/about') %>`,
  'views/users/row.eta': 'user row',
  'views/users/rows.eta': `<%~ ['row', './row', '/row', '../row', 'users/row', 'row.eta'].map((name) => include(name)).join() %>`,
  'views/users/page.eta': `<%~ include('footer', { year: 2000 }) %>`,
  'views/users/layout.eta': `<% layout('layout') %>users: <%~ it.body %>`,
  'views/users/show.eta': `<% layout('layout') %>one`,
  'views/tree.eta': `<%= it.name %>(<% for (const child of it.children ?? []) { %><%~ include('tree', child) %><% } %>)`,
  'views/parts/node.eta': `<%= it.depth %><% if (it.depth) { %><%~ include('node', { depth: it.depth - 1 }) %><% } %>`,
  'views/including.eta': '<%~ include(it.name) %>',
  'views/laid-out.eta': '<% layout(it.name) %>',
  'views/broken.eta': 'first line\n<%= it.user.name %>',
  'views/leak.eta': '<% leaked = it.value %>',
  'secret.eta': 'outside',
  'views-private/secret.eta': 'outside',
});

for (const [where, files] of await deploymentsOf(root)) {
  const app = await startPageApp(files);

  test(`${where}, a view is UTF-8 HTML with its language`, async () => {
    const { status, headers } = await app.render('empty');
    assert.is(status, 200);
    assert.equal([headers.get('content-type'), headers.get('content-language')], ['text/html; charset=UTF-8', 'en']);
  });

  test(`${where}, output is escaped unless the tag is raw`, async () => {
    const text = `<a href="x" title='y'>&amp;`;
    for (const value of [text, [text], { toString: () => text }]) {
      assert.is(await app.text('value', { value }), `&lt;a href=&quot;x&quot; title=&#39;y&#39;&gt;&amp;amp;|${text}`);
    }
  });

  test(`${where}, null and undefined print nothing, but zero and false print`, async () => {
    const printed = [];
    for (const value of [null, undefined, 0, false, 10n]) printed.push(await app.text('value', { value }));
    assert.equal(printed, ['|', '|', '0|0', 'false|false', '10|10']);
  });

  test(`${where}, text stays text, in the template and in the model`, async () => {
    assert.is(await app.text('literal'), LITERAL);
    assert.is(await app.text('value', { value: '<%= 1 %>' }), '&lt;%= 1 %&gt;|<%= 1 %>');
    assert.is(await app.text('报告 "1"'), 'named');
  });

  test(`${where}, the line break after a tag is dropped`, async () => {
    assert.is(await app.text('list', { items: [1, 2] }), '<li>1</li>\n<li>2</li>\n');
  });

  test(`${where}, a template may be saved with a byte order mark, CRLF or UTF-16`, async () => {
    assert.is(await app.text('windows'), '<p>a</p>\n<p>b</p>\n');
    assert.is(await app.text('wide', { value: 1 }), '<p>é 1</p>');
  });

  test(`${where}, a layout gets the body, the model and its own data`, async () => {
    assert.is(await app.text('plain', { value: '<' }), '<title>A &amp; B</title>usual<main><b>&lt;</b></main>');
    assert.is(await app.text('nested', { title: 'T', body: 'x' }), '<title>T</title>usual<main>[inner]</main>');
  });

  test(`${where}, a page's block replaces the layout's, for that page alone`, async () => {
    assert.is(await app.text('blocks', { value: '<' }), '<title></title>&lt;<main>body</main>');
    assert.match(await app.text('plain'), 'usual');
  });

  test(`${where}, a block reaches a layout through another layout`, async () => {
    assert.is(await app.text('nested-blocks'), '<title></title>own<main>[inner]</main>');
  });

  test(`${where}, a partial gets the model, its own data and the helpers`, async () => {
    assert.is(await app.text('users/page', { value: '<', year: 1 }), '&lt; 2000 /about');
  });

  test(`${where}, a bare name is looked for beside the template, and then from the top`, async () => {
    assert.is(await app.text('users/rows'), 'user row,user row,top row,top row,user row,user row');
    assert.is(await app.text('/users/show'), '<title></title>usual<main>users: one</main>');
  });

  test(`${where}, a partial may include itself, in any folder`, async () => {
    assert.is(await app.text('tree', { name: 'a', children: [{ name: 'b', children: [] }] }), 'a(b())');
    assert.is(await app.text('parts/node', { depth: 2 }), '210');
  });

  test(`${where}, no name of a view, a partial or a layout leaves the folder`, async () => {
    const names = ['../secret', '/../secret', 'users/../../secret', '..\\secret', '../views-private/secret'];
    for (const name of [...names, `${root}/secret`, `/${root}/secret`, 'row.eta\0', '%2e%2e/secret', '__proto__']) {
      assert.match(await app.failureOf(name), 'No resolver has the view');
      assert.match(await app.failureOf('including', { name }), 'There is no template');
      assert.match(await app.failureOf('laid-out', { name }), 'There is no template');
    }
  });

  test(`${where}, a missing view is an error that names it and its handler`, async () => {
    assert.match(await app.failureOf('users/missing'), /"users\/missing".*PageController/);
  });

  test(`${where}, an error in a template names the innermost file, and the client sees none of the page`, async () => {
    assert.match(await app.failureOf('including', { name: 'broken' }), /^views\/broken\.eta.*reading 'name'/);
    assert.not.match(await app.text('broken'), /first line|broken/);
  });

  test(`${where}, a template cannot leave a variable behind for the next request`, async () => {
    assert.match(await app.failureOf('leak', { value: 1 }), 'leaked is not defined');
  });
}

test.run();
