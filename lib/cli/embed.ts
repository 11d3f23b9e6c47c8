import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { DiskResources, readTemplate } from '../node/disk-resources.js';
import { EMBEDDED_FORMAT, type EmbeddedFile } from '../resource/embedded.js';
import { isHiddenPath, isPrivatePath, type Resource } from '../resource/resources.js';
import { compileTemplate, translateTemplate } from '../resource/template-compiler.js';
import { toError } from '../support/errors.js';
import { type Command, CommandError } from './command.js';

const MARK = '// Written by "webmvc embed". Do not edit.';
const USUAL_FOLDERS = ['views', 'public', 'messages'];

const DECLARATIONS = `${MARK}
declare const resources: import('hono-webmvc').EmbeddedResources;
export default resources;
`;

function isTemplate(path: string): boolean {
  return path.startsWith('views/') || (path.endsWith('.eta') && !path.startsWith('public/'));
}

function locationOf(folder: string, root: string): string {
  if (!statSync(resolve(root, folder), { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(`There is no folder "${folder}" in ${root}.`);
  }
  const location = relative(root, resolve(root, folder)).replaceAll(sep, '/');
  if (location && !location.startsWith('..')) return location;
  throw new CommandError(`"${folder}" is not below the root, ${root}. Name the application's folder with --root.`);
}

/** By path from the root. Dotfiles, and links that leave their folder, are left out, as they would not be served. */
function collect(folders: readonly string[], root: string): Map<string, Resource> {
  const disk = new DiskResources(root, false);
  const found = new Map<string, Resource>();
  for (const location of folders.map((folder) => locationOf(folder, root))) {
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

function templateCode(path: string, resource: Resource): string {
  try {
    const source = readTemplate(resource, path);
    compileTemplate(source, path, false);
    return `function (it, options) {${translateTemplate(source, false)}}`;
  } catch (error) {
    throw new CommandError(toError(error).message);
  }
}

function fileCode(resource: Resource): string {
  const bytes = Buffer.from(resource.bytes());
  const etag = `"${createHash('sha256').update(bytes).digest('base64url').slice(0, 22)}"`;
  const file: EmbeddedFile = {
    size: bytes.length,
    lastModified: Math.floor(resource.lastModified),
    etag,
    base64: bytes.toString('base64'),
  };
  return JSON.stringify(file);
}

function moduleCode(resources: ReadonlyMap<string, Resource>): string {
  const table = (wantsTemplates: boolean) =>
    [...resources]
      .filter(([path]) => isTemplate(path) === wantsTemplates)
      .map(
        ([path, resource]) =>
          `    ${JSON.stringify(path)}: ${wantsTemplates ? templateCode(path, resource) : fileCode(resource)},\n`,
      )
      .join('');
  const hasMessages = [...resources.keys()].some((path) => path.startsWith('messages/'));
  return [
    MARK,
    ...(hasMessages ? ["import { ResourceBundleMessageSource } from 'hono-webmvc';"] : []),
    'export default {',
    `  version: ${EMBEDDED_FORMAT},`,
    ...(hasMessages ? ['  messageSource: ResourceBundleMessageSource,'] : []),
    `  files: {\n${table(false)}  },`,
    `  templates: {\n${table(true)}  },`,
    '};\n',
  ].join('\n');
}

function checkWritable(file: string): void {
  if (!existsSync(file) || readFileSync(file, 'utf8').startsWith(MARK)) return;
  throw new CommandError(`${file} exists, and "webmvc embed" did not write it. Choose another --out, or add --force.`);
}

export const command: Command = {
  help: `Usage: webmvc embed [FOLDER...] [options]

Precompiles templates and embeds files in a module, whose default export is the "resources" option of createApp.
Without a folder, it takes those of ${USUAL_FOLDERS.join(', ')} that exist.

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
    const resources = collect(folders, root);
    const outputs = new Map([
      [out, moduleCode(resources)],
      [out.replace(/\.(m?)js$/, '.d.$1ts'), DECLARATIONS],
    ]);
    if (!flags.force) for (const file of outputs.keys()) checkWritable(file);
    mkdirSync(dirname(out), { recursive: true });
    for (const [file, text] of outputs) writeFileSync(file, text);
    console.log(`Embedded ${resources.size} files from ${folders.join(', ')} in ${out}`);
  },
};
