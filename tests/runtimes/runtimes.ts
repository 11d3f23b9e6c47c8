import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';

const HERE = join(PROJECT, 'tests/runtimes');

/** npm installs only this machine's platform package, which holds the binary ready to run. */
function binary(scope: string, prefix: string, file: string) {
  const folder = join(HERE, 'node_modules', scope);
  const packages = existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith(prefix)) : [];
  const found = packages.map((name) => join(folder, name, file)).find(existsSync);
  if (!found) throw new Error(`No package here has ${file}. Run "npm ci" in tests/runtimes, on Linux.`);
  return found;
}

export const PNPM = binary('@pnpm', 'exe.', 'pnpm');

function node24() {
  const path = process.env.NODE_24;
  if (path && existsSync(path)) return resolve(path);
  throw new Error('Set NODE_24 to the path of the node program of Node 24. CONTRIBUTING.md says where to get one.');
}

export const NODE_24 = {
  command: node24(),
  args: ['--import', 'tsx'],
  env: { NODE_OPTIONS: `--import ${pathToFileURL(join(HERE, 'hono-5.mjs'))}` },
};

/** Bun and Deno compile the TypeScript themselves, decorators included. */
export const RUNTIMES = {
  [`Node ${Number.parseInt(process.versions.node, 10)} with Hono 4`]: {
    command: process.execPath,
    args: ['--import', 'tsx'],
  },
  'Node 24 with Hono 5': NODE_24,
  Bun: {
    command: binary('@oven', 'bun-', 'bin/bun'),
    args: ['--no-install'],
    env: { DO_NOT_TRACK: '1', BUN_RUNTIME_TRANSPILER_CACHE_PATH: '0' },
  },
  Deno: {
    command: binary('@deno', '', 'deno'),
    args: [
      ...'serve --host 127.0.0.1 --port 0 --cached-only --allow-env --allow-read --allow-write'.split(' '),
      // The sources import each other as .js.
      '--sloppy-imports',
    ],
    env: { DENO_NO_UPDATE_CHECK: '1', DENO_DIR: folderWith() },
  },
};

/** Serves the default export of a module, by its path in the project, on a free loopback port. */
export async function serveOn({ command, args, env }, module: string, variables = {}) {
  const APP_MODULE = pathToFileURL(join(PROJECT, module)).href;
  const allVariables = { ...env, APP_MODULE, NO_COLOR: '1', ...variables };
  const server = startProcess(command, [...args, 'tests/support/serve-anywhere.ts'], allVariables);
  return Object.assign(server, { url: await server.listening() });
}
