// Usage: node tests/bench/run.mjs [benchmark ...] [--rounds 7] [--seconds 3]
// For speed also: [--groups node,workerd] [--works json,site] [--servers 'webmvc;fastify']
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { size, startup } from './footprint.mjs';
import { buildServers } from './harness.mjs';
import { forms, transfers } from './large-bodies.mjs';
import { limits } from './limits.mjs';
import { drain, soak } from './long-runs.mjs';
import { types } from './remote-types.mjs';
import { speed } from './speed.mjs';
import { check } from './view-check.mjs';

const BENCHMARKS = { speed, startup, size, transfers, forms, limits, drain, soak, check, types };
const USUAL = ['speed', 'startup', 'size'];

function quit(message) {
  console.error(message);
  process.exit(1);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '7' },
    seconds: { type: 'string', default: '3' },
    groups: { type: 'string' },
    works: { type: 'string' },
    servers: { type: 'string' },
  },
});
const chosen = positionals.length > 0 ? positionals : USUAL;
if (!chosen.every((name) => Object.hasOwn(BENCHMARKS, name)))
  quit(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}`);
if (chosen.includes('speed') && spawnSync('wrk', ['-v']).error) quit('wrk is missing. On Debian: apt-get install wrk');
// The first core is the server's.
if (spawnSync('taskset', ['-acp', '1', String(process.pid)]).status !== 0)
  quit('The benchmarks need Linux, taskset and two cores.');

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
await buildServers();
for (const name of chosen)
  await BENCHMARKS[name]({ ...values, rounds: Number(values.rounds), seconds: Number(values.seconds) });
