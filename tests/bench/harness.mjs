import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const ROOT = here('.build/root');
const LOADERS = { '.eta': 'text', '.css': 'text' };

/** An 8 KB style sheet. */
export const SHEET = Array.from({ length: 256 }, (_, index) => `.row-${index}{margin:${index}px}`.padEnd(31)).join(
  '\n',
);

function writeRoot() {
  for (const folder of ['views', 'messages']) cpSync(here(folder), `${ROOT}/${folder}`, { recursive: true });
  mkdirSync(`${ROOT}/public/assets`, { recursive: true });
  writeFileSync(`${ROOT}/public/assets/site.css`, SHEET);
  execFileSync(process.execPath, [
    here('../../dist/webmvc.js'),
    'embed',
    '--root',
    ROOT,
    '--out',
    here('.build/resources.gen.js'),
  ]);
}

/** Compiles the servers ahead, so that no loader is in a measured process. Packages stay where they are. */
export async function buildServers() {
  const ours = (external) => ({
    name: 'ours',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^hono-webmvc/ }, ({ path }) => ({
        path: here(`../../dist/${path.split('/')[1] ?? 'index'}.js`),
        external,
      })),
  });
  const sourcesIn = (folder) => readdirSync(here(folder)).map((name) => here(`${folder}/${name}`));
  const common = { bundle: true, format: 'esm', target: 'es2022', loader: LOADERS };
  writeRoot();
  await build({
    ...common,
    entryPoints: sourcesIn('servers'),
    outdir: here('.build'),
    packages: 'external',
    platform: 'node',
    plugins: [ours(true)],
  });
  await build({
    ...common,
    entryPoints: sourcesIn('workers'),
    outdir: here('.build/workers'),
    conditions: ['workerd'],
    plugins: [ours(false)],
  });
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** One request to the loopback port. */
export function send(port, { method = 'GET', path, headers, body, agent = false }) {
  return new Promise((resolve, reject) => {
    const outgoing = request({ host: '127.0.0.1', port, method, path, headers, agent }, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () =>
        resolve({ status: response.statusCode, headers: response.headers, text: Buffer.concat(chunks).toString() }),
      );
    });
    outgoing.on('error', reject).end(body);
  });
}

const running = new Set();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

function workerdCommand(name, port) {
  const config = here(`.build/workers/${name}.capnp`);
  writeFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (modules = [(name = "worker.js", esModule = embed "${name}.js")], compatibilityDate = "2026-06-01"))],
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
);`,
  );
  return [createRequire(import.meta.url)('workerd').default, 'serve', config];
}

function commandFor(name, port, nodeFlags) {
  if (name.startsWith('workers/')) return workerdCommand(name.slice('workers/'.length), port);
  const runtime = name.endsWith('-bun') ? [here('node_modules/.bin/bun')] : [process.execPath, ...nodeFlags];
  return [...runtime, here(`.build/${name}.js`)];
}

/** Gives what all the threads of a process have had of the CPU, in seconds. One that has ended keeps its last reading. */
function cpuClockOf(pid) {
  const nanoseconds = new Map();
  return () => {
    for (const thread of readdirSync(`/proc/${pid}/task`))
      nanoseconds.set(thread, Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'), 10));
    return [...nanoseconds.values()].reduce((total, time) => total + time) / 1e9;
  };
}

/** Starts a server on the first core, and waits for its first answer. */
export async function startServer(name, env = {}, nodeFlags = []) {
  const port = await freePort();
  const began = performance.now();
  const child = spawn('taskset', ['-c', '0', ...commandFor(name, port, nodeFlags)], {
    env: { ...process.env, NODE_ENV: 'production', PORT: port, BENCH_ROOT: ROOT, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  running.add(child);
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  while (!(await send(port, { path: '/json' }).catch(() => undefined))) {
    if (child.exitCode !== null) throw new Error(`The server ${name} did not start`);
    await sleep(1);
  }
  return {
    port,
    firstAnswer: performance.now() - began,
    cpuTime: cpuClockOf(child.pid),
    /** The most resident memory that it has had, in MB. */
    peakMemory: () =>
      (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1024) / 1e6,
    async stop(signal = 'SIGKILL') {
      child.kill(signal);
      const [code] = await closed;
      running.delete(child);
      return { code, output };
    },
  };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(['', title, '', line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}
