// Runs uvu files. Many share a process, since starting one costs more than most files do.
// Usage: node scripts/test.mjs [--apart] [file or folder ...]
//   --apart  gives each file its own process, to find out whether one disturbs another
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs, stripVTControlCharacters } from 'node:util';

/** These need more than Node, and have commands of their own. */
const SEPARATE = ['integration', 'browser', 'runtimes', 'openapi-client', 'better-auth', 'compilers', 'bench'].map(
  (name) => join('tests', name),
);
const FIXTURES = join('tests', 'fixtures');
/** Folders that share a process, with the longest first so that no core idles at the end. Any other has its own. */
const SHARING = [
  ['cli'],
  ['import'],
  ['binding', 'bodies', 'mapping', 'properties'],
  ['conformance', 'context', 'cors', 'dispatch', 'errors', 'extending', 'openapi', 'responses', 'startup', 'testing'],
  ['languages', 'notify', 'sessions', 'static', 'views', 'workerd'],
  ['remoting', 'security', 'transactions', 'websocket', 'hono', 'uploads'],
  ['serve'],
].map((names) => names.map((name) => join('tests', name)));
const TIME_LIMIT = 10 * 60_000;
const RUN_FILES = fileURLToPath(new URL('test/run-files.mjs', import.meta.url));

/** The compilers are Go programs that live for a moment, so collecting their garbage is wasted. */
const LITTLE_COLLECTING = { GOGC: '800', GOMEMLIMIT: '1GiB' };

/** The same for Node, whose collector would also share its work out to threads, on cores that are busy anyway. */
const NODE_FLAGS = ['--max-semi-space-size=32', '--single-threaded-gc'];

function environmentFor(file) {
  if (SEPARATE.includes(dirname(file))) return process.env;
  // Node parses extra certificates at every start, which triples its cost. tests/package/install.ts gives them to npm.
  const { NODE_EXTRA_CA_CERTS, REGISTRY_CA_CERTS = NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
  return { ...LITTLE_COLLECTING, ...inherited, REGISTRY_CA_CERTS };
}

function testFiles(path) {
  if (!statSync(path).isDirectory()) return /\.test\.tsx?$/.test(path) ? [path] : [];
  const children = readdirSync(path).filter((name) => name !== 'node_modules');
  return children
    .map((name) => join(path, name))
    .flatMap((child) => (SEPARATE.includes(child) || child === FIXTURES ? [] : testFiles(child)));
}

/** The files that share a process. Those of the separate suites run long and start servers, so each gets its own. */
function groupsOf(files) {
  const keyOf = (file) => {
    const folder = dirname(file);
    return SEPARATE.includes(folder) ? file : (SHARING.find((folders) => folders.includes(folder)) ?? folder);
  };
  const groups = [...new Set([...SHARING, ...files.map(keyOf)])].map((key) =>
    files.filter((file) => keyOf(file) === key),
  );
  return groups.filter((group) => group.length > 0);
}

const totals = { passed: 0, failed: 0 };

function report(file, output, hasEndedWell) {
  const lines = (label) => [...stripVTControlCharacters(output).matchAll(new RegExp(`^\\s*${label}:\\s+(\\d+)`, 'gm'))];
  const count = (label) => lines(label).reduce((sum, [, number]) => sum + Number(number), 0);
  const [total, passed] = [count('Total'), count('Passed')];
  const isClean = hasEndedWell && total > 0 && count('Skipped') === 0;
  const failed = total - passed || (isClean ? 0 : 1);
  console.log(
    failed ? `FAIL ${file}\n${output}` : `ok   ${file} (${passed}${lines('Total').length > 1 ? ', both ways in' : ''})`,
  );
  totals.passed += passed;
  totals.failed += failed;
}

/** Runs files in one process. If one ends it, those after it get another. */
async function run(files) {
  const env = environmentFor(files[0]);
  const child = spawn(process.execPath, [...NODE_FLAGS, RUN_FILES, ...files], {
    env,
    timeout: TIME_LIMIT,
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [code] = await once(child, 'close');
  for (const [index, file] of files.entries()) {
    const [own, rest] = output.split(`End of ${file}\n`);
    const isLast = index === files.length - 1;
    if (isLast) return report(file, output, rest !== undefined && code === 0);
    report(file, own, rest !== undefined);
    if (rest === undefined) return run(files.slice(index + 1));
    output = rest;
  }
}

const { values, positionals } = parseArgs({ options: { apart: { type: 'boolean' } }, allowPositionals: true });
const files = [...new Set((positionals.length > 0 ? positionals : ['tests', 'samples']).flatMap(testFiles))];
const queue = values.apart ? files.map((file) => [file]) : groupsOf(files);
async function work() {
  while (queue.length > 0) await run(queue.shift());
}
// One more than the cores, since tests also wait.
await Promise.all(Array.from({ length: Math.min(availableParallelism() + 1, 5) }, work));

console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 || files.length === 0 ? 1 : 0;
