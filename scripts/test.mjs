// Runs each uvu file in a process of its own, since serving an app replaces the global Request and Response.
// Usage: node scripts/test.mjs [file or folder ...]
import { spawn } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

/** These need more than Node, and have commands of their own. */
const SEPARATE = ['integration', 'browser', 'runtimes', 'openapi-client', 'bench'].map((name) => join('tests', name));
const TIME_LIMIT = 10 * 60_000;

function testFiles(path) {
  if (!statSync(path).isDirectory()) return path.endsWith('.test.ts') ? [path] : [];
  const children = readdirSync(path).filter((name) => name !== 'node_modules');
  return children
    .map((name) => join(path, name))
    .flatMap((child) => (SEPARATE.includes(child) ? [] : testFiles(child)));
}

function run(file) {
  return new Promise((resolve) => {
    const child = spawn(process.execPath, ['--import', 'tsx', file], { timeout: TIME_LIMIT, killSignal: 'SIGKILL' });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    child.on('close', (code) => {
      const count = (label) =>
        Number(new RegExp(`^\\s*${label}:\\s+(\\d+)`, 'm').exec(stripVTControlCharacters(output))?.[1] ?? 0);
      const [total, passed] = [count('Total'), count('Passed')];
      const isClean = code === 0 && total > 0 && count('Skipped') === 0;
      const failed = total - passed || (isClean ? 0 : 1);
      console.log(failed ? `FAIL ${file}\n${output}` : `ok   ${file} (${passed})`);
      resolve({ passed, failed });
    });
  });
}

const paths = process.argv.length > 2 ? process.argv.slice(2) : ['tests', 'samples'];
const queue = paths.flatMap(testFiles);
const results = [];
async function work() {
  while (queue.length > 0) results.push(await run(queue.shift()));
}
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 4) }, work));

const sum = (key) => results.reduce((total, result) => total + result[key], 0);
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') > 0 || results.length === 0 ? 1 : 0;
