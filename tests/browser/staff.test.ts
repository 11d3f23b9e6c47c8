// With SCREENSHOTS set to a folder, each page is also saved there, at each width.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from 'hono-webmvc/node';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createStaffApp } from '../../samples/staff/app.js';
import { DEMO_LOGIN } from '../../samples/staff/domain/account.js';
import { recordingLogger } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { launchChromium } from './chromium.js';

const SCREENS = { phone: { width: 360, height: 740 }, desktop: { width: 1180, height: 800 } };

const browser = await launchChromium();
const logger = recordingLogger();
const env = { DATABASE_FILE: join(folderWith(), 'staff.db'), DATABASE_URL: '', REDIS_URL: '', ADMIN_PASSWORD: '' };
const server = await serve(createStaffApp({ env, logger }), { port: 0, hostname: '127.0.0.1', handleSignals: false });

let page: Awaited<ReturnType<typeof browser.newPage>>;

const link = (name) => page.getByRole('link', { name, exact: true });
const button = (name) => page.getByRole('button', { name, exact: true });
const notesOf = (name) => page.locator(`#${name}-errors`).innerText();

/** Clicks, and waits for the page that this leads to. */
async function follow(control) {
  await Promise.all([page.waitForEvent('load'), control.click()]);
}

/** Acts, and waits for the list to be replaced within the open page. */
async function update(action) {
  const before = await page.locator('#directory h1').elementHandle();
  await action();
  await page.waitForFunction((heading) => !heading.isConnected, before);
}

async function fill(values) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label).fill(value);
}

/** Checks that the page fits each screen and has a name for each control. */
async function inspect(name) {
  for (const [screen, size] of Object.entries(SCREENS)) {
    await page.setViewportSize(size);
    assert.is(await page.evaluate('document.documentElement.scrollWidth'), size.width, `${name} fits a ${screen}`);
    const folder = process.env.SCREENSHOTS;
    if (folder)
      await page.screenshot({ path: join(folder, `${name}-${screen}.png`), fullPage: true, caret: 'initial' });
  }
  assert.not.match(await page.locator('body').ariaSnapshot(), /- (link|button|textbox|searchbox|combobox|img)(:|$)/m);
}

async function signIn(password = DEMO_LOGIN.password) {
  await fill({ Username: DEMO_LOGIN.username, Password: password });
  await follow(button('Sign in'));
}

async function drawPortrait() {
  const canvas = await browser.newPage({ viewport: { width: 240, height: 240 } });
  await canvas.setContent(`<body style="margin:0"><svg viewBox="0 0 24 24" style="background:#ffd9a8" fill="#b4532a">
    <circle cx="12" cy="9.5" r="4.3"/><circle cx="12" cy="24" r="9"/></svg>`);
  return canvas.screenshot().finally(() => canvas.close());
}

/** A test in a browser profile of its own, which also fails on a script error, a blocked resource or a logged error. */
function walk(title, steps) {
  test(title, async () => {
    page = await browser.newPage({ baseURL: server.url, locale: 'en-US', viewport: SCREENS.desktop });
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => {
      const isOwnStatus = message.location().url === page.url() && message.text().startsWith('Failed to load');
      if (message.type() === 'error' && !isOwnStatus) complaints.push(message.text());
    });
    await steps().finally(() => page.close());
    assert.equal([...complaints, ...logger.errors.splice(0)], []);
  });
}

test.after(() => Promise.all([browser.close(), server.close()]));

walk('a visitor pages through the directory, filters it, and follows a suggestion', async () => {
  await page.goto('/');
  await inspect('list');
  await update(() => link('Next').click());
  assert.match(await page.getByRole('navigation', { name: 'Pages' }).innerText(), 'Page 2 of 3');
  await update(() => link('Design').click());
  assert.is(await page.locator('.card').count(), 4);

  await page.getByRole('searchbox').fill('emile');
  const suggestion = page.getByRole('list', { name: 'Suggestions' }).getByRole('link');
  assert.is(await suggestion.innerText(), 'Émile Exemple Illustrator');
  await inspect('suggestions');
  await follow(suggestion);
  assert.is(await page.title(), 'Émile Exemple · Staff');
});

