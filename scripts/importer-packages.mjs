// Ships the packages that only `webmvc import` needs inside dist, so that installing an app brings none of them.

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

export const IMPORTER_PACKAGES = ['fast-xml-parser', 'web-tree-sitter'];

/** What the importer reads from beside its bundle. */
const WASM_FILES = [
  'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  'node_modules/tree-sitter-java/tree-sitter-java.wasm',
];

/** A package with no licence file is named with the licence and the author that its package.json gives. */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const text = file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : `By ${author?.name ?? author}.`;
  return `${name} ${version} (${license})\n\n${text}\n`;
}

async function writePackages(outdir) {
  mkdirSync(outdir, { recursive: true });
  const { metafile } = await build({
    entryPoints: Object.fromEntries(IMPORTER_PACKAGES.map((name) => [name, name])),
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    logLevel: 'warning',
  });
  for (const file of WASM_FILES) cpSync(file, `${outdir}/${basename(file)}`);
  cpSync('lib/importer/runtime', `${outdir}/runtime`, { recursive: true });
  const folders = [...Object.keys(metafile.inputs), ...WASM_FILES].map(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)[0],
  );
  const notices = [...new Set(folders)].sort().map(noticeOf);
  writeFileSync(`${outdir}/LICENSES.txt`, notices.join(`\n${'-'.repeat(80)}\n\n`));
}

/** An esbuild plugin for the command's bundle. It puts the packages beside the chunks, which are in `chunkFolder`. */
export function importerPackages(chunkFolder) {
  return {
    name: "the importer's packages",
    setup(bundler) {
      const filter = new RegExp(`^(?:${IMPORTER_PACKAGES.join('|')})$`);
      bundler.onResolve({ filter }, ({ path }) => ({ path: `./${path}.js`, external: true }));
      bundler.onEnd(() => writePackages(chunkFolder));
    },
  };
}
