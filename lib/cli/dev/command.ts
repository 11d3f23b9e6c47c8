import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Command, CommandError, soleOperand } from '../command.js';
import { ownFolder, packageFolderOf } from '../manifest.js';
import { envFileFor, installedModule, requireFile } from '../project.js';
import { DEV_SETTINGS, type DevSettings } from './settings.js';

const READ_PER_REQUEST = ['views', 'public'];
const READ_AT_START = ['messages', 'themes'];

/** Where the app's root may be: the working directory, or any folder from the module's up to its package's. */
function possibleRoots(file: string): string[] {
  const roots = [dirname(resolve(file))];
  const top = packageFolderOf(file) ?? roots[0];
  while (roots[0] !== top) roots.unshift(dirname(roots[0] as string));
  return [...new Set([resolve(), ...roots])];
}

function sessionFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'webmvc-dev-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const command: Command = {
  help: `Usage: webmvc dev SERVER_MODULE [options]

Runs the module that serves your app, with the settings of development.env, and restarts it when its code changes.
Open pages reload after each edit, and sessions outlast the restarts. It needs tsx in your project.

  --watch DIR  also restart when a file in this folder changes; may be repeated`,
  options: { watch: { type: 'string', multiple: true } },
  async run(operands, flags) {
    const file = soleOperand(operands, 'SERVER_MODULE', 'dev');
    requireFile(file);
    if (process.env.NODE_ENV === 'production')
      throw new CommandError('NODE_ENV is production, and this command is for development. Build and start the app.');
    const tsx = installedModule('tsx/cli', file);
    if (!tsx) throw new CommandError('This command needs tsx in your project. Run "npm install --save-dev tsx".');

    const inRoots = (names: string[]) => possibleRoots(file).flatMap((root) => names.map((name) => join(root, name)));
    const settings: DevSettings = {
      framework: installedModule('hono-webmvc', file),
      pageFolders: inRoots(READ_PER_REQUEST),
      sessionFolder: sessionFolder(),
    };
    const envFile = envFileFor(file);
    const restartFolders = [...inRoots(READ_AT_START), ...((flags.watch ?? []) as string[])];
    const args = [
      ...restartFolders.map((folder) => `--include=${resolve(folder)}`),
      ...(envFile ? [`--include=${envFile}`, `--env-file=${envFile}`] : []),
      '--enable-source-maps',
      `--import=${pathToFileURL(join(ownFolder(), 'dist/dev-preload.js'))}`,
    ];
    // This process becomes `tsx watch`, so that no signal has to be passed on.
    process.env[DEV_SETTINGS] = JSON.stringify(settings);
    process.argv = [process.execPath, fileURLToPath(tsx), 'watch', ...args, resolve(file)];
    await import(tsx);
  },
};
