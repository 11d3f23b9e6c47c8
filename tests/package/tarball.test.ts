import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { publint } from 'publint';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';
import {
  assertBuildsAndServes,
  assertCompilesStrictly,
  freshCheckout,
  installedProject,
  run,
  withScript,
} from './install.js';

const checkout = freshCheckout();
symlinkSync(join(PROJECT, 'node_modules'), join(checkout, 'node_modules'));
const packed = JSON.parse(run(checkout, 'npm', 'pack', '--json'));
const [{ filename, files }] = Object.values(packed);
const tarball = join(checkout, filename);
const project = installedProject(tarball);
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

test('the tarball holds the code, its declarations, their maps and sources, the README and the licence, and nothing else', () => {
  const others = files
    .map(({ path }) => path)
    .filter((path) => !/^dist\/(?:(?:chunks\/|cli\/)?[^/]+\.js|types\/.+\.d\.ts)(?:\.map)?$/.test(path))
    .filter((path) => !/^(?:lib|initializers)\/.+\.ts$/.test(path));
  assert.equal(others.sort(), ['LICENSE', 'README.md', 'dist/cli/LICENSES.txt', 'package.json']);
});

test('the tarball has no declarations of the command, which nobody can import', () => {
  assert.is(files.filter(({ path }) => path.startsWith('dist/types/lib/cli/')).length, 0);
});

test('publint finds nothing to say', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  assert.equal(messages, []);
});

test('the installed command makes the same project, and reads its TypeScript app', () => {
  const other = folderWith();
  run(project, 'npx', '--no', 'webmvc', 'new', other);
  assert.is(read(other, 'views/home.eta'), read(project, 'views/home.eta'));
  assert.match(run(project, 'npx', '--no', 'webmvc', 'routes', 'src/app.ts'), /POST +\/ +GreetingController\.submit/);
});

test("a new project compiles under strict tsc, the package's declarations included", () => {
  assertCompilesStrictly(project);
});

test('a new project passes its own tests', () => {
  assert.match(run(project, 'npm', 'test'), /pass 2\b/);
});

test('a new project builds, starts and serves its pages', () => assertBuildsAndServes(project));

test("an app's install has none of the importer's packages, and the command imports a project all the same", () => {
  const installed = Object.keys(JSON.parse(read(project, 'package-lock.json')).packages);
  assert.ok(installed.includes('node_modules/eta'));
  assert.equal(
    installed.filter((path) => /xml|strnum|tree-sitter/.test(path)),
    [],
  );
  const out = join(folderWith(), 'shop');
  run(project, 'npx', '--no', 'webmvc', 'import', join(PROJECT, 'tests/fixtures/import/shop'), '--out', out);
  assert.match(read(out, 'app.ts'), 'class AppInitializer');
});

test("the importer's packages come with their licences, and are in no app's bundle", () => {
  const notices = read(project, 'node_modules/hono-webmvc/dist/cli/LICENSES.txt');
  for (const name of ['fast-xml-parser', 'strnum'])
    assert.match(notices, read(PROJECT, 'node_modules', name, 'LICENSE').trim());
  const hasParser = (entry: string, platform: 'node' | 'browser') => {
    const options = { bundle: true, write: false, metafile: true, format: 'esm', target: 'es2022', platform } as const;
    const { metafile } = buildSync({ ...options, absWorkingDir: project, entryPoints: [entry] });
    return Object.keys(metafile.inputs).some((path) => path.endsWith('fast-xml-parser.js'));
  };
  assert.ok(hasParser('node_modules/hono-webmvc/dist/webmvc.js', 'node'));
  assert.not.ok(hasParser('src/server.ts', 'node'));
  assert.not.ok(hasParser('src/app.ts', 'browser'));
});

test('in development, a change to a view or to the source shows without a restart by hand', () =>
  withScript(project, 'dev', async (url) => {
    const edit = (path: string, from: string, to: string) =>
      writeFileSync(join(project, path), read(project, path).replace(from, to));
    const page = async () => (await fetch(`${url()}/greeting?name=you`)).text();
    assert.match(await page(), 'Hello, you!');
    edit('views/greeting.eta', 'Back', 'Return');
    await eventually(async () => (await page()).includes('Return'));
    edit('src/greeter.ts', 'Hello', 'Welcome');
    await eventually(async () => (await page()).includes('Welcome, you!'), 'the reload', 120_000);
  }));

test.run();
