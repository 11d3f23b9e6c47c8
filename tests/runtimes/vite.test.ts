import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertServesStarter, newProject, withCommand } from '../package/install.js';
import { eventually, freePort } from '../support/waiting.js';
import { attempt, exampleIn, filesOf, ON_NODE_24, run } from './projects.js';

const project = newProject();
const { read, write, edit } = filesOf(project);
run(project, 'npm', 'install');
run(project, 'npm', 'install', '--save-dev', 'vitest', 'vite', '@hono/vite-dev-server');

edit('test/greeting.test.ts', "{ after, test } from 'node:test'", "{ afterAll as after, test } from 'vitest'");
write(
  'src/broken.tsx',
  `/** @jsxImportSource hono/jsx */
import { Service } from 'hono-webmvc';

interface Unused { lines: 'that the compiler drops' }

@Service() export class Broken {
  page() { return <p>a page</p>; }
  fail(): Unused {
    throw new Error('Broken on purpose');
  }
}`,
);
write(
  'test/broken.test.ts',
  `import { expect, test } from 'vitest';
import { Broken } from '../src/broken.js';
test('JSX and names', () => expect([String(new Broken().page()), Broken.name]).toEqual(['<p>a page</p>', 'Broken']));
test('fails', () => new Broken().fail());`,
);

const vitest = (...args: string[]) => attempt(project, 'npx', '--no', 'vitest', 'run', ...args);

test('without the plug-in, Vitest stops at a decorator', () => {
  const { status, stderr } = vitest('greeting');
  assert.is(status, 1);
  assert.match(stderr, 'SyntaxError');
});

test("with the manual's configuration, the starter's tests pass under Vitest on Node 24", () => {
  assert.match(run(project, 'node', '--version'), /^v24\./);
  write('vitest.config.ts', exampleIn('docs/testing.md', 'vitest.config.ts'));
  const { stdout, stderr } = vitest('greeting');
  assert.match(stdout + stderr, /Tests +3 passed \(3\)/);
});

test('JSX compiles beside decorators, and a failure is reported at its line of the TypeScript', () => {
  const { stdout, stderr } = vitest('broken');
  assert.match(stdout, /Tests +1 failed \| 1 passed/, stdout + stderr);
  assert.match(stderr, 'src/broken.tsx:9:11');
});

test("the plug-in fits Vite's types", () => {
  write('vite.config.ts', exampleIn('docs/testing.md', 'vite.config.ts'));
  write('tsconfig.vite.json', '{ "extends": "./tsconfig.json", "include": ["*.config.ts"] }');
  run(project, 'npx', '--no', '--', 'tsc', '-p', 'tsconfig.vite.json');
});

test('vite build makes a server that runs', () => {
  run(project, 'npx', '--no', '--', 'vite', 'build', '--ssr', 'src/server.ts');
  assert.not.match(read('dist/server.js'), 'virtual:');
  return withCommand(project, ['node', 'dist/server.js'], assertServesStarter, ON_NODE_24);
});

test("the dev server closes the old app's beans before the new one starts, and the last app's when it stops", async () => {
  edit('src/greeter.ts', '{ Service }', '{ PostConstruct, PreDestroy, Service }');
  edit(
    'src/greeter.ts',
    'class Greeter {',
    `class Greeter {
    @PostConstruct() open() { console.log('bean opened'); }
    @PreDestroy() async close() { await new Promise((done) => setTimeout(done, 300)); console.log('bean closed'); }`,
  );
  const command = ['node', 'node_modules/vite/bin/vite.js', '--host', '127.0.0.1', '--port', String(await freePort())];
  let events: () => string;
  const use = async (url, output) => {
    events = () =>
      output()
        .match(/(?<=bean )\w+/g)
        .join(' ');
    const page = async () => (await fetch(`${url()}/greeting?name=you`)).text();
    assert.match(await page(), 'Hello, you!');
    edit('views/greeting.eta', 'Back', 'Return');
    await eventually(async () => (await page()).includes('Return'));
    assert.is(events(), 'opened');
    edit('src/greeter.ts', 'Hello', 'Welcome');
    await eventually(async () => (await page()).includes('Welcome, you!'));
    await eventually(() => events() === 'opened closed opened', output());
  };
  await withCommand(project, command, use, ON_NODE_24);
  assert.is(events(), 'opened closed opened closed');
});

test.run();
