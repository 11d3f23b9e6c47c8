import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { here, median, printTable } from './harness.mjs';

const TEMPLATES = 200;
const COMPILERS = ['../../node_modules/typescript', '../compilers/node_modules/typescript'].map(here);

/** A copy of the staff sample, with its list page copied until there are enough templates, each one declared. */
function largeProject(compiler) {
  const project = mkdtempSync(join(tmpdir(), 'webmvc-bench-'));
  const write = (path, text) => writeFileSync(join(project, path), text);
  cpSync(here('../../samples/staff'), project, { recursive: true });
  mkdirSync(join(project, 'node_modules'));
  for (const name of readdirSync(here('../../node_modules')))
    symlinkSync(
      name === 'typescript' ? compiler : here(`../../node_modules/${name}`),
      join(project, 'node_modules', name),
    );
  symlinkSync(here('../..'), join(project, 'node_modules/hono-webmvc'));
  const own = readdirSync(join(project, 'views'), { recursive: true }).filter((path) => path.endsWith('.eta'));
  const names = Array.from({ length: TEMPLATES - own.length }, (_, index) => `list${index}`);
  for (const name of names) cpSync(join(project, 'views/employees/list.eta'), join(project, `views/${name}.eta`));
  const entries = names.map((name) => `${name}: Views['employees/list'] & { ${name}?: string };`);
  write('more-views.ts', `export {};\ndeclare module 'hono-webmvc' { interface Views { ${entries.join('\n')} } }`);
  const { compilerOptions } = JSON.parse(readFileSync(here('../../tsconfig.json'), 'utf8'));
  write('tsconfig.json', JSON.stringify({ compilerOptions, exclude: ['tests', 'node_modules'] }));
  write('package.json', '{"type":"module"}');
  return project;
}

/** Of this process's children that have ended, in seconds. */
function childrenCpuTime() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** The seconds that a command takes on the clock, and on the CPU. */
function secondsFor(args, cwd) {
  const [start, cpuAtStart] = [performance.now(), childrenCpuTime()];
  const env = { ...process.env, DATABASE_FILE: ':memory:' };
  // Both cores, as a developer has them.
  const { status, stdout, stderr } = spawnSync('taskset', ['-c', '0,1', process.execPath, ...args], { cwd, env });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  return { clock: (performance.now() - start) / 1000, CPU: childrenCpuTime() - cpuAtStart };
}

export function check({ rounds }) {
  if (!COMPILERS.every(existsSync)) throw new Error('TypeScript 5.9 is missing. Run: npm ci --prefix tests/compilers');
  const rows = COMPILERS.flatMap((compiler) => {
    const project = largeProject(compiler);
    const runs = Array.from({ length: rounds }, () => [
      secondsFor([join(compiler, 'bin/tsc')], project),
      secondsFor([here('../../dist/webmvc.js'), 'check', 'app.ts'], project),
    ]);
    rmSync(project, { recursive: true });
    const { version } = JSON.parse(readFileSync(join(compiler, 'package.json'), 'utf8'));
    return ['clock', 'CPU'].map((kind) => {
      const [tsc, ours] = [0, 1].map((index) => median(runs.map((run) => run[index][kind])));
      return [version, kind, ...[tsc, ours, ours - tsc].map((seconds) => `${seconds.toFixed(2)} s`)];
    });
  });
  printTable(
    `Checking ${TEMPLATES} templates: the median of ${rounds} runs`,
    ['TypeScript', 'Time', 'tsc', 'webmvc check', 'More'],
    rows,
  );
}
