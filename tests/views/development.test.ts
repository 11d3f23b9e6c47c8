import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { secureHeaders } from 'hono/secure-headers';
import { bindingResult, Controller, CookieThemeResolver, Model, RequestMapping, ThemeResolver } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { folderWith } from '../support/files.js';
import { inProcessOnly } from '../support/ways-in.js';
import { startPageApp } from './page-app.js';

inProcessOnly();

const FILES = {
  'views/mistakes.eta': `<%= t('known') %>\n<%= t('unknwon') %>\n<%= field('order.nmae').value %><%= field('order.name').value %>\n<%= field('ordre.name').value %><%= field('shown.name').value %>\n<%= asset('/absent.css') %>`,
  'views/order.eta': `<%~ field('order.name').errorList() %><%~ field('order.size').input() %>`,
  'views/summary.eta': `<% for (const error of it.errors) { %><%= error.message %><% } %>`,
  'views/live.eta': `<%= t('known') %> <%= theme() %> <%= theme('sheet') %>`,
  'views/broken.eta': 'first\n<b><%= it.absent.name %></b>\nlast',
  'views/unclosed.eta': 'first\n<% if (it.a) { %>\nlast',
  'messages/en.json': '{"known": "one"}',
  'themes/light.properties': 'sheet=one',
};

const order = bindingResult('order', z.object({ name: z.string(), size: z.int() }));

@Controller()
class Orders {
  @RequestMapping('/order', order)
  order() {}

  @RequestMapping('/summary', order)
  summary(result) {
    return { errors: result.fieldErrors };
  }
}

async function start(NODE_ENV: string, files = FILES) {
  const root = folderWith(files);
  const overrides = [[ThemeResolver, new CookieThemeResolver('light')]];
  const app = await startPageApp({ root, web: [Orders], env: { NODE_ENV }, overrides });
  return Object.assign(app, { root, write: (path, text) => writeFileSync(join(root, path), text) });
}

test('in development, an unknown code, field or asset is logged once, with its place', async () => {
  const app = await start('development');
  for (const _ of [1, 2]) await app.text('mistakes', { shown: { name: 'a' } });
  assert.equal(
    app.log.warnings.map((warning) => /^(\S+): .*?"(.*?)"/.exec(warning).slice(1).join(' ')),
    [
      'views/mistakes.eta:2 unknwon',
      'views/mistakes.eta:3 order.nmae',
      'views/mistakes.eta:4 ordre.name',
      'views/mistakes.eta:5 /absent.css',
    ],
  );
});

test('in development, an error that the page never showed is logged once', async () => {
  const app = await start('development');
  for (const path of ['/order', '/order', '/summary']) assert.is((await app.request(path)).status, 422);
  assert.is(app.log.warnings.length, 1);
  assert.match(app.log.warnings[0], /view "order".*"order\.size"/);
});

test('in production, none of that is logged', async () => {
  const app = await start('production');
  await app.text('mistakes');
  await app.request('/order');
  assert.equal(app.log.warnings, []);
});

test('outside production, edits to messages and themes show at once, and so do new files', async () => {
  const app = await start('test');
  assert.is(await app.text('live'), 'one light one');
  app.write('messages/en.json', '{"known": "two"}');
  app.write('themes/light.properties', 'sheet=two');
  assert.is(await app.text('live'), 'two light two');
  app.write('messages/de.json', '{"known": "zwei"}');
  app.write('themes/dark.properties', '');
  const german = { headers: { 'accept-language': 'br, de', cookie: 'theme=dark' } };
  assert.is(await app.text('live', {}, german), 'zwei dark two');
  app.write('messages/de.json', '{"known": "{"}');
  assert.match(await app.failureOf('live'), 'messages/de.json');
  rmSync(join(app.root, 'messages/de.json'));
  assert.is(await app.text('live', {}, german), 'two dark two');
});

test('in production, they are read once', async () => {
  const app = await start('production');
  app.write('messages/en.json', '{"known": "two"}');
  app.write('themes/light.properties', 'sheet=two');
  assert.is(await app.text('live'), 'one light one');
});

const textOf = (html: string) =>
  html
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/ +/g, ' ');
const BROWSER = {
  accept: 'text/html',
  cookie: 'a=crumb',
  authorization: 'Basic crumb',
  referer: 'http://localhost/?token=crumb',
};

test("the error page shows a template's source, the parameters and the model's keys, and no secrets", async () => {
  const app = await start('development');
  const path = '/page?q=%3Cfound&user.password=crumb&api_key=crumb';
  const html = await app.text('broken', { employee: 'crumb' }, { path, headers: BROWSER });
  assert.match(html, /class="failing"><small>2<\/small>&lt;b&gt;&lt;%= it\.absent\.name/);
  assert.match(textOf(html), /broken\.eta:2 1 first .* 3 last .* employee .* q &lt;found user\.password hidden/);
  assert.not.match(html, 'crumb');
  assert.match(await app.text('unclosed', {}, { headers: BROWSER }), /class="failing"><small>2<\/small>&lt;% if/);
});

test("it shows the line of a handler that threw, and the user's frames before the framework's", async () => {
  const app = await start('development');
  const prepare = (request) => request.setCharacterEncoding('no such charset');
  const html = await app.text('live', {}, { headers: BROWSER, prepare });
  assert.match(html, /class="failing"><small>\d+<\/small> *const prepare = /);
  assert.match(textOf(html), /development\.test\.ts:\d+ .*more frames.*setCharacterEncoding/);
});

test("it has the keys of a handler's model, and its style whatever the application's policy", async () => {
  @Controller()
  class Failing {
    @RequestMapping('/failing', Model)
    fail(model) {
      throw new Error(typeof model.addAttribute('halfway', 1));
    }
  }
  const filters = [secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } })];
  const app = await startPageApp({ web: [Failing], filters, errorDetails: true });
  const response = await app.request('/failing', { headers: BROWSER });
  assert.match(await response.text(), '<code>halfway</code>');
  assert.match(response.headers.get('content-security-policy'), "style-src 'unsafe-inline'");
  assert.is((await app.request('/failing')).headers.get('content-security-policy'), "default-src 'self'");
});

test('text in a message cannot choose the file that the page shows', async () => {
  const app = await start('development', { ...FILES, 'secret.txt': 'crumb' });
  const prepare = () => Promise.reject(new Error(`No user x\n    at a (${join(app.root, 'secret.txt')}:1:1)`));
  assert.not.match(
    await app.text('live', {}, { headers: { accept: 'text/html' }, prepare }),
    /<figcaption>[^<]*secret/,
  );
});

test.run();
