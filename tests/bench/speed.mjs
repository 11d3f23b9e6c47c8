import { median, printTable, startServer } from './harness.mjs';
import { checkAnswers, rateOf, WORKLOADS } from './workloads.mjs';

const SERVERS = {
  hono: ['hono'],
  webmvc: ['webmvc'],
  'webmvc, hidden method': ['webmvc', { HIDDEN_METHOD: '1' }],
  'webmvc, 2,000 routes': ['webmvc', { ROUTES: '2000' }],
  'webmvc, through app.fetch': ['webmvc', { THROUGH_FETCH: '1' }],
  fastify: ['fastify'],
  nest: ['nest'],
  'node:http': ['node-http'],
};
const WORKS = Object.keys(WORKLOADS);

/** One round, in new processes, since how well one process happens to be compiled stays with it for life. */
async function runRound(names, round, seconds) {
  const order = [...names.slice(round % names.length), ...names.slice(0, round % names.length)];
  const entries = [];
  for (const name of order) {
    const server = await startServer(...SERVERS[name]);
    await checkAnswers(server.port);
    for (const work of WORKS) await rateOf(server.port, work, 1);
    entries.push([name, { server }]);
  }
  for (const work of WORKS)
    for (const [, result] of entries) result[work] = await rateOf(result.server.port, work, seconds);
  for (const [, result] of entries) {
    result.memory = result.server.peakMemory();
    await result.server.stop();
  }
  return Object.fromEntries(entries);
}

export async function speed({ rounds, seconds, servers }) {
  const names = Object.keys(SERVERS).filter((name) => !servers || ['hono', ...servers.split(';')].includes(name));
  const results = [];
  for (let round = 0; round < rounds; round++) results.push(await runRound(names, round, seconds));

  const ratios = (name, base, key) => results.map((result) => result[name][key] / result[base][key]);
  const row = (name, base) => {
    const medians = WORKS.map((work) => median(ratios(name, base, work)));
    const mean = medians.reduce((product, ratio) => product * ratio) ** (1 / medians.length);
    return [name, ...[...medians, mean, median(ratios(name, base, 'memory'))].map((ratio) => ratio.toFixed(2))];
  };
  const spread = (work) =>
    [Math.min, Math.max].map((pick) => pick(...ratios('webmvc', 'hono', work)).toFixed(2)).join(' to ');
  const own = (key) => median(results.map(({ hono }) => hono[key])).toFixed(0);
  const header = ['Server', ...WORKS, 'geometric mean', 'peak memory'];
  printTable(`As a ratio to Hono: the median of ${rounds} rounds of ${seconds} s`, header, [
    ...names.slice(1).map((name) => row(name, 'hono')),
    ...(names.includes('webmvc') ? [['webmvc, range of the rounds', ...WORKS.map(spread), '', '']] : []),
    ['hono, requests a second', ...WORKS.map(own), '', `${own('memory')} MB`],
  ]);
  if (names.includes('webmvc') && names.includes('webmvc, 2,000 routes')) {
    printTable('As a ratio to the same app with 200 routes', header, [row('webmvc, 2,000 routes', 'webmvc')]);
  }
}
