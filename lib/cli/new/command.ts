import { existsSync, lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { type Command, CommandError, soleOperand } from '../command.js';
import { projectFiles } from './project-files.js';

const MAX_WORKER_NAME = 63;

function nameFor(folder: string): string {
  const words = basename(resolve(folder))
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join('-').slice(0, MAX_WORKER_NAME).replace(/-$/, '') ?? 'app';
}

/** A path is given from the working directory, and npm reads it from the project's. */
function sourceFor(given: string, folder: string): string {
  if (existsSync(given)) return `file:${relative(folder, given).replaceAll(sep, '/')}`;
  if (!/^[a-z+]{2,}:|^git@/.test(given)) {
    throw new CommandError(`--from is "${given}", and there is no such file. Give a tarball, or a git URL.`);
  }
  return given;
}

/** Checks every path before any is written, so that a refusal leaves nothing half made. */
function checkWritable(folder: string, paths: readonly string[], mayOverwrite: boolean): void {
  for (const path of [folder, ...paths.map((file) => dirname(join(folder, file)))]) {
    if (existsSync(path) && !statSync(path).isDirectory())
      throw new CommandError(`${path} is a file, and not a folder.`);
  }
  const taken = paths.filter((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
  if (taken.length === 0 || mayOverwrite) return;
  throw new CommandError(`${folder} already has ${taken.join(', ')}. Choose another folder, or add --force.`);
}

export const command: Command = {
  help: `Usage: webmvc new DIR [options]

Makes a small project with a page, a form and a test, and scripts to develop, test, build and start it.

  --edge         add a Worker and its wrangler configuration
  --from SOURCE  the tarball or git URL that the project installs hono-webmvc from (default: the npm registry)
  --force        overwrite files that DIR already has`,
  options: { edge: { type: 'boolean' }, from: { type: 'string' }, force: { type: 'boolean' } },
  run(operands, flags) {
    const folder = soleOperand(operands, 'DIR', 'new');
    const source = flags.from === undefined ? undefined : sourceFor(String(flags.from), folder);
    const files = projectFiles({ name: nameFor(folder), isEdge: flags.edge === true, source });
    checkWritable(folder, Object.keys(files), flags.force === true);
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    console.log(`Made a project in ${resolve(folder)}. In that folder, run:\n\n  npm install\n  npm run dev`);
  },
};
