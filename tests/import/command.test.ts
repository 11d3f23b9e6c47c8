import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { beans, dispatcher, filesIn, SPRING_XML, WEB_XML, webApp } from './support.js';

const site = (files = {}) => folderWith({ [WEB_XML]: webApp(), 'page.html': 'page', ...files });
const runIn = (cwd: string, ...flags: string[]) => webmvc(['import', WEB_XML, '--out', 'out', ...flags], cwd);

test('--help describes the command, and wrong arguments fail with the cause', () => {
  assert.match(webmvc(['import', '--help']).stdout, '--out DIR');
  const cwd = folderWith({ 'empty/notes.txt': '' });
  const failures = [
    [['--out', 'out'], 'WEB_XML is missing'],
    [['web.xml'], 'with --out'],
    [['web.xml', '--out', 'out'], 'There is no file web.xml'],
    [['empty', '--out', 'out'], 'The folder empty holds no web.xml'],
  ];
  for (const [args, message] of failures) {
    const { status, stderr } = webmvc(['import', ...args], cwd);
    assert.match(stderr, message);
    assert.is(status, 1);
  }
});

test('a file that exists stops all writing, unless --force is given, which leaves other files alone', () => {
  const cwd = site({ 'out/app.ts': 'mine', 'out/notes.txt': 'mine' });
  const refused = runIn(cwd);
  assert.match(refused.stderr, /app\.ts exists.*--force/);
  assert.is(refused.status, 1);
  assert.equal(filesIn(join(cwd, 'out')), { 'app.ts': 'mine', 'notes.txt': 'mine' });

  assert.is(runIn(cwd, '--force').status, 0);
  const files = filesIn(join(cwd, 'out'));
  assert.match(files['app.ts'], 'export default createApp');
  assert.is(files['notes.txt'], 'mine');
});

test('a second import gives the same files, though the output is inside the web root', () => {
  const cwd = site();
  runIn(cwd);
  const first = filesIn(join(cwd, 'out'));
  assert.is(runIn(cwd, '--force').status, 0);
  assert.equal(filesIn(join(cwd, 'out')), first);
});

test('neither an earlier output nor the installed tool is taken for static files, and the web root is no --out', () => {
  const cwd = site({ 'node_modules/hono-webmvc/index.js': '' });
  webmvc(['import', WEB_XML, '--out', 'earlier'], cwd);
  runIn(cwd);
  assert.equal(readdirSync(join(cwd, 'out/public')), ['page.html']);
  assert.match(webmvc(['import', WEB_XML, '--out', '.'], cwd).stderr, '--out is the web root');
});

test('a failure half way through the writing puts back what was there', () => {
  const clashing = beans(
    '<mvc:view-controller path="/a" view-name="a"/><mvc:view-controller path="/b" view-name="a.eta/b"/>',
  );
  const cwd = site({ [WEB_XML]: webApp(dispatcher()), [SPRING_XML]: clashing, 'out/app.ts': 'mine' });
  const { status, stderr } = runIn(cwd, '--force');
  assert.match(stderr, 'Nothing was written');
  assert.is(status, 1);
  assert.equal(readdirSync(join(cwd, 'out')), ['app.ts']);
  assert.equal(filesIn(join(cwd, 'out')), { 'app.ts': 'mine' });
});

test('--force replaces a link, and does not write through it', () => {
  const cwd = site();
  const elsewhere = folderWith({ 'kept.ts': 'mine' });
  mkdirSync(join(cwd, 'out'));
  symlinkSync(join(elsewhere, 'kept.ts'), join(cwd, 'out/app.ts'));
  assert.is(runIn(cwd, '--force').status, 0);
  assert.equal(filesIn(elsewhere), { 'kept.ts': 'mine' });
});

test('a link is copied only if it leads to a file that is public itself', () => {
  const cwd = site({ 'page.jsp': 'source' });
  const links = {
    'same.html': 'page.html',
    'outside.txt': join(folderWith({ x: '' }), 'x'),
    'private.txt': WEB_XML,
    'source.txt': 'page.jsp',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
  runIn(cwd);
  assert.equal(readdirSync(join(cwd, 'out/public')).sort(), ['page.html', 'same.html']);
});

test('nothing around a web.xml is taken for public unless it is in a WEB-INF folder', () => {
  const cwd = folderWith({ 'conf/web.xml': webApp(), 'conf/keys.txt': '', 'notes.txt': '' });
  assert.is(webmvc(['import', 'conf/web.xml', '--out', 'out'], cwd).status, 0);
  assert.not.ok(existsSync(join(cwd, 'out/public')));
});

test('the output gets a package.json and a tsconfig.json only where it is in no package', () => {
  const [alone, within] = [site(), site()];
  writeFileSync(join(within, 'package.json'), '{}');
  for (const cwd of [alone, within]) runIn(cwd);
  assert.is(JSON.parse(filesIn(join(alone, 'out'))['package.json']).type, 'module');
  assert.equal(
    readdirSync(join(within, 'out')).filter((name) => name.endsWith('.json')),
    [],
  );
});

test.run();
