import { createClient, createCluster } from 'redis';
import { folderWith } from '../support/files.js';
import { eventually, freePort } from '../support/waiting.js';
import { launch } from './launch.js';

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
