// Bundles the package into a few files, because Node takes far longer to load a hundred small ones.
// Usage: node scripts/build.mjs [--quick]
//   --quick  leaves the declarations as they are, which only the tests that run the compiler read
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { importerPackages } from './importer-packages.mjs';

const entryPoints = {
  index: 'initializers/index.ts',
  node: 'lib/node/index.ts',
  testing: 'lib/testing/index.ts',
  openapi: 'lib/openapi/index.ts',
  transaction: 'lib/transaction/index.ts',
  security: 'lib/security/index.ts',
  remoting: 'lib/remoting/index.ts',
  languages: 'lib/languages/index.ts',
  jsx: 'lib/jsx/index.ts',
  extras: 'lib/extras/index.ts',
  'platform-node': 'lib/node/platform.ts',
  'platform-edge': 'lib/resource/edge-platform.ts',
};

/**
 * esbuild calls a class that names itself `_Name`, which would show in messages and stack traces. A space takes the
 * place of the underscore, so that every column stays where the source map has it.
 */
function withOwnClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return renamed.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), ` ${name}`), code);
}

/** The client, as `remote` serves it to pages. */
async function clientScript() {
  const options = { bundle: true, minify: true, write: false, format: 'iife', globalName: 'client', target: 'es2022' };
  const { outputFiles } = await build({ ...options, entryPoints: ['lib/client/index.ts'] });
  return outputFiles[0].text;
}

const librariesApart = {
  name: 'libraries apart',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/support\/libraries\.js$/ }, () => ({ path: '#libraries', external: true })),
};

const OPTIONS = {
  outdir: 'dist',
  write: false,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  external: ['#platform', '#ws'],
  define: { CLIENT_SCRIPT: JSON.stringify(await clientScript()) },
  sourcemap: true,
  // The package has the sources themselves, since the declaration maps lead there too.
  sourcesContent: false,
  logLevel: 'warning',
};

async function bundle(chunkFolder, { entryPoints, plugins = [] }) {
  const { outputFiles } = await build({
    ...OPTIONS,
    chunkNames: `${chunkFolder}/[name]-[hash]`,
    entryPoints,
    plugins: [librariesApart, ...plugins],
  });
  mkdirSync(`dist/${chunkFolder}`, { recursive: true });
  for (const { path, text } of outputFiles) writeFileSync(path, path.endsWith('.js') ? withOwnClassNames(text) : text);
}

/** esbuild makes a chunk for each set of entries that share a module. If all import all such modules, that is one. */
async function oneSharedChunk() {
  const { metafile } = await build({
    ...OPTIONS,
    entryPoints,
    plugins: [librariesApart],
    metafile: true,
    sourcemap: false,
  });
  const chunks = Object.values(metafile.outputs).filter(({ entryPoint }) => !entryPoint);
  const imports = chunks.flatMap(({ inputs }) => Object.keys(inputs)).map((path) => `import './${path}';`);
  return {
    name: 'one shared chunk',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ kind, path }) =>
        kind === 'entry-point' ? { path, namespace: 'entry' } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
        contents: [...imports, `export * from './${path}';`].join('\n'),
        resolveDir: '.',
      }));
    },
  };
}

const isQuick = process.argv.includes('--quick');
mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) if (!isQuick || name !== 'types') rmSync(`dist/${name}`, { recursive: true });

await bundle('chunks', { entryPoints, plugins: [await oneSharedChunk()] });
// Apart, or every app would load the modules that only the command line shares with one of the entries.
await bundle('cli', {
  entryPoints: { webmvc: 'lib/cli/main.ts', 'dev-preload': 'lib/cli/dev/preload.ts' },
  plugins: [importerPackages('dist/cli')],
});
// Apart too, since a Vite configuration needs nothing of the framework.
await bundle('chunks', { entryPoints: { vite: 'lib/vite/index.ts' } });
// And the client, which must bring no server code into a page.
await bundle('chunks', { entryPoints: { client: 'lib/client/index.ts' } });
chmodSync('dist/webmvc.js', 0o755);
await bundle('chunks', { entryPoints: { libraries: 'lib/support/libraries.ts', 'no-ws': 'lib/websocket/no-ws.ts' } });

// Quiet on standard output, which `npm pack` keeps for the name of its tarball.
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
if (!isQuick) node('node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json');
for (const sample of ['samples/hello', 'samples/edge', 'starter'])
  node('dist/webmvc.js', 'embed', '--root', sample, '--out', `${sample}/resources.gen.js`);
