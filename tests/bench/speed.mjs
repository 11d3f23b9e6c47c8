import { median, printTable, startServer } from './harness.mjs';
import { checkAnswers, rateOf, WORKLOADS, warmUp } from './workloads.mjs';

/** The servers of a group run at the same moment, and each is compared with the first. */
const GROUPS = {
  node: {
    hono: ['hono'],
    webmvc: ['webmvc'],
    'webmvc, mounted': ['webmvc', { MOUNTED: '1' }],
    fastify: ['fastify'],
    'node:http': ['node-http'],
  },
  nest: { hono: ['hono'], nest: ['nest'] },
  routes: { webmvc: ['webmvc'], 'webmvc, 2,000 routes': ['webmvc', { ROUTES: '2000' }] },
  security: { webmvc: ['webmvc'], 'webmvc, secured': ['webmvc-secured'] },
  workerd: { hono: ['workers/hono'], webmvc: ['workers/webmvc'] },
  bun: { hono: ['hono-bun'], webmvc: ['webmvc-bun'] },
};

/** One round, in new processes, since how well one process happens to be compiled stays with it for life. */
async function runRound(group, works, seconds) {
  const servers = [];
  for (const given of Object.values(group)) servers.push(await startServer(...given));
  for (const server of servers) await checkAnswers(server, works);
  const rates = {};
  // First a little of each, so that the code is compiled for a mix of requests, as an application's is.
  for (const work of works) await warmUp(servers, work, 1000);
  for (const work of works) {
    await warmUp(servers, work, 15_000);
    rates[work] = await Promise.all(servers.map((server) => rateOf(server, work, seconds)));
  }
  rates.memory = servers.map((server) => server.peakMemory());
  for (const server of servers) await server.stop();
  return rates;
}

async function compare(title, group, { works, rounds, seconds }) {
  const results = [];
  for (let round = 0; round < rounds; round++) results.push(await runRound(group, works, seconds));
  const [base, ...others] = Object.keys(group);
  const ratios = (index, key) => results.map((rates) => rates[key][index + 1] / rates[key][0]);
  const row = (name, index) => {
    const medians = works.map((work) => median(ratios(index, work)));
    const mean = medians.reduce((product, ratio) => product * ratio) ** (1 / medians.length);
    return [name, ...[...medians, mean, median(ratios(index, 'memory'))].map((ratio) => ratio.toFixed(2))];
  };
  const spread = (work) => [Math.min, Math.max].map((pick) => pick(...ratios(0, work)).toFixed(2)).join(' to ');
  const own = (key) => median(results.map((rates) => rates[key][0])).toFixed(0);
  printTable(
    `${title}: requests per CPU second as a ratio to ${base}, the median of ${rounds} rounds of ${seconds} s`,
    ['Server', ...works, 'geometric mean', 'peak memory'],
    [
      ...others.map(row),
      [`${others[0]}, range of the rounds`, ...works.map(spread), '', ''],
      [`${base}, requests per CPU second`, ...works.map(own), '', `${own('memory')} MB`],
    ],
  );
}

export async function speed({ rounds, seconds, groups = 'node', works, servers }) {
  for (const title of groups.split(',')) {
    if (!Object.hasOwn(GROUPS, title)) throw new Error(`The groups are: ${Object.keys(GROUPS).join(', ')}`);
    const isChosen = ([name], index) => index === 0 || !servers || servers.split(';').includes(name);
    const group = Object.fromEntries(Object.entries(GROUPS[title]).filter(isChosen));
    const usual = title === 'security' ? ['site'] : Object.keys(WORKLOADS);
    await compare(title, group, { rounds, seconds, works: works?.split(',') ?? usual });
  }
}
