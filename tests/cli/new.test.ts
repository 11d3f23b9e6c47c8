import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvcHere } from '../support/command.js';
import { folderWith, PROJECT } from '../support/files.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';
import { addPackages, assertFails, outputOf } from './project.js';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

async function manifestFor(folder: string, args: string[] = [], cwd = folderWith()) {
  outputOf(await webmvcHere(['new', folder, ...args], cwd));
  return JSON.parse(read(cwd, folder, 'package.json'));
}

test("the project's name is its folder's, made fit for npm and Workers", async () => {
  const names = [];
  for (const folder of ['apps/My "Café" `x`', '商店', `${'a'.repeat(62)} b`])
    names.push((await manifestFor(folder)).name);
  assert.equal(names, ['my-cafe-x', 'app', 'a'.repeat(62)]);
});

test('the package comes from the registry, or from the tarball or git URL of --from', async () => {
  const sourceFor = async (...args: string[]) =>
    (await manifestFor('shop', args, folderWith({ 'mvc.tgz': '' }))).dependencies['hono-webmvc'];
  assert.is(await sourceFor(), `^${JSON.parse(read(PROJECT, 'package.json')).version}`);
  assert.is(await sourceFor('--from', 'mvc.tgz'), 'file:../mvc.tgz');
  assert.is(await sourceFor('--from', 'git+https://git.example/mvc.git'), 'git+https://git.example/mvc.git');
  assertFails(
    await webmvcHere(['new', 'shop', '--from', 'gone.tgz'], folderWith()),
    /"gone\.tgz", and there is no such file/,
  );
});

test("a project has the starter's files, and the Worker's only with --edge", async () => {
  const cwd = folderWith();
  await manifestFor('shop', [], cwd);
  await manifestFor('edge', ['--edge'], cwd);
  const filesIn = (folder: string) => readdirSync(join(cwd, folder), { recursive: true });
  const added = filesIn('edge').filter((path) => !filesIn('shop').includes(path));
  assert.equal(added.sort(), ['src/worker.ts', 'wrangler.json']);
  assert.is(read(cwd, 'shop/src/initializer.ts'), read(PROJECT, 'starter/src/initializer.ts'));
  assert.is(JSON.parse(read(cwd, 'edge/wrangler.json')).name, 'edge');
  assert.match(read(cwd, 'edge/README.md'), /^# edge\n.*npm run deploy/s);
  assert.not.match(read(cwd, 'shop/README.md'), 'deploy');
  assert.not.match(filesIn('edge').join(), 'resources.gen');
});

test('nothing is written where a file is in the way, and --force replaces only such files', async () => {
  const cwd = folderWith({ 'README.md': 'mine', 'notes.txt': 'mine too' });
  assertFails(await webmvcHere(['new', '.'], cwd), /already has README\.md.*--force/);
  assert.equal([readdirSync(cwd), read(cwd, 'README.md')], [['README.md', 'notes.txt'], 'mine']);
  outputOf(await webmvcHere(['new', '.', '--force'], cwd));
  assert.match(read(cwd, 'README.md'), 'npm run dev');
  assert.is(read(cwd, 'notes.txt'), 'mine too');
});

test('a folder must be named, and must not be a file', async () => {
  const cwd = folderWith({ shop: '', 'other/views': '' });
  assertFails(await webmvcHere(['new'], cwd), /DIR is missing/);
  assertFails(await webmvcHere(['new', 'shop', '--force'], cwd), /shop is a file/);
  assertFails(await webmvcHere(['new', 'other'], cwd), /views is a file/);
  assert.equal(readdirSync(join(cwd, 'other')), ['views']);
});

test('--edge adds a Worker that compiles strictly and serves the pages on workerd', async () => {
  const cwd = folderWith();
  const { scripts } = await manifestFor('.', ['--edge'], cwd);
  const { main, build } = JSON.parse(read(addPackages(cwd), 'wrangler.json'));
  const [, ...embed] = scripts[build.command.replace('npm run ', '')].split(' ');
  outputOf(await webmvcHere(embed, cwd));
  outputOf(spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd, encoding: 'utf8' }));
  const worker = await startWorkerd(await bundleForWorkerd(join(cwd, main)));
  try {
    const submit = (name: string) => fetch(worker.url, { method: 'POST', body: new URLSearchParams({ name }) });
    assert.match(await (await submit('<Zoë> & co')).text(), '<h1>Hello, &lt;Zoë&gt; &amp; co!</h1>');
    const refused = await submit('');
    assert.is(refused.status, 422);
    assert.match(await refused.text(), 'Enter your name');
    assert.is(await (await fetch(`${worker.url}/site.css`)).text(), read(cwd, 'public/site.css'));
  } finally {
    await worker.stop();
  }
});

test.run();
