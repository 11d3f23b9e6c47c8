import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';
import { pack, run } from './install.js';

const FIXTURE = join(PROJECT, 'tests/fixtures/plug-in');
const root = folderWith({ 'package.json': '{"type":"module"}' });
const modules = join(root, 'node_modules');
const library = join(root, 'library');

function compile(folder: string, file: string, options) {
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', skipLibCheck: true, ...options };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  run(folder, process.execPath, join(PROJECT, 'node_modules/typescript/bin/tsc'));
}

test('a library builds against the tarball, with declarations that name only what is exported', () => {
  mkdirSync(join(modules, 'hono-webmvc'), { recursive: true });
  run(root, 'tar', '-xzf', pack().tarball, '-C', join(modules, 'hono-webmvc'), '--strip-components=1');
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...peerDependencies, handlebars: '' }).map((name) => name.split('/')[0]);
  for (const name of new Set(names)) symlinkSync(join(PROJECT, 'node_modules', name), join(modules, name));
  cpSync(FIXTURE, library, { recursive: true });
  compile(library, 'index.ts', { declaration: true, outDir: 'dist' });
  assert.not.match(readFileSync(join(library, 'dist/index.d.ts'), 'utf8'), /dist\/types|\bany\b/);
});

test('an app uses its decorator, its arguments, its return type and its embedded Handlebars view', () => {
  symlinkSync(library, join(modules, 'webmvc-extras'));
  const user = join(root, 'user');
  cpSync(join(FIXTURE, 'user'), user, { recursive: true });
  run(user, process.execPath, join(modules, 'hono-webmvc/dist/webmvc.js'), 'embed', '--out', 'resources.gen.js');
  compile(user, 'app.ts', {});
  // From another folder, so that the template can only come from the embedded module.
  assert.equal(run(root, process.execPath, 'user/app.js').trim().split('\n'), [
    'members: list',
    '200 text/csv; charset=UTF-8 acme,20',
    '422 text/html; charset=UTF-8 <input value="&lt;"><p>Too short</p>',
  ]);
});

test.run();
