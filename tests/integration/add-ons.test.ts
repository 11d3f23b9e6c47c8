import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';
import { bundleForWorkerd } from '../support/workerd.js';

const ADD_ONS = ['security', 'transaction', 'remoting'];

// Within the project the compiler reads the core's sources, where it would accept a member that is marked as internal.
test('the add-ons compile against the declarations that users get', () => {
  const paths = {
    'hono-webmvc': [join(PROJECT, 'dist/types/initializers/index.d.ts')],
    'hono-webmvc/*': [join(PROJECT, 'dist/types/lib/*/index.d.ts')],
  };
  const config = {
    extends: join(PROJECT, 'tsconfig.json'),
    include: ADD_ONS,
    compilerOptions: { rootDir: '.', paths },
  };
  const cwd = folderWith({ 'package.json': '{"type":"module"}', 'tsconfig.json': JSON.stringify(config) });
  for (const name of ADD_ONS) cpSync(join(PROJECT, 'lib', name), join(cwd, name), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(cwd, 'node_modules'));
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd, encoding: 'utf8' });
  assert.equal([stdout, status], ['', 0]);
});

test('a bundle has only the parts of security that its app uses', async () => {
  const bundleOf = (contents: string) =>
    bundleForWorkerd('', { entryPoints: undefined, stdin: { contents, resolveDir: PROJECT }, external: ['node:*'] });
  assert.not.match(await bundleOf("export { createApp } from 'hono-webmvc'"), /scrypt|webmvc\.login|a PathMatcher/);
  const hashing = await bundleOf("export { ScryptPasswordEncoder } from 'hono-webmvc/security'");
  assert.match(hashing, '$scrypt$');
  assert.not.match(hashing, /webmvc\.login|@Secured|LINDEX/);
});

test.run();
