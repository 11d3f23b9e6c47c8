import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { build } from 'esbuild';
import { folderWith } from './files.js';
import { eventually, freePort } from './waiting.js';

/** Bundles and minifies a module as a Workers build would. */
export async function bundleForWorkerd(entry: string, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    conditions: ['workerd', 'worker'],
    ...options,
  });
  return outputFiles[0].text;
}

function configFor(
  port: number,
  bindings: Record<string, string>,
  { flags = [], bindsSelf = false, reachesLoopback = false },
) {
  const list = Object.entries(bindings).map(([name, text]) => `(name = "${name}", text = ${JSON.stringify(text)})`);
  if (bindsSelf) list.push('(name = "SELF", service = "main")');
  const all = [
    ...(flags.includes('nodejs_compat') ? [] : ['no_nodejs_compat']),
    'disallow_eval_during_startup',
    ...flags,
  ];
  const network = reachesLoopback ? ', (name = "internet", network = (allow = ["127.0.0.1/32"]))' : '';
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    compatibilityDate = "2026-06-01",
    compatibilityFlags = ${JSON.stringify(all)},
    bindings = [${list.join(', ')}],
  ))${network}],
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
);`;
}

/** Runs a bundle on the real workerd binary, with no eval and, but for `flags`, no Node compatibility. It has had no request yet. */
export async function startWorkerd(code: string, bindings: Record<string, string> = {}, options = {}) {
  const port = await freePort();
  const cwd = folderWith({ 'worker.js': code, 'config.capnp': configFor(port, bindings, options) });
  const child = spawn(createRequire(import.meta.url)('workerd').default, ['serve', '--experimental', 'config.capnp'], {
    cwd,
  });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await eventually(async () => {
    if (child.exitCode !== null) return true;
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket.destroy();
  }, 'workerd to listen');
  if (child.exitCode !== null) throw new Error(`workerd failed to start:\n${output}`);
  return {
    url: `http://127.0.0.1:${port}`,
    output: () => output,
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}
