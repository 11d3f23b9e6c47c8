import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith } from '../support/files.js';
import { startPageApp } from './page-app.js';

async function start(NODE_ENV?: string) {
  const root = folderWith({
    'views/page.eta': `<% layout('layout') %>page <%~ include('part') %>`,
    'views/layout.eta': '[<%~ it.body %>]',
    'views/part.eta': 'part',
    'secret.eta': 'outside',
  });
  const app = await startPageApp({ root: pathToFileURL(root), env: { NODE_ENV: NODE_ENV ?? 'test' } });
  const path = (name: string) => join(root, 'views', `${name}.eta`);
  assert.is(await app.text('page'), '[page part]');
  return { app, path, write: (name: string, content) => writeFileSync(path(name), content) };
}

test('outside production, an edit to a page, its layout or its partial shows at once', async () => {
  const { app, write } = await start();
  write('part', 'edited part');
  write('layout', '[[<%~ it.body %>]]');
  assert.is(await app.text('page'), '[[page edited part]]');
  write('page', 'alone');
  assert.is(await app.text('page'), 'alone');
});

test('outside production, templates come and go with their files', async () => {
  const { app, path, write } = await start();
  await app.failureOf('later');
  write('later', 'here');
  assert.is(await app.text('later'), 'here');
  rmSync(path('later'));
  assert.match(await app.failureOf('later'), 'No resolver has the view');
});

test('in production, a template is read once', async () => {
  const { app, write } = await start('production');
  write('part', 'edited part');
  assert.is(await app.text('page'), '[page part]');
});

test('an error at run time shows its file, line and source', async () => {
  const { app, write } = await start();
  write('part', 'one\r\n<% const user = undefined;\r\n%>\r\n<b><%= user.name %></b>');
  assert.match(await app.failureOf('page'), /^views\/part\.eta:4: .*\n4 \| <b><%= user.name %><\/b>/);
});

test('a template that does not compile names its file and line, and works once it is mended', async () => {
  const { app, write } = await start();
  for (const source of ['one\n<%= it.a b %>', 'one\n<%= it.a', `one\n<%= 'open %>`]) {
    write('part', source);
    assert.match(await app.failureOf('part'), /^views\/part\.eta:2: /);
  }
  write('part', '<% if (true) { %>');
  assert.match(await app.failureOf('part'), /^views\/part\.eta/);
  write('part', 'mended');
  assert.is(await app.text('page'), '[page mended]');
});

test('a template in a legacy encoding is an error that names the file and the fix', async () => {
  const { app, write } = await start();
  write('part', Buffer.from('café', 'latin1'));
  assert.match(await app.failureOf('part'), /views\/part\.eta.*Save it as UTF-8/);
});

test('a link is followed within the folder, and not out of it', async () => {
  const { app, path } = await start();
  symlinkSync('part.eta', path('inside'));
  symlinkSync('../secret.eta', path('outside'));
  assert.is(await app.text('inside'), 'part');
  assert.match(await app.failureOf('outside'), 'No resolver has the view');
});

test.run();
