// New projects on Node 24, which the current Vitest and wrangler need.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { outputOf } from '../cli/project.js';
import { env } from '../package/install.js';
import { PROJECT } from '../support/files.js';
import { NODE_24 } from './runtimes.js';

/** Node 24 comes first on the path, and no tool reports anything or looks for news. */
export const ON_NODE_24 = {
  PATH: dirname(NODE_24.command) + delimiter + env.PATH,
  NO_COLOR: '1',
  CI: 'true',
  DO_NOT_TRACK: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  // It is the banner that asks for the latest version.
  WRANGLER_HIDE_BANNER: 'true',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  pnpm_config_update_notifier: 'false',
};

export function attempt(cwd: string, command: string, ...args: string[]) {
  return spawnSync(command, args, { cwd, env: { ...env, ...ON_NODE_24 }, encoding: 'utf8', timeout: 300_000 });
}

export const run = (...args: Parameters<typeof attempt>) => outputOf(attempt(...args));

export function filesOf(project: string) {
  const read = (path: string) => readFileSync(join(project, path), 'utf8');
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  };
  const edit = (path: string, from: string | RegExp, to: string) => write(path, read(path).replace(from, to));
  return { read, write, edit };
}

/** The block of a page of the manual that starts with `// name`. */
export function exampleIn(page: string, name: string) {
  const blocks = [...readFileSync(join(PROJECT, page), 'utf8').matchAll(/^```\w+\n(.*?)^```/gms)];
  return blocks.map(([, code]) => code).find((code) => code.startsWith(`// ${name}`));
}
