import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { join, posix } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IMPORTER_PACKAGES } from '../../scripts/importer-packages.mjs';
import { PROJECT } from '../support/files.js';

const read = (path: string) => readFileSync(join(PROJECT, path), 'utf8');

/** The folders in the first column of the architecture page's table, from the top. */
const LAYERS = [...read('docs/architecture.md').matchAll(/^\| (`[^|]+)\|/gm)].flatMap(
  ([, cell]) => cell.match(/lib\/\w+|initializers/g) ?? [],
);

const FILES = ['lib', 'initializers']
  .flatMap((top) =>
    readdirSync(join(PROJECT, top), { recursive: true }).map((path) => `${top}/${path.replaceAll('\\', '/')}`),
  )
  .filter((path) => path.endsWith('.ts'));

// Templates of generated code hold import lines too, so text between backticks is dropped, as comments are.
const TEXT =
  /\/\*.*?\*\/|\/\/[^\n]*|('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|(?<=[(=,:] ?)\/(?:\[[^\]\n]*\]|\\.|[^/\n])+\/|`(?:[^`\\]|\\.)*`/gs;
const STATEMENT = /^(?:import|export)( type)?(?: [\w$\s{},*]+ from)? '([^']+)';|\bimport\('([^']+)'\)/gm;

const IMPORTS = FILES.flatMap((file) =>
  [...read(file).replace(TEXT, '$1').matchAll(STATEMENT)].map(([, , fixed, lazy]) => {
    const specifier = fixed ?? lazy;
    const isLocal = specifier.startsWith('.');
    const target = isLocal ? posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts') : specifier;
    return { file, target, isLocal };
  }),
);

const layerOf = (path: string) => LAYERS.findIndex((folder) => path.startsWith(`${folder}/`));

const isAddOn = (file: string) => /^lib\/(security|transaction|remoting)\//.test(file);

function assertOnly(isSubject, isAllowed) {
  const subjects = IMPORTS.filter(isSubject);
  assert.ok(subjects.length > 0, 'no import of this kind was found');
  assert.equal(
    subjects.filter((found) => !isAllowed(found)).map(({ file, target }) => `${file} imports ${target}`),
    [],
  );
}

test('every source file is in a layer of the architecture page, with the initializers last', () => {
  assert.equal(
    FILES.filter((file) => layerOf(file) < 0),
    [],
  );
  assert.is(LAYERS.at(-1), 'initializers');
});

test('a folder imports only from itself and the folders above it, so lib never imports the initializers', () => {
  assertOnly(
    ({ isLocal }) => isLocal,
    ({ file, target }) => FILES.includes(target) && layerOf(target) <= layerOf(file),
  );
});

test("only lib/node, lib/check, lib/vite, lib/importer and lib/cli import Node's modules, or those folders", () => {
  const isNode = ({ target }) =>
    /^(node:|@hono\/node-server|lib\/(node|check|vite|importer|cli)\/)/.test(target) || builtinModules.includes(target);
  assertOnly(
    isNode,
    ({ file, target }) =>
      /^lib\/(node|check|vite|importer|cli)\//.test(file) ||
      (isAddOn(file) && /^node:(async_hooks|crypto)$/.test(target)),
  );
});

test('an add-on reaches the core as users do, by the name of the package', () => {
  assertOnly(
    ({ file, isLocal }) => isAddOn(file) && isLocal,
    ({ file, target }) => target.split('/')[1] === file.split('/')[1],
  );
  assertOnly(
    ({ target }) => /^hono-webmvc\b/.test(target),
    ({ file }) => isAddOn(file),
  );
});

test('only createApp imports the platform', () => {
  assertOnly(
    ({ target }) => target === '#platform',
    ({ file }) => file === 'initializers/create-app.ts',
  );
});

test('zod is imported only as zod/v4/core, and for its locales', () => {
  assertOnly(
    ({ target }) => /^zod\b/.test(target),
    ({ target }) => target === 'zod/v4/core' || target === 'zod/v4/locales',
  );
});

test('every package that is imported is a declared dependency, or is bundled for the importer', () => {
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  assertOnly(
    ({ target, isLocal }) => !isLocal && !/^(node:|#|hono-webmvc\b)/.test(target),
    ({ file, target, isLoaded }) =>
      declared.some((name) => `${target}/`.startsWith(`${name}/`)) ||
      (file.startsWith('lib/importer/') && IMPORTER_PACKAGES.includes(target)) ||
      (file.startsWith('lib/vite/') && target === 'esbuild' && !isLoaded),
  );
});

test('no files import each other, not even for types', () => {
  const cleared = new Set();
  const visit = (file: string, trail: string[]) => {
    assert.not(trail.includes(file), [...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (cleared.has(file)) return;
    for (const found of IMPORTS) if (found.file === file && found.isLocal) visit(found.target, [...trail, file]);
    cleared.add(file);
  };
  for (const file of FILES) visit(file, []);
  assert.is(cleared.size, FILES.length);
});

test('at most 60 members are marked as internal', () => {
  const marks = FILES.flatMap((file) => read(file).match(/@internal/g) ?? []).length;
  assert.ok(marks > 0 && marks <= 60, `there are ${marks}`);
});

test('no file adds to the declarations of another', () => {
  assert.equal(
    FILES.filter((file) => /^declare module '\./m.test(read(file))),
    [],
  );
});

test.run();
