// The project of `webmvc new --edge` under the real wrangler, with the bindings that the manual shows. All is local.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertServesStarter, newProject, withCommand } from '../package/install.js';
import { folderWith, PROJECT } from '../support/files.js';
import { eventually, freePort } from '../support/waiting.js';
import { exampleIn, filesOf, ON_NODE_24, run } from './projects.js';

const project = newProject(undefined, '--edge');
const { read, write, edit } = filesOf(project);
run(project, 'npm', 'install');

/** So that wrangler finds no account, and keeps its logs out of the home folder. */
const OWN_SETTINGS = ['env', `XDG_CONFIG_HOME=${folderWith()}`];
const shell = (line: string) => run(project, ...OWN_SETTINGS, 'sh', '-c', line);

async function underDev(use) {
  const ports = ['--port', await freePort(), '--inspector-port', await freePort()].map(String);
  const command = [...OWN_SETTINGS, 'npm', 'run', 'dev:edge', '--', '--ip', '127.0.0.1', ...ports];
  await withCommand(project, command, use, ON_NODE_24);
}

test('wrangler dev serves the pages, and shows an edit to a view', () =>
  underDev(async (url) => {
    await assertServesStarter(url);
    edit('views/greeting.eta', 'Back', 'Return');
    await eventually(async () => (await (await fetch(`${url()}/greeting?name=you`)).text()).includes('Return'));
  }));

test('wrangler deploy --dry-run bundles the Worker with its templates, and nothing of Node', () => {
  assert.match(shell('npm run deploy -- --dry-run --outdir bundled'), 'Total Upload');
  assert.match(read('bundled/worker.js'), 'Greet me');
  assert.not.match(read('bundled/worker.js'), /from "node:/);
});

test("the manual's D1 and KV example compiles with wrangler's types, and runs", async () => {
  const section = readFileSync(join(PROJECT, 'docs/deploying.md'), 'utf8').split(/^### D1.*$/m)[1];
  const block = (language: string) => section.split(`\`\`\`${language}\n`)[1].split('```')[0];
  write('wrangler.json', JSON.stringify({ ...JSON.parse(read('wrangler.json')), ...JSON.parse(block('json')) }));
  write('src/notes.ts', exampleIn('docs/deploying.md', 'notes.ts'));
  edit('src/initializer.ts', /^/, "import { Bindings, NoteController } from './notes.js';\n");
  edit('src/initializer.ts', 'GreetingController]', 'GreetingController, Bindings, NoteController]');
  shell(/`(npx wrangler types.*?)`/.exec(section)[1]);
  edit('development.env', /$/, block('ini'));
  shell('npm run typecheck');
  for (const line of block('sh').trim().split('\n')) shell(line);
  await underDev(async (url) => {
    const added = await fetch(`${url()}/notes`, { method: 'POST', body: new URLSearchParams({ text: "Zoë's tea" }) });
    assert.ok(added.ok, await added.text());
    assert.equal(await (await fetch(`${url()}/notes`)).json(), { title: 'Groceries', notes: [{ text: "Zoë's tea" }] });
  });
  assert.match(shell('npm run deploy -- --dry-run'), /env\.SETTINGS.*env\.DB|env\.DB.*env\.SETTINGS/s);
});

test.run();
