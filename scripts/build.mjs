// Bundles the package into a few files, because Node takes far longer to load a hundred small ones.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const entryPoints = {
  index: 'initializers/index.ts',
  node: 'lib/node/index.ts',
  testing: 'lib/testing/index.ts',
  openapi: 'lib/openapi/index.ts',
  webmvc: 'lib/cli/main.ts',
  'platform-node': 'lib/node/platform.ts',
  'platform-edge': 'lib/resource/edge-platform.ts',
};

for (const [name, file] of Object.entries(entryPoints)) if (!existsSync(file)) delete entryPoints[name];

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  external: ['#platform'],
  logLevel: 'warning',
});
if (existsSync('dist/webmvc.js')) chmodSync('dist/webmvc.js', 0o755);

// Quiet on standard output, which `npm pack` keeps for the name of its tarball.
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
node('node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json');
for (const sample of ['samples/hello', 'samples/edge'].filter(existsSync))
  node('dist/webmvc.js', 'embed', '--root', sample, '--out', `${sample}/resources.gen.js`);
