import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createClient, createCluster } from 'redis';
import { folderWith } from '../support/files.js';
import { eventually, freePort } from '../support/waiting.js';

/** Starts a program, and waits until it prints what it prints when it is ready. It ends with this process at the latest. */
export async function launch(command: string, args: string[], ready: RegExp) {
  const child = spawn(command, args);
  await once(child, 'spawn').catch((cause) => {
    throw new Error(`These tests need ${command}. Install it, as with: apt-get install ${command}`, { cause });
  });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  await eventually(() => ready.test(output) || child.exitCode !== null, `${command} to start`, 120_000);
  if (!ready.test(output)) throw new Error(`${command} failed to start:\n${output}`);
  return {
    child,
    announced: ready.exec(output)[0],
    async stop() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}

/** A Redis on a free loopback port, which keeps its data when it is stopped and started again. */
export async function startRedis(...options: string[]) {
  const port = await freePort();
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--dir',
    folderWith(),
    '--save',
    '',
    '--appendonly',
    'yes',
    ...options,
  ];
  const run = () => launch('redis-server', args, /Ready to accept connections/);
  let server = await run();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    connect(options = {}) {
      return createClient({ url: this.url, ...options }).connect();
    },
    signal: (name: NodeJS.Signals) => server.child.kill(name),
    stop: () => server.stop(),
    async start() {
      server = await run();
    },
  };
}

/** Three masters, each with a third of the slots. */
export async function startRedisCluster() {
  const nodes = [];
  for (const [start, end] of [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ]) {
    const busPort = String(await freePort());
    const server = await startRedis('--cluster-enabled', 'yes', '--cluster-port', busPort);
    const client = await server.connect();
    await client.clusterAddSlotsRange({ start, end });
    for (const other of nodes)
      await client.sendCommand(['CLUSTER', 'MEET', '127.0.0.1', String(other.port), other.busPort]);
    nodes.push({ ...server, client, busPort });
  }
  for (const { client } of nodes)
    await eventually(async () => /cluster_state:ok/.test(await client.clusterInfo()), 'the cluster to form');
  return {
    nodes,
    connect: () => createCluster({ rootNodes: nodes.map(({ url }) => ({ url })) }).connect(),
    stop() {
      for (const { client } of nodes) client.destroy();
      return Promise.all(nodes.map((node) => node.stop()));
    },
  };
}
