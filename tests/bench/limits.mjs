import assert from 'node:assert/strict';
import { median, printTable, send, startServer } from './harness.mjs';
import { CASES } from './limit-cases.mjs';

const HEAP = '--max-old-space-size=256';
const RUNS = 3;
const ALLOWED = 500;
/** Ten times the input may cost this many times as much. Figures below the floor are mostly noise. */
const GROWTH = 20;
const FLOOR = 10;

async function costOf(port, { type, encoding, status = 400 }, body) {
  const cpuTime = async () => Number((await send(port, { path: '/json' })).text);
  const headers = { 'content-type': type, ...(encoding && { 'content-encoding': encoding }) };
  const before = await cpuTime();
  const answer = await send(port, { method: 'POST', path: '/bind', headers, body });
  assert.equal(answer.status, status, answer.text.slice(0, 200));
  assert.doesNotMatch(answer.text, /maxJsonDepth|maxFieldDepth|number of parameters/);
  return (await cpuTime()) - before;
}

/** In a process of its own, with all the heap that it wants. */
async function costOfZod(name, { valid }) {
  if (!valid) return 0;
  const server = await startServer('limits', { CASE: name });
  const cost = async (share) =>
    JSON.parse((await send(server.port, { method: 'POST', path: '/zod', body: valid(share) })).text);
  await cost(0.1);
  const costs = [await cost(1), await cost(1), await cost(1)];
  await server.stop();
  assert.ok(costs.every(Number.isFinite), `Zod refused the valid input of "${name}"`);
  return median(costs);
}

async function measure(name, kind) {
  const server = await startServer('limits', { CASE: name }, [HEAP]);
  /** The bodies take turns, so that the machine's drift hits them alike. */
  const costs = async (...bodies) => {
    const samples = bodies.map(() => []);
    for (let run = 0; run < RUNS; run++)
      for (const [index, body] of bodies.entries()) samples[index].push(await costOf(server.port, kind, body));
    return samples.map(median);
  };
  try {
    const [tenth] = await costs(kind.worst(0.1));
    const [whole, ordinary] = await costs(kind.worst(1), ...(kind.ordinary ? [kind.ordinary(1)] : []));
    return { tenth, whole, memory: server.peakMemory(), zod: ordinary ?? (await costOfZod(name, kind)) };
  } finally {
    await server.stop();
  }
}

/** ONLY in the environment chooses the cases whose names hold that text. */
export async function limits() {
  const rows = [];
  for (const [name, kind] of Object.entries(CASES).filter(([name]) => name.includes(process.env.ONLY ?? ''))) {
    try {
      const { tenth, whole, zod, memory } = await measure(name, kind);
      const isMet = whole - zod <= ALLOWED && whole <= GROWTH * Math.max(tenth, FLOOR);
      const figures = [tenth, whole, zod, memory].map((figure) => (figure === 0 ? '' : figure.toFixed(0)));
      rows.push([name, kind.status ?? 400, ...figures, isMet ? 'yes' : 'no']);
      console.error(rows.at(-1).join(' | '));
    } catch (error) {
      console.error(`${name}: ${error.message}`);
      rows.push([name, '', '', '', '', '', 'no']);
    }
  }
  const header = ['Input', 'Status', 'A tenth, ms', 'At the limits, ms', 'Zod alone, valid, ms', 'Peak MB', 'Met'];
  printTable("The server's CPU time for one request, as the median of three, with a heap of 256 MB", header, rows);
  if (rows.some((row) => row.at(-1) === 'no')) process.exitCode = 1;
}
