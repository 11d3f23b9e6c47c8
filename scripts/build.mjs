// Bundles the package into a few files, because Node takes far longer to load a hundred small ones.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const entryPoints = {
  index: 'initializers/index.ts',
  node: 'lib/node/index.ts',
  testing: 'lib/testing/index.ts',
  openapi: 'lib/openapi/index.ts',
  'platform-node': 'lib/node/platform.ts',
  'platform-edge': 'lib/resource/edge-platform.ts',
};

/** esbuild calls a class that names itself `_Name`, which would show in messages and stack traces. */
function withOwnClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return renamed.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), code);
}

async function bundle(entries, chunkFolder) {
  const { outputFiles } = await build({
    entryPoints: entries,
    outdir: 'dist',
    chunkNames: `${chunkFolder}/[name]-[hash]`,
    write: false,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    packages: 'external',
    external: ['#platform'],
    logLevel: 'warning',
  });
  mkdirSync(`dist/${chunkFolder}`, { recursive: true });
  for (const { path, text } of outputFiles) writeFileSync(path, withOwnClassNames(text));
}

rmSync('dist', { recursive: true, force: true });
await bundle(entryPoints, 'chunks');
// Apart, or each module that a subcommand shares with the library would be one more file for every app to load.
await bundle({ webmvc: 'lib/cli/main.ts' }, 'cli');
chmodSync('dist/webmvc.js', 0o755);

// Quiet on standard output, which `npm pack` keeps for the name of its tarball.
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
node('node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json');
for (const sample of ['samples/hello', 'samples/edge'])
  node('dist/webmvc.js', 'embed', '--root', sample, '--out', `${sample}/resources.gen.js`);
