import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { addPackages, outputOf } from '../cli/project.js';
import { webmvc } from '../support/command.js';
import { folderWith } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { visitorOf } from '../support/visitor.js';
import { eventually, freePort } from '../support/waiting.js';
import { launchChromium } from './chromium.js';

const ACCOUNTS = `import { Environment, GetMapping, HttpSession, inject, RestController } from 'hono-webmvc';

@RestController()
export class Accounts {
  readonly #environment = inject(Environment);

  @GetMapping('/in', HttpSession)
  signIn(session: HttpSession) {
    session.changeId();
    session.setAttribute('user', new Map([['name', 'ada']]));
    return 'in';
  }

  @GetMapping('/out', HttpSession)
  signOut(session: HttpSession) {
    session.invalidate();
    return 'out';
  }

  @GetMapping('/who', HttpSession)
  who(session: HttpSession) {
    return session.getAttribute<Map<string, string>>('user')?.get('name') ?? 'nobody';
  }

  @GetMapping('/setting')
  setting() {
    return this.#environment.get('MOTTO') ?? 'none';
  }
}
`;

const project = folderWith();
const TMPDIR = folderWith();
const read = (path: string) => readFileSync(join(project, path), 'utf8');

/** By replacing the file, as many editors do. */
function save(path: string, text: string) {
  mkdirSync(dirname(join(project, path)), { recursive: true });
  writeFileSync(join(project, '.saving'), text);
  renameSync(join(project, '.saving'), join(project, path));
}
const edit = (path: string, from: string | RegExp, to: string) => save(path, read(path).replace(from, to));

outputOf(webmvc(['new', project]));
addPackages(project);
save('src/accounts.ts', ACCOUNTS);
save('content/terms.txt', 'Be kind');
save('messages/messages.properties', 'hello=Hello');
edit('src/initializer.ts', 'GreetingController]', 'GreetingController, Accounts]');
// The hardest page to add a script to: compressed, answered with 304, and open only to scripts that have its nonce.
edit(
  'src/initializer.ts',
  /\[secureHeaders\(.*?\)/,
  '[compress(), etag(), secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } })',
);
edit(
  'src/initializer.ts',
  /^/,
  `import { compress } from 'hono/compress'; import { etag } from 'hono/etag';
  import { NONCE } from 'hono/secure-headers'; import { Accounts } from './accounts.js';\n`,
);

const command = [
  join(project, 'node_modules/hono-webmvc/dist/webmvc.js'),
  'dev',
  'src/server.ts',
  '--watch',
  'content',
];
const variables = { PORT: String(await freePort()), HOST: '', NODE_ENV: undefined, TMPDIR };
const server = startProcess(process.execPath, command, variables, project);
const url = await server.listening();
const browser = await launchChromium();
const page = await browser.newPage();
const shows = (text: string) => page.getByText(text).waitFor({ timeout: 60_000 });

async function restartedBy(change: () => void) {
  const starts = () => server.output().split('Listening on').length;
  const before = starts();
  change();
  await eventually(() => starts() > before, `a restart after:\n${server.output()}`, 60_000);
}

test.after(async () => {
  await browser.close();
  server.child.kill('SIGTERM');
  await server.ended();
});

test('an open page reloads after an edit to a view, a style sheet or the code, and not otherwise', async () => {
  let loads = 0;
  page.on('load', () => loads++);
  await page.goto(`${url}/greeting?name=you`);
  edit('views/greeting.eta', 'Back', 'Return');
  await shows('Return');
  edit('public/site.css', '36rem', '100px');
  await page.waitForFunction(() => getComputedStyle(document.body).maxWidth === '100px');
  edit('src/greeter.ts', 'Hello', 'Welcome');
  await shows('Welcome, you!');
  save('views/.greeting.eta.swp', 'of an editor');
  await page.waitForTimeout(1000);
  assert.is(loads, 4);
  assert.not.match(server.output(), /force kill/i);
});

test('the page comes back by itself once code that did not compile is mended', async () => {
  edit('src/greeter.ts', 'export class', 'export klass');
  await eventually(() => server.output().includes('klass'));
  save('src/greeter.ts', read('src/greeter.ts').replace('klass', 'class').replace('Welcome', 'Howdy'));
  await shows('Howdy, you!');
});

test('the error page gives way to the page once its template is mended', async () => {
  edit('views/greeting.eta', 'it.greeting', 'it.absent.greeting');
  await page.getByText('Cannot read properties of undefined').first().waitFor({ timeout: 60_000 });
  edit('views/greeting.eta', 'it.absent.greeting', 'it.greeting');
  await shows('Howdy, you!');
});

test("the starter's form is accepted from its own page", async () => {
  await page.goto(url);
  await page.getByLabel('Your name').fill('Zoë');
  await page.getByRole('button').click();
  await shows('Zoë!');
});

test('only a page that a browser opens gets the script', async () => {
  const asPage = { headers: { 'sec-fetch-dest': 'document' } };
  const visitor = visitorOf(url);
  assert.match(await visitor.text('/', asPage), /<\/html>\s*<script src="\/\.webmvc\/reload\.js" .*<\/script>\n$/);
  assert.not.match(await visitor.text('/'), '<script');
  assert.is(await visitor.text('/site.css', asPage), read('public/site.css'));
  assert.not.match(await visitor.text('/', { ...asPage, method: 'POST', body: new URLSearchParams() }), '<script');
});

test('a page that arrives as the server stops needs no second request to get its script', async () => {
  await page.goto(url);
  await page.reload();
  const sizeOfScript = () => performance.getEntriesByName(`${location.origin}/.webmvc/reload.js`)[0].transferSize;
  assert.is(await page.evaluate(sizeOfScript), 0);
});

test('sessions outlast restarts, but not one that has ended, nor an id that was changed', async () => {
  const [staying, leaving] = [visitorOf(url), visitorOf(url)];
  await staying.text('/who');
  const beforeLogin = visitorOf(url, new Map(staying.cookies));
  for (const visitor of [staying, leaving]) await visitor.text('/in');
  const beforeLogout = visitorOf(url, new Map(leaving.cookies));
  await leaving.text('/out');
  for (const mark of ['!!', '!!!']) await restartedBy(() => edit('src/greeter.ts', /!+/, mark));
  const users = await Promise.all([staying, beforeLogin, beforeLogout].map((visitor) => visitor.text('/who')));
  assert.equal(users, ['ada', 'nobody', 'nobody']);
});

test('an edit to development.env, to a message file or in a folder of --watch restarts the server', async () => {
  await restartedBy(() => edit('development.env', /$/, 'MOTTO=onward\n'));
  assert.is(await visitorOf(url).text('/setting'), 'onward');
  await restartedBy(() => save('messages/messages.properties', 'hello=Hi'));
  await restartedBy(() => save('content/terms.txt', 'Be very kind'));
});

test('stopping the command ends the server and removes the sessions', async () => {
  const sessionFolders = () => readdirSync(TMPDIR).filter((name) => name.startsWith('webmvc-dev-'));
  assert.is(sessionFolders().length, 1);
  server.child.kill('SIGINT');
  await server.ended();
  assert.equal(sessionFolders(), []);
  assert.instance(await fetch(url).catch((error) => error), TypeError);
});

test.run();
