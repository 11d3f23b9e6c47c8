// Follows docs/tutorial.md in an empty folder, and after each step sees what the page says that its reader will see.
import { cpSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pack, run, withCommand } from '../package/install.js';
import { folderWith } from '../support/files.js';
import { visitorOf } from '../support/visitor.js';
import { changeFile, tutorialSteps, writeFile } from './tutorial-steps.js';

const SERVES = /npm (?:run dev|start)$/;

const signIn = (visitor, password: string) => visitor.post('/login', { username: 'owner', password });

/** By the step's title. `serve` runs the server that the tutorial last started, while its function does. */
const CHECKS = {
  'A project': ({ serve }) => serve(async (visitor) => assert.match(await visitor.text('/'), '<h1>Welcome</h1>')),

  'A page': ({ serve }) =>
    serve(async (visitor) => assert.match(await visitor.text('/'), '<b>Ada</b>: What a nice place!')),

  'A form': ({ serve }) =>
    serve(async (visitor) => {
      const refused = await (await visitor.post('/', { name: 'Zoë', message: '' })).text();
      assert.match(refused, /value="Zoë".*class="errors".*Write a message/s);
      assert.is((await visitor.post('/', { name: 'Zoë', message: '<hi>' })).status, 302);
      assert.match(await visitor.text('/'), /Thank you for signing!.*<b>Zoë<\/b>: &lt;hi&gt;/s);
      assert.not.match(await visitor.text('/'), 'Thank you');
    }),

  async 'A database'({ serve }) {
    await serve((visitor) => visitor.post('/', { name: 'Zoë', message: 'Still here' }));
    await serve(async (visitor) => assert.match(await visitor.text('/'), 'Still here'));
  },

  'A login': ({ serve }) =>
    serve(async (visitor) => {
      assert.not.match(await visitor.text('/'), 'Delete');
      assert.is((await visitor.post('/entries/1/delete')).status, 401);
      await signIn(visitor, 'only-for-development');
      assert.match(await visitor.text('/'), /Sign out.*Still here.*action="\/entries\/1\/delete"/s);
      assert.is((await visitor.post('/entries/one/delete')).status, 400);
      await visitor.post('/entries/1/delete');
      assert.not.match(await visitor.text('/'), 'Still here');
    }),

  'A test'({ folder, output }) {
    assert.match(output, /\bpass 3\n.*\bfail 0\n/);
    changeFile(folder, '@@ views/guestbook.eta\n <h1>Guestbook</h1>\n+<%= it.entries[0]?.mesage %>\n');
    assert.match(run(folder, 'sh', '-c', '! npm run typecheck 2>&1'), /guestbook\.eta:3: .*mesage/);
    changeFile(folder, '@@ views/guestbook.eta\n <h1>Guestbook</h1>\n-<%= it.entries[0]?.mesage %>\n');
  },

  async Production({ serve }) {
    await serve(async (visitor) => {
      assert.is((await visitor.request('/site.css')).status, 200);
      await visitor.post('/', { name: 'Zoë', message: 'Live at last' });
      assert.is((await signIn(visitor, 'only-for-development')).headers.get('location'), '/login?error');
      const body = new URLSearchParams({ username: 'owner', password: 'choose a long one' });
      const login = await visitor.request('/login', {
        method: 'POST',
        body,
        headers: { 'x-forwarded-proto': 'https' },
      });
      assert.match(login.headers.get('set-cookie'), /^SESSION=.*; Secure/);
      assert.match(await visitor.text('/'), 'Sign out');
    });
    await serve(async (visitor) => assert.match(await visitor.text('/'), 'Live at last'));
  },
};

test('each step of the tutorial gives what the page says', async () => {
  let folder = join(folderWith(), 'guestbook');
  let server: string;
  cpSync(pack().tarball, join(folder, basename(pack().tarball)));
  const serve = (use) => withCommand(folder, ['sh', '-c', server], (url) => use(visitorOf(url())));

  function runLine(line: string) {
    if (SERVES.test(line)) server = line;
    else if (line.startsWith('cd ')) folder = resolve(folder, line.slice(3));
    // The reader says yes when npx asks whether to install the package.
    else return run(folder, 'env', 'npm_config_yes=true', 'sh', '-c', line);
  }

  const steps = tutorialSteps();
  assert.equal(
    steps.map(({ title }) => title),
    Object.keys(CHECKS),
  );
  for (const { title, blocks } of steps) {
    let output = '';
    for (const { language, text } of blocks) {
      if (language === 'sh') output += text.trim().split('\n').map(runLine).join('');
      else if (language === 'diff') changeFile(folder, text);
      else writeFile(folder, text);
    }
    if (basename(folder) === 'guestbook') run(folder, 'npm', 'run', 'typecheck');
    await CHECKS[title]({ serve, folder, output });
  }
});

test.run();
