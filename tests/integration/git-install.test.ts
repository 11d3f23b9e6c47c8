import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import {
  assertBuildsAndServes,
  assertCompilesStrictly,
  freshCheckout,
  installedProject,
  run,
} from '../package/install.js';

test('installed from a git URL, the package builds itself, and an app compiles and serves its pages', async () => {
  const repository = freshCheckout();
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  run(repository, 'git', 'init', '--quiet');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Add all');
  const project = installedProject(`git+${pathToFileURL(repository)}`);
  assertCompilesStrictly(project);
  await assertBuildsAndServes(project);
});

test.run();