walk('an editor signs in, corrects a refused form, saves it with a photo, edits, and deletes', async () => {
  await page.goto('/');
  await follow(link('Add a person'));
  await signIn('wrong');
  assert.is(await page.getByRole('alert').innerText(), 'The username or the password is wrong.');
  await inspect('login');
  await signIn();

  await fill({ Name: 'Zoe <b>Sample</b>', Email: 'ada@example.com', Phone: 'none' });
  await follow(button('Save'));
  assert.is(await page.getByLabel('Name').inputValue(), 'Zoe <b>Sample</b>');
  assert.is(await notesOf('title'), 'This is required.');
  assert.is(await notesOf('email'), 'Someone else has this address.');
  await inspect('refused');

  const photo = { name: '照片 1.png', mimeType: 'image/png', buffer: await drawPortrait() };
  await fill({ Name: 'Zoe Sample', 'Job title': 'Recruiter', Email: 'zoe@example.com', Phone: '' });
  await fill({ 'Start date': '2024-02-29' });
  await page.getByLabel('Department').selectOption('Support');
  await page.getByLabel('Photo').setInputFiles(photo);
  await follow(button('Save'));
  assert.is(await page.getByRole('status').innerText(), 'Saved Zoe Sample.');
  assert.match(await page.locator('dl').innerText(), 'February 29, 2024');
  await inspect('profile');

  await follow(link('Edit'));
  await inspect('edit');
  await fill({ 'Job title': 'Head of people' });
  await follow(button('Save'));
  assert.match(await page.getByRole('article').innerText(), 'Head of people');
  assert.is(await page.getByAltText('Photo of Zoe Sample').evaluate((image) => image.naturalWidth), 240);
  const [download] = await Promise.all([page.waitForEvent('download'), link('Download photo').click()]);
  assert.ok(readFileSync(await download.path()).equals(photo.buffer));
  assert.is(download.suggestedFilename(), photo.name);

  const profile = page.url();
  await button('Delete').click();
  await inspect('confirm');
  await follow(page.getByRole('alertdialog').getByRole('button', { name: 'Delete' }));
  assert.is(await page.getByRole('status').innerText(), 'Deleted Zoe Sample.');
  await follow(button('Sign out'));
  assert.is((await page.goto(profile)).status(), 404);
  await inspect('not-found');
});

walk('the language switch keeps the page, and then holds for forms and their errors', async () => {
  await page.goto('/login');
  await signIn();
  await page.goto('/?page=3');
  await follow(link('中文'));
  assert.is(await page.locator('html').getAttribute('lang'), 'zh');
  assert.match(await page.locator('.pager').innerText(), '第 3 页');
  await inspect('list-zh');

  await follow(link('添加同事'));
  await follow(button('保存'));
  assert.is(await notesOf('name'), '此项为必填项。');
  await inspect('refused-zh');
  await follow(link('English'));
  assert.is(await page.title(), 'Add a person · Staff');
});

walk('a fragment updates the list, with the history and the language switch, and loads no page', async () => {
  await page.goto('/');
  const loaded = [];
  page.on('load', () => loaded.push(page.url()));
  await update(() => link('Next').click());
  await page.getByRole('searchbox').fill('emile');
  await update(() => button('Search').click());
  assert.equal(await page.locator('.card h2').allInnerTexts(), ['Émile Exemple']);
  await update(() => page.goBack());
  assert.match(await page.locator('.pager').innerText(), 'Page 2 of 3');
  assert.equal([loaded, await page.locator('.masthead').count()], [[], 1]);
  await follow(link('中文'));
  assert.match(await page.locator('.pager').innerText(), '第 2 页');
});

walk("the list learns of another visitor's edit, and keeps what is being typed", async () => {
  const calls = [];
  page.on('request', (request) => request.url().includes('/remote/') && calls.push(request.url().split('/').at(-1)));
  await Promise.all([page.waitForResponse('**/watch'), page.goto('/?q=emile')]);
  await page.getByRole('searchbox').fill('ada');
  await page.getByRole('list', { name: 'Suggestions' }).getByRole('link').first().waitFor();
  const profile = await link('Émile Exemple').getAttribute('href');

  const reader = page;
  page = await browser.newPage({ baseURL: server.url, locale: 'en-US' });
  await page.goto('/login');
  await signIn();
  await page.goto(profile);
  await follow(link('Edit'));
  for (const title of ['Art director', 'Illustrator']) {
    await fill({ 'Job title': title });
    await follow(button('Save'));
    await reader.locator('.card', { hasText: title }).waitFor();
    await follow(link('Edit'));
  }
  await page.close();
  page = reader;
  assert.is(await page.getByRole('searchbox').inputValue(), 'ada');
  assert.equal(calls, ['client.js', 'watch', 'search']);
});

walk('a chosen theme holds on other pages, whatever the device prefers', async () => {
  await page.goto('/');
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await follow(link('Dark'));
  await page.goto('/employees/1');
  assert.is(await background(), 'rgb(18, 18, 25)');
  await inspect('profile-dark');
  await page.emulateMedia({ colorScheme: 'dark' });
  await follow(link('Light'));
  assert.is(await background(), light);
});

walk('the directory follows a dark colour scheme', async () => {
  await page.goto('/');
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  assert.is.not(await background(), light);
  await inspect('list-dark');
});

test.run();
