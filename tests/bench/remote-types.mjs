import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { here, median, printTable } from './harness.mjs';

const METHODS = 300;
const COMPILERS = ['../../node_modules/typescript', '../compilers/node_modules/typescript'].map(here);

/** One bean whose methods each have types of their own, its exposure, and a call of each. Every tenth streams. */
function sourcesFor(count) {
  const each = (write) => Array.from({ length: count }, (_, index) => write(index, index % 10 === 9)).join('\n');
  const result = (n) => `{ id: number; value${n}: string; at: Date; hash: string }`;
  return {
    'server.ts': `import * as z from 'zod';
      import { remote } from 'hono-webmvc/remoting';
      declare class Service {
        ${each((n, streams) => `m${n}(query: { text${n}: string }, limit?: number): ${streams ? 'AsyncGenerator' : 'Promise'}<${result(n)}>;`)}
      }
      export const Remote = remote('/remote', Service, {
        ${each((n) => `m${n}: { args: [z.object({ text${n}: z.string() }), z.int().optional()], returns: z.object({ value${n}: z.string(), at: z.date() }) },`)}
      });`,
    'page.ts': `import { createClient } from 'hono-webmvc/client';
      import type { Remote } from './server.js';
      export const client = createClient<typeof Remote>('/remote');
      ${each((n, streams) =>
        streams
          ? `for await (const item of client.m${n}({ text${n}: '' })) item.at.trim();`
          : `(await client.m${n}({ text${n}: '' }, 1)).value${n}.trim();`,
      )}`,
  };
}

function projectFor(count) {
  const project = mkdtempSync(join(tmpdir(), 'webmvc-bench-'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
  };
  const files = {
    ...sourcesFor(count),
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(here('../../node_modules/zod'), join(project, 'node_modules/zod'));
  symlinkSync(here('../..'), join(project, 'node_modules/hono-webmvc'));
  return project;
}

function secondsFor(compiler, cwd) {
  const start = performance.now();
  // Both cores, as a developer has them.
  const { status, stdout } = spawnSync('taskset', ['-c', '0,1', process.execPath, join(compiler, 'bin/tsc')], { cwd });
  if (status !== 0) throw new Error(`tsc failed:\n${stdout}`);
  return (performance.now() - start) / 1000;
}

export function types({ rounds }) {
  if (!COMPILERS.every(existsSync)) throw new Error('TypeScript 5.9 is missing. Run: npm ci --prefix tests/compilers');
  const projects = [1, METHODS].map(projectFor);
  const rows = COMPILERS.map((compiler) => {
    const runs = Array.from({ length: rounds }, () => projects.map((project) => secondsFor(compiler, project)));
    const [one, all] = [0, 1].map((index) => median(runs.map((run) => run[index])));
    const { version } = JSON.parse(readFileSync(join(compiler, 'package.json'), 'utf8'));
    return [version, ...[one, all, all - one].map((seconds) => `${seconds.toFixed(2)} s`)];
  });
  for (const project of projects) rmSync(project, { recursive: true });
  printTable(
    `tsc on a remote bean, its exposure and a call of each method: the median of ${rounds} runs`,
    ['TypeScript', '1 method', `${METHODS} methods`, 'More'],
    rows,
  );
}
