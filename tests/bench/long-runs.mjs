import assert from 'node:assert/strict';
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { printTable, send } from './harness.mjs';
import { startEndurance, withEndurance, withScratch } from './large-bodies.mjs';

const CLIENTS = 32;
const STAGES = 5;
const STAGE_REQUESTS = 200_000;

const post = (path, type, body) => ({ method: 'POST', path, headers: { 'content-type': type }, body });

const MIX = [
  [{ path: '/json' }, 200],
  [{ path: '/page' }, 200],
  [post('/users', 'application/json', '{"name":"Sample","email":"sample@example.org","age":3}'), 200],
  [post('/users', 'application/json', '{"name":'), 400],
  [post('/form', 'application/x-www-form-urlencoded', 'name=Sample&email=sample%40example.org&age=3'), 302],
  [{ path: '/fail' }, 500],
  [{ path: '/nowhere' }, 404],
];

/** Leaves an event stream after its first bytes, or leaves in the middle of sending a body. */
function cancel(port, leavesStream) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1').on('close', resolve).on('error', resolve);
    const head = 'HTTP/1.1\r\nHost: bench\r\n';
    if (leavesStream) socket.once('data', () => socket.resetAndDestroy()).write(`GET /events ${head}\r\n`);
    else socket.resume().end(`POST /users ${head}Content-Type: application/json\r\nContent-Length: 99\r\n\r\n{"name"`);
  });
}

async function runStage(port, agent, stage) {
  let next = 0;
  const client = async () => {
    while (next < STAGE_REQUESTS) {
      const number = next++;
      if (number % 50 === 0) await cancel(port, number % 100 === 0);
      else {
        const [request, status] = MIX[number % MIX.length];
        // Headers that never repeat show up any cache without a bound.
        const headers = { ...request.headers, 'accept-language': `en, x-s${stage}-${number}` };
        assert.equal((await send(port, { ...request, headers, agent })).status, status);
      }
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}

export async function soak() {
  const measure = async ({ port }) => {
    const agent = new Agent({ keepAlive: true });
    const rows = [];
    for (let stage = 1; stage <= STAGES; stage++) {
      await runStage(port, agent, stage);
      await sleep(1000);
      const { heapUsed, rss, opened, closed } = JSON.parse((await send(port, { path: '/state' })).text);
      rows.push([
        (stage * STAGE_REQUESTS).toLocaleString('en'),
        `${(heapUsed / 1e6).toFixed(1)} MB`,
        `${(rss / 1e6).toFixed(0)} MB`,
        opened - closed,
      ]);
    }
    agent.destroy();
    return rows;
  };
  const { result } = await withScratch((scratch) => withEndurance(scratch, measure));
  printTable(
    'Mixed work, errors and cancelled requests',
    ['Requests', 'Heap after a collection', 'Resident', 'Request beans left open'],
    result,
  );
}

const MAX_DRAIN_REQUESTS = 100_000;

export async function drain() {
  const measure = async (server) => {
    const agent = new Agent({ keepAlive: true });
    const counts = { answered: 0, lost: 0 };
    const client = async () => {
      while (counts.answered + counts.lost < MAX_DRAIN_REQUESTS) {
        const outcome = await send(server.port, { path: '/slow', agent }).catch((error) => error);
        if (outcome.code === 'ECONNREFUSED') return;
        counts[outcome.text === 'done' ? 'answered' : 'lost']++;
      }
    };
    const clients = Promise.all(Array.from({ length: 100 }, client));
    await sleep(2000);
    const { code, output } = await server.stop('SIGTERM');
    await clients;
    return [/accepted (\d+)/.exec(output)[1], counts.answered, counts.lost, code];
  };
  const row = await withScratch(async (scratch) => measure(await startEndurance(scratch)));
  printTable(
    'SIGTERM while 100 keep-alive clients are busy',
    ['Accepted', 'Answered', 'Lost or reset', 'Exit code'],
    [row],
  );
}
