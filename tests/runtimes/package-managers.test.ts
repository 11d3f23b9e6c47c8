import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertServesStarter, newProject, withCommand } from '../package/install.js';
import { exampleIn, filesOf, ON_NODE_24, run } from './projects.js';
import { PNPM, RUNTIMES } from './runtimes.js';

for (const [name, manager] of Object.entries({ npm: 'npm', pnpm: PNPM, Bun: RUNTIMES.Bun.command })) {
  test(`with ${name} on Node 24, a new project installs, passes its checks, runs, and takes Vitest`, async () => {
    const project = newProject();
    run(project, manager, 'install');
    for (const script of ['typecheck', 'test', 'build']) run(project, manager, 'run', script);
    await withCommand(project, [manager, 'run', 'start'], assertServesStarter, ON_NODE_24);
    const hasReloadScript = async (url) => assert.ok((await fetch(`${url()}/.webmvc/reload.js`)).ok);
    await withCommand(project, [manager, 'run', 'dev'], hasReloadScript, ON_NODE_24);

    const { write, edit } = filesOf(project);
    run(project, manager, 'add', '-D', 'vitest');
    write('vitest.config.ts', exampleIn('docs/testing.md', 'vitest.config.ts'));
    edit('test/greeting.test.ts', "{ after, test } from 'node:test'", "{ afterAll as after, test } from 'vitest'");
    assert.match(run(project, 'node_modules/.bin/vitest', 'run'), /Tests +3 passed/);
  });
}

test('with pnpm, a project with a Worker installs too', () => {
  const project = newProject(undefined, '--edge');
  run(project, PNPM, 'install');
  run(project, PNPM, 'run', 'typecheck');
});

test.run();
