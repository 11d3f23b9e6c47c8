import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';

/** Gives a folder the project's packages, and a copy of this one: so its app is not made of the command's classes. */
export function addPackages(folder: string, without: string[] = []) {
  for (const name of ['dist', 'starter', 'package.json']) {
    cpSync(join(PROJECT, name), join(folder, 'node_modules/hono-webmvc', name), { recursive: true });
  }
  const names = readdirSync(join(PROJECT, 'node_modules')).filter((name) => name[0] !== '.' && !without.includes(name));
  for (const name of names) symlinkSync(join(PROJECT, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}

/** A user's project, whose app.ts is the shop. Its app.js is the same in one file, which loads far sooner. */
export function shopProject(files = {}, without: string[] = []) {
  const folder = folderWith({
    'package.json': '{"name":"shop","version":"3.1.4","type":"module"}',
    'app.ts': readFileSync(new URL('shop.ts', import.meta.url)),
    'views/home.eta': 'Home',
    'public/site.css': 'p{}',
    'assets/logo.svg': '<svg/>',
    ...files,
  });
  addPackages(folder, without);
  const options = { bundle: true, format: 'esm', platform: 'node', target: 'es2022', keepNames: true } as const;
  buildSync({ ...options, absWorkingDir: folder, entryPoints: ['app.ts'], outfile: 'app.js' });
  return folder;
}

export function outputOf({ status, stdout, stderr }) {
  assert.is(status, 0, stderr + stdout);
  return stdout;
}

export function assertFails({ status, stdout, stderr }, message: RegExp) {
  assert.match(stderr, message);
  assert.equal([status, stdout], [1, '']);
}
