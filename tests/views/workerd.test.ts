import { join } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startWorker } from '../support/deployments.js';
import { PROJECT } from '../support/files.js';
import { bundleForWorkerd } from '../support/workerd.js';

const worker = await startWorker(new URL('worker.ts', import.meta.url), {
  'views/page.eta': `<% layout('layout') %><%~ fragment('name', () => { %><%~ field('user.name').input() %><% }) %> <%= format.number(1234.5) %> <%~ json('<') %> <%= theme('a') %> <%= asset('/app.js') %>`,
  'views/layout.eta': '[<%~ it.body %>]',
  'views/themes/dark/layout.eta': '{<%~ it.body %>}',
  'themes/light.properties': 'a=b',
  'public/app.js': 'script',
  'public/app.js.br': brotliCompressSync('script'),
});
const get = (path: string, headers = {}) =>
  fetch(worker.url + path, { headers: { 'accept-language': 'de', ...headers } });
const INPUT = '<input type="text" id="name" name="name" value="&lt;Ada&gt;">';

test.after(() => worker.stop());

test('on workerd, templates have every helper, fragments and themes', async () => {
  const [page, asset] = (await (await get('/page?view=page', { cookie: 'theme=dark' })).text()).split(' b ');
  assert.is(page, `{${INPUT} 1.234,5 "\\u003c"`);
  assert.match((await get(asset.slice(0, -1))).headers.get('cache-control'), 'immutable');
  assert.is(await (await get('/page?view=page::name')).text(), INPUT);
});

test('on workerd, a component below an async one has the helpers', async () => {
  assert.is(await (await get('/jsx')).text(), '<b>1.234,5</b>');
});

test('on workerd, a compressed copy is not compressed again, behind a middleware either', async () => {
  for (const path of ['/app.js', '/filtered/app.js']) {
    const response = await get(path, { 'accept-encoding': 'br' });
    assert.equal([response.headers.get('content-encoding'), await response.text()], ['br', 'script']);
  }
});

test('a bundle whose views use none of these goes without them', async () => {
  const code = await bundleForWorkerd(join(PROJECT, 'samples/hello/worker.ts'));
  for (const trace of [
    'aria-invalid',
    'DateTimeFormat',
    'is no file that is served',
    'needs a ThemeResolver',
    '.zst',
    'dangerouslySetInnerHTML',
    'more frames',
  ])
    assert.not.ok(code.includes(trace), trace);
});

test.run();
