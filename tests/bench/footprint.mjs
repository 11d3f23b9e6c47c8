import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { here, median, printTable, startServer } from './harness.mjs';

const STARTS = 21;

export async function startup() {
  const runs = [];
  for (let count = 0; count < STARTS; count++) {
    const hono = await startServer('hono');
    await hono.stop();
    const ours = await startServer('webmvc');
    const start = Number(/start ([\d.]+)/.exec((await ours.stop()).output)[1]);
    runs.push({ start, ours: ours.firstAnswer, hono: hono.firstAnswer, ratio: ours.firstAnswer / hono.firstAnswer });
  }
  const typical = (key, digits) => median(runs.map((run) => run[key])).toFixed(digits);
  printTable(
    `Start-up with 200 routes and 100 beans: the median of ${STARTS} new processes`,
    ['Measure', 'Result'],
    [
      ['createApp and start()', `${typical('start', 1)} ms`],
      [
        'from spawn to the first answer',
        `${typical('ours', 0)} ms; Hono ${typical('hono', 0)} ms; ratio ${typical('ratio', 2)}`,
      ],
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
