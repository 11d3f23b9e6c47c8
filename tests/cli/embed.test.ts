import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Controller, GetMapping } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import versionOne from '../fixtures/embedded/version-1.mjs';
import { startApp, startupErrorOf } from '../support/app.js';
import { webmvcHere } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { assertFails, outputOf } from './project.js';

@Controller()
class Pages {
  @GetMapping('/page')
  page() {
    return { name: '<Zoë>' };
  }
}

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const hooks = { configureDefaultServletHandling: (configurer) => configurer.enable() };
const appWith = (resources) => startApp({ web: [Pages], hooks, resources });
const textOf = async (app, path: string, headers = {}) => (await app.request(path, { headers })).text();

async function embedded(cwd: string, ...args: string[]) {
  outputOf(await webmvcHere(['embed', '--out', 'out/r.mjs', ...args], cwd));
  return (await import(pathToFileURL(join(cwd, 'out/r.mjs')).href)).default;
}

test('a module of format version 1 is still read: its templates, its files and its messages', async () => {
  const app = await appWith(versionOne);
  assert.is(await textOf(app, '/page'), '<main>Hello, &lt;Zoë&gt;! <a href="/site.css">2 visits</a></main>');
  assert.match(await textOf(app, '/page', { 'accept-language': 'fr' }), '2 visites');
  const style = await app.request('/site.css');
  assert.is(await style.text(), 'p { color: red }');
  assert.is((await app.request('/site.css', { headers: { 'if-none-match': style.headers.get('etag') } })).status, 304);
});

test('a module of another format version is refused at the start', async () => {
  assert.match((await startupErrorOf({ resources: { ...versionOne, version: 2 } })).message, 'format version 2');
});

test('templates and files are served without their folders, whatever their names and bytes', async () => {
  const page = 'a `b` \\ \'c\' "d" </script> */ $' + '{e} <%= it.name %>';
  const cwd = folderWith({ 'views/page.eta': page, 'public/报告 "1".bin': EVERY_BYTE, 'public/raw.eta': '<%= x %>' });
  const app = await appWith(await embedded(cwd));
  for (const folder of ['views', 'public']) rmSync(join(cwd, folder), { recursive: true });
  assert.is(await textOf(app, '/page'), page.replace('<%= it.name %>', '&lt;Zoë&gt;'));
  assert.equal(new Uint8Array(await (await app.request('/报告 "1".bin')).arrayBuffer()), EVERY_BYTE);
  assert.is(await textOf(app, '/raw.eta'), '<%= x %>');
  assert.match(readFileSync(join(cwd, 'out/r.d.mts'), 'utf8'), 'EmbeddedResources');
});

test('dotfiles and links that leave their folder are not embedded', async () => {
  const cwd = folderWith({ 'public/.env': 'x', 'public/.well-known/a.txt': 'a', 'secret.txt': 'x' });
  symlinkSync('../secret.txt', join(cwd, 'public/link.txt'));
  assert.equal(Object.keys((await embedded(cwd)).files), ['public/.well-known/a.txt']);
});

test('only the named folders are embedded, by their paths from --root', async () => {
  const cwd = folderWith({ 'app/assets/a.txt': 'a', 'app/public/b.txt': 'b' });
  assert.equal(Object.keys((await embedded(cwd, 'assets', '--root', 'app')).files), ['assets/a.txt']);
});

test('its own output is written again, and any other file only with --force', async () => {
  const cwd = folderWith({ 'public/a.txt': 'a', 'resources.gen.d.ts': 'mine' });
  assertFails(await webmvcHere(['embed'], cwd), /resources\.gen\.d\.ts exists.*--force/);
  assert.not.ok(existsSync(join(cwd, 'resources.gen.js')));
  outputOf(await webmvcHere(['embed', '--force'], cwd));
  assert.match(outputOf(await webmvcHere(['embed'], cwd)), 'from public in resources.gen.js');
});

test('a broken template, a missing folder and a wrong --out are each named', async () => {
  const cwd = folderWith({ 'views/bad.eta': '<% if (true) { %>' });
  assertFails(await webmvcHere(['embed'], cwd), /views\/bad\.eta/);
  assertFails(await webmvcHere(['embed', 'static'], cwd), /There is no folder "static"/);
  assertFails(await webmvcHere(['embed', '..'], cwd), /is not below the root/);
  assertFails(await webmvcHere(['embed', '--out', 'r.ts'], cwd), /ends in \.js or \.mjs/);
  assertFails(await webmvcHere(['embed'], folderWith()), /has none of views, public, messages/);
});

test.run();
