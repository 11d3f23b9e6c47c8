import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Compiles the servers ahead, so that no loader is in a measured process. Packages stay where they are. */
export function buildServers() {
  const ours = {
    name: 'ours',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^hono-webmvc/ }, ({ path }) => ({
        path: here(`../../dist/${path.split('/')[1] ?? 'index'}.js`),
        external: true,
      })),
  };
  const entryPoints = readdirSync(here('servers')).map((name) => here(`servers/${name}`));
  return build({
    entryPoints,
    outdir: here('.build'),
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [ours],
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

/** Starts a server on the first core, and waits for its first answer. */
export async function startServer(name, env = {}, nodeFlags = []) {
  const port = await freePort();
  const began = performance.now();
  const child = spawn('taskset', ['-c', '0', process.execPath, ...nodeFlags, here(`.build/${name}.js`)], {
    env: { ...process.env, NODE_ENV: 'production', PORT: port, ...env },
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
