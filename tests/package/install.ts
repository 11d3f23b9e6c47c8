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
export const env = {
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

let packed: { tarball: string; paths: string[] };

/** The tarball of what is built already, made once for all the files of a folder. */
export function pack() {
  if (packed) return packed;
  // Without its scripts, or packing would build again under the tests that are using dist/.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const folder = folderWith({ 'package.json': JSON.stringify(manifest) });
  for (const name of ['README.md', 'LICENSE', ...manifest.files.filter((name) => name[0] !== '!')])
    cpSync(join(PROJECT, name), join(folder, name), { recursive: true });
  const [{ filename, files }] = Object.values(JSON.parse(run(folder, 'npm', 'pack', '--json')));
  packed = { tarball: join(folder, filename), paths: files.map(({ path }) => path) };
  return packed;
}

/** The checkout with nothing built or installed. */
export function freshCheckout() {
  const folder = folderWith();
  const filter = (path: string) => !['node_modules', 'dist', '.git', '.build', 'data'].includes(basename(path));
  cpSync(PROJECT, folder, { recursive: true, filter });
  return folder;
}

/** What `webmvc new` makes, to install the package from this source. */
export function newProject(source = pack().tarball, ...flags: string[]) {
  const folder = join(folderWith(), 'shop');
  outputOf(webmvc(['new', folder, '--from', source, ...flags]));
  return folder;
}

export function installedProject(source = pack().tarball) {
  const folder = newProject(source);
  run(folder, 'npm', 'install');
  return folder;
}

/** Compiles the project with every entry imported, and with the declarations of its packages checked too. */
export function assertCompilesStrictly(project: string) {
  const { exports } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).filter((entry) => !entry.endsWith('.json'));
  const lines = entries.map((entry, index) => `export * as entry${index} from 'hono-webmvc${entry.slice(1)}';\n`);
  writeFileSync(join(project, 'test/entries.ts'), lines.join(''));
  run(project, 'node_modules/.bin/tsc', '--skipLibCheck', 'false');
}

/** Runs a server's command while `use` does, which gets functions that give the latest address, and the output. */
export async function withCommand(project: string, [command, ...args]: string[], use, variables = {}) {
  // In a process group of its own, so that the server ends with npm.
  const child = spawn(command, args, { cwd: project, env: { ...env, ...variables }, detached: true });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const url = () => output.match(/http:\/\/127\.0\.0\.1:\d+(?=[/\s])/g)?.at(-1);
  try {
    await eventually(() => url() || child.exitCode !== null, `"${args.join(' ')}" to listen`, 120_000);
    assert.ok(url(), output);
    await use(url, () => output);
  } finally {
    const signal = (name: string) => child.exitCode === null && process.kill(-child.pid, name);
    const timer = setTimeout(() => signal('SIGKILL'), 20_000);
    signal('SIGTERM');
    await closed;
    clearTimeout(timer);
  }
}

export function assertBuildsAndServes(project: string) {
  run(project, 'npm', 'run', 'build');
  return withCommand(project, ['npm', 'start'], assertServesStarter);
}

export async function assertServesStarter(url: () => string) {
  assert.match(await (await fetch(url())).text(), '<form method="post"');
  const greeted = await fetch(url(), { method: 'POST', body: new URLSearchParams({ name: 'Zoë' }) });
  assert.match(await greeted.text(), '<h1>Hello, Zoë!</h1>');
  assert.match((await fetch(`${url()}/site.css`)).headers.get('content-type'), 'text/css');
  const post = (headers) => fetch(url(), { method: 'POST', body: new URLSearchParams({ name: 'Zoë' }), headers });
  assert.is((await post({ origin: url() })).status, 200);
  assert.is((await post({ origin: 'https://other.example' })).status, 403);
  assert.is((await post({ origin: 'null', 'sec-fetch-site': 'cross-site' })).status, 403);
  const page = await fetch(url(), { headers: { 'sec-fetch-dest': 'document' } });
  assert.not.match(await page.text(), '<script');
  assert.is((await fetch(`${url()}/.webmvc/reload.js`)).status, 404);
}
