import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join, posix } from 'node:path';
import { buildSync } from 'esbuild';
import { publint } from 'publint';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertBuildsAndServes, assertCompilesStrictly, installedProject, pack, run } from '../package/install.js';
import { folderWith, PROJECT } from '../support/files.js';

const { tarball, paths } = pack();
/** The entries and their chunks. The build writes no-ws.js itself, so that one has no source. */
const bundles = paths.filter((name) => /^dist\/(?:chunks\/)?[^/]+\.js$/.test(name) && name !== 'dist/no-ws.js');
const project = installedProject();
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

test('the tarball holds the code, its declarations, their maps and sources, the starter, the README and the licence, and nothing else', () => {
  const others = paths
    .filter((path) => !/^dist\/(?:(?:chunks\/|cli\/)?[^/]+\.js|types\/.+\.d\.ts)(?:\.map)?$/.test(path))
    .filter((path) => !/^(?:lib|initializers)\/.+\.ts$/.test(path))
    .filter((path) => !/^dist\/cli\/(?:runtime\/[\w-]+\.ts|[\w-]+\.wasm)$/.test(path))
    .filter((path) => !/^starter\/(?!resources\.gen)/.test(path));
  assert.equal(others.sort(), ['LICENSE', 'README.md', 'dist/cli/LICENSES.txt', 'package.json']);
});

test('the tarball has no declarations of the command, which nobody can import', () => {
  assert.is(paths.filter((path) => path.startsWith('dist/types/lib/cli/')).length, 0);
});

test('each declaration file and each entry has a map, and all that a map names is in the tarball', () => {
  for (const path of [...bundles, ...paths.filter((name) => name.endsWith('.d.ts'))])
    assert.ok(paths.includes(`${path}.map`), path);
  for (const path of paths.filter((name) => name.endsWith('.map'))) {
    const { sources } = JSON.parse(read(project, 'node_modules/hono-webmvc', path));
    for (const source of sources) assert.ok(paths.includes(posix.join(posix.dirname(path), source)), source);
  }
});

test('a stack trace leads to the line and the column of the installed TypeScript', () => {
  const script = `import { createApp } from 'hono-webmvc';
    try { createApp([], { contextPath: 'no slash' }) } catch (error) { console.log(error.stack) }`;
  const stack = run(project, process.execPath, '--enable-source-maps', '--input-type=module', '--eval', script);
  const [, file, line, column] = /at createApp \((.+):(\d+):(\d+)\)/.exec(stack);
  assert.match(file, 'node_modules/hono-webmvc/initializers/create-app.ts');
  assert.match(
    read(file)
      .split('\n')
      [line - 1].slice(column - 1),
    /^toContextPath\(/,
  );
});

test('the maps still hold on the lines where the build restores the name of a class', () => {
  let checked = 0;
  for (const path of bundles) {
    const file = join(project, 'node_modules/hono-webmvc', path);
    const map = new SourceMap(JSON.parse(read(`${file}.map`)));
    for (const [line, text] of read(file).split('\n').entries()) {
      const found = /new {2}[A-Z]\w+\((?=this\b|[a-z]\w*[,)])/.exec(text);
      if (!found) continue;
      const column = found.index + found[0].length;
      const { generatedColumn, originalSource, originalLine, originalColumn } = map.findEntry(line, column);
      const source = read(file, '..', originalSource).split('\n')[originalLine];
      assert.equal([generatedColumn, source[originalColumn]], [column, text[column]], text);
      checked++;
    }
  }
  assert.ok(checked > 0);
});

test('publint finds nothing to say', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  assert.equal(messages, []);
});

test('the installed command makes the same project, and reads its TypeScript app', () => {
  const other = folderWith();
  const command = join(project, 'node_modules/.bin/webmvc');
  run(project, command, 'new', other);
  assert.ok(existsSync(join(other, '.gitignore')));
  assert.is(read(other, 'views/home.eta'), read(project, 'views/home.eta'));
  assert.match(run(project, command, 'routes', 'src/app.ts'), /POST +\/ +GreetingController\.submit/);
});

test("a new project compiles under strict tsc, the package's declarations included", () => {
  assertCompilesStrictly(project);
});

test('a new project passes its own tests', () => {
  assert.match(run(project, 'npm', 'test'), /pass 3\b/);
});

test('a new project builds, starts and serves its pages', () => assertBuildsAndServes(project));

test("an app's install has none of the importer's packages, and the command imports a project all the same", () => {
  const installed = Object.keys(JSON.parse(read(project, 'package-lock.json')).packages);
  assert.ok(installed.includes('node_modules/devalue'));
  assert.equal(
    installed.filter((path) => /xml|strnum|tree-sitter/.test(path)),
    [],
  );
  const out = join(folderWith(), 'shop');
  run(project, 'npx', '--no', 'webmvc', 'import', join(PROJECT, 'tests/fixtures/import/shop'), '--out', out);
  assert.match(read(out, 'controllers/cart-controller.ts'), 'class CartController');
  assert.match(read(out, 'pages/resolver.ts'), 'class PageResolver');
});

test("the importer's packages come with their licences, and are in no app's bundle", () => {
  const notices = read(project, 'node_modules/hono-webmvc/dist/cli/LICENSES.txt');
  for (const name of ['fast-xml-parser', 'strnum', 'web-tree-sitter', 'tree-sitter-java'])
    assert.match(notices, read(PROJECT, 'node_modules', name, 'LICENSE').trim());
  const hasParser = (entry: string, platform: 'node' | 'browser') => {
    const options = { bundle: true, write: false, metafile: true, format: 'esm', target: 'es2022', platform } as const;
    const { metafile } = buildSync({ ...options, absWorkingDir: project, entryPoints: [entry] });
    return Object.keys(metafile.inputs).some((path) => /fast-xml-parser|tree-sitter/.test(path));
  };
  assert.ok(hasParser('node_modules/hono-webmvc/dist/webmvc.js', 'node'));
  assert.not.ok(hasParser('src/server.ts', 'node'));
  assert.not.ok(hasParser('src/app.ts', 'browser'));
});

test.run();
