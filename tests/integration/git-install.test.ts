import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  assertBuildsAndServes,
  assertCompilesStrictly,
  freshCheckout,
  installedProject,
  run,
  withCommand,
} from '../package/install.js';
import { eventually } from '../support/waiting.js';

const repository = freshCheckout();
const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
run(repository, 'git', 'init', '--quiet');
run(repository, 'git', 'add', '.');
run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Add all');
const project = installedProject(`git+${pathToFileURL(repository)}`);

const edit = (path: string, from: string, to: string) =>
  writeFileSync(join(project, path), readFileSync(join(project, path), 'utf8').replace(from, to));

test('installed from a git URL, the package builds itself, and an app compiles and serves its pages', () => {
  assertCompilesStrictly(project);
  return assertBuildsAndServes(project);
});

test('in development, a change to a view or to the source shows without a restart by hand', () =>
  withCommand(project, ['npm', 'run', 'dev'], async (url) => {
    const page = async () => (await fetch(`${url()}/greeting?name=you`)).text();
    assert.match(await page(), 'Hello, you!');
    edit('views/greeting.eta', 'Back', 'Return');
    await eventually(async () => (await page()).includes('Return'));
    edit('src/greeter.ts', 'Hello', 'Welcome');
    await eventually(async () => (await page()).includes('Welcome, you!'), 'the reload', 120_000);
  }));

test('a misspelt name in a template fails both typecheck and build, with its line', () => {
  edit('views/greeting.eta', 'it.greeting', 'it.greting');
  for (const script of ['typecheck', 'build']) {
    const { status, stdout } = spawnSync('npm', ['run', script], { cwd: project, encoding: 'utf8' });
    assert.is(status, 1);
    assert.match(stdout, /views\/greeting\.eta:2: .*greting/);
  }
});

test.run();
