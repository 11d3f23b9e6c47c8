import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import * as assert from 'uvu/assert';
import { outputOf } from '../cli/project.js';
import { webmvc } from '../support/command.js';
import { folderWith, PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';

/** A user's environment: none of the checkout's tools, and nothing of the npm run that this is a part of. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|local_prefix|^GIT_/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(PROJECT))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  NODE_EXTRA_CA_CERTS: process.env.REGISTRY_CA_CERTS ?? process.env.NODE_EXTRA_CA_CERTS,
  HOST: '127.0.0.1',
  PORT: '0',
};

export function run(cwd: string, command: string, ...args: string[]) {
  return outputOf(spawnSync(command, args, { cwd, env, encoding: 'utf8' }));
}

/** The checkout with nothing built or installed. Packing builds, and other tests are using the checkout's dist/. */
export function freshCheckout() {
  const folder = folderWith();
  const filter = (path: string) => !['node_modules', 'dist', '.git', '.build', 'data'].includes(basename(path));
  cpSync(PROJECT, folder, { recursive: true, filter });
  return folder;
}

/** What `webmvc new` makes, with the package installed from this source. */
export function installedProject(source: string) {
  const folder = join(folderWith(), 'shop');
  outputOf(webmvc(['new', folder, '--from', source]));
  run(folder, 'npm', 'install');
  return folder;
}

/** Compiles the project with every entry imported, and with the declarations of its packages checked too. */
export function assertCompilesStrictly(project: string) {
  const { exports } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).filter((entry) => !entry.endsWith('.json'));
  const lines = entries.map((entry, index) => `export * as entry${index} from 'hono-webmvc${entry.slice(1)}';\n`);
  writeFileSync(join(project, 'test/entries.ts'), lines.join(''));
  run(project, 'npm', 'run', 'typecheck', '--', '--skipLibCheck', 'false');
}

/** Runs a script of the project while `use` does, which gets a function that gives the latest address. */
export async function withScript(project: string, script: string, use: (url: () => string) => Promise<unknown>) {
  // In a process group of its own, so that the server ends with npm.
  const child = spawn('npm', ['run', script], { cwd: project, env, detached: true });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const url = () => output.match(/http:\/\/127\.0\.0\.1:\d+(?=\/)/g)?.at(-1);
  try {
    await eventually(() => url() || child.exitCode !== null, `"${script}" to listen`, 120_000);
    assert.ok(url(), output);
    await use(url);
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await closed;
  }
}

export function assertBuildsAndServes(project: string) {
  run(project, 'npm', 'run', 'build');
  return withScript(project, 'start', async (url) => {
    assert.match(await (await fetch(url())).text(), '<form method="post"');
    const greeted = await fetch(url(), { method: 'POST', body: new URLSearchParams({ name: 'Zoë' }) });
    assert.match(await greeted.text(), '<h1>Hello, Zoë!</h1>');
    assert.match((await fetch(`${url()}/site.css`)).headers.get('content-type'), 'text/css');
  });
}
