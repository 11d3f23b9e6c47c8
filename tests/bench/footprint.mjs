import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { here, median, printTable, startServer } from './harness.mjs';

const STARTS = 21;

/** A root without message files, whose parser and locale data are loaded only for an app that has some. */
const BARE_ROOT = { BENCH_ROOT: here('views') };

async function startOf(name, env) {
  const server = await startServer(name, env);
  const start = Number(/start ([\d.]+)/.exec((await server.stop()).output)?.[1]);
  return { start, firstAnswer: server.firstAnswer };
}

export async function startup() {
  const runs = [];
  for (let count = 0; count < STARTS; count++)
    runs.push([await startOf('hono'), await startOf('webmvc', BARE_ROOT), await startOf('webmvc')]);
  const typical = (index, key) => `${median(runs.map((run) => run[index][key])).toFixed(1)} ms`;
  printTable(
    `Start-up with 200 routes and 100 beans: the median of ${STARTS} new processes`,
    ['Server', 'createApp and start()', 'from spawn to the first answer'],
    [
      ['hono', '', typical(0, 'firstAnswer')],
      ['webmvc', typical(1, 'start'), typical(1, 'firstAnswer')],
      ['webmvc, with a message file', typical(2, 'start'), typical(2, 'firstAnswer')],
    ],
  );
}

async function gzippedSize(plugins) {
  const entryPoints = [here('../../samples/hello/worker.ts')];
  const options = {
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    conditions: ['workerd'],
  };
  const { outputFiles } = await build({ entryPoints, plugins, ...options });
  return `${(gzipSync(outputFiles[0].contents).length / 1000).toFixed(1)} KB`;
}

const classicZod = {
  name: 'classic zod',
  setup: (bundler) =>
    bundler.onLoad({ filter: /hello[\\/]app\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('zod/mini', 'zod'),
      loader: 'ts',
    })),
};

export async function size() {
  printTable(
    'samples/hello for workerd, minified and gzipped',
    ['With', 'Size'],
    [
      ['zod/mini, as it is written', await gzippedSize([])],
      ['zod', await gzippedSize([classicZod])],
    ],
  );
}
