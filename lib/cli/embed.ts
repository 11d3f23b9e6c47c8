import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, resolve, sep } from 'node:path';
import { DiskResources } from '../node/disk-resources.js';
import { isHiddenPath, isPrivatePath, type Resource, type ViteManifest } from '../resource/resources.js';
import { parseViteManifest } from '../resource/vite-manifest.js';
import { toError } from '../support/errors.js';
import { type Command, CommandError } from './command.js';
import { type Embedded, embeddedModule } from './embedded-module.js';

const MARK = '// Written by "webmvc embed". Do not edit.';
const USUAL_FOLDERS = ['views', 'public', 'messages'];

const DECLARATIONS = `${MARK}
declare const resources: import('hono-webmvc').EmbeddedResources;
export default resources;
`;

function locationOf(folder: string, root: string): string {
  if (!statSync(resolve(root, folder), { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(`There is no folder "${folder}" in ${root}.`);
  }
  const location = relative(root, resolve(root, folder)).replaceAll(sep, '/');
  if (location && !location.startsWith('..')) return location;
  throw new CommandError(`"${folder}" is not below the root, ${root}. Name the application's folder with --root.`);
}

/** By path from the root. Dotfiles, and links that leave their folder, are left out, as they would not be served. */
function filesBelow(locations: readonly string[], disk: DiskResources): Map<string, Resource> {
  const found = new Map<string, Resource>();
  for (const location of locations) {
    for (const path of disk.list(location)) {
      const resource = disk.find(location, path);
      if (resource && isPublishable(path, resource.path)) found.set(`${location}/${path}`, resource);
    }
  }
  return found;
}

function isPublishable(path: string, realPath: string): boolean {
  return !isHiddenPath(path) && !isHiddenPath(realPath) && (isPrivatePath(path) || !isPrivatePath(realPath));
}

/** Vite writes its manifest at the top of a build, of which only a folder within may be embedded. */
function viteManifestsAround(locations: readonly string[], disk: DiskResources): Map<string, ViteManifest> {
  const inside = locations.flatMap((location) => disk.list(location).map((path) => `${location}/${path}`));
  const beside = locations.flatMap((location) =>
    ['.vite/manifest.json', 'manifest.json'].map((name) => posix.join(location, '..', name)),
  );
  const found = new Map<string, ViteManifest>();
  for (const path of [...inside, ...beside].filter((path) => /manifest[^/]*\.json$/.test(path))) {
    const file = disk.find(posix.dirname(path), posix.basename(path));
    try {
      if (file) found.set(path, parseViteManifest(file, path));
    } catch {
      // Some other manifest, such as that of an installable site.
    }
  }
  return found;
}

function collect(folders: readonly string[], root: string): Embedded {
  const disk = new DiskResources(root, false);
  const locations = folders.map((folder) => locationOf(folder, root));
  return {
    files: filesBelow(locations, disk),
    themes: disk.themes(),
    viteManifests: viteManifestsAround(locations, disk),
  };
}

function moduleFor(folders: readonly string[], root: string): { code: string; count: number } {
  try {
    const embedded = collect(folders, root);
    return { code: `${MARK}\n${embeddedModule(embedded, console.error)}`, count: embedded.files.size };
  } catch (error) {
    throw new CommandError(toError(error).message);
  }
}

function checkWritable(file: string): void {
  if (!existsSync(file) || readFileSync(file, 'utf8').startsWith(MARK)) return;
  throw new CommandError(`${file} exists, and "webmvc embed" did not write it. Choose another --out, or add --force.`);
}

export const command: Command = {
  help: `Usage: webmvc embed [FOLDER...] [options]

Precompiles templates and embeds files in a module, whose default export is the "resources" option of createApp.
Without a folder, it takes those of ${USUAL_FOLDERS.join(', ')} that exist. The values in themes/ are always taken.

  --out FILE   the module to write, with its declarations beside it (default: resources.gen.js)
  --root DIR   the application's folder, which the folders are in (default: the working directory)
  --force      overwrite a file that this command did not write`,
  options: { out: { type: 'string' }, root: { type: 'string' }, force: { type: 'boolean' } },
  run(operands, flags) {
    const root = resolve(String(flags.root ?? '.'));
    const out = String(flags.out ?? 'resources.gen.js');
    if (!/\.m?js$/.test(out)) throw new CommandError(`--out is "${out}". Give it a name that ends in .js or .mjs.`);
    const folders = operands.length > 0 ? operands : USUAL_FOLDERS.filter((folder) => existsSync(join(root, folder)));
    if (folders.length === 0)
      throw new CommandError(`${root} has none of ${USUAL_FOLDERS.join(', ')}. Name the folders to embed.`);
    const { code, count } = moduleFor(folders, root);
    const outputs = new Map([
      [out, code],
      [out.replace(/\.(m?)js$/, '.d.$1ts'), DECLARATIONS],
    ]);
    if (!flags.force) for (const file of outputs.keys()) checkWritable(file);
    mkdirSync(dirname(out), { recursive: true });
    for (const [file, text] of outputs) writeFileSync(file, text);
    console.log(`Embedded ${count} files from ${folders.join(', ')} in ${out}`);
  },
};
