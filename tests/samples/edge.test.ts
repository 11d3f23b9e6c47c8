import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROJECT } from '../support/files.js';
import { eventually } from '../support/waiting.js';
import { bundleForWorkerd, startWorkerd } from '../support/workerd.js';

const SAMPLE = join(PROJECT, 'samples/edge');
const [OLD_KEY, NEW_KEY] = ['o'.repeat(32), 'n'.repeat(32)];
const { main, vars } = JSON.parse(readFileSync(join(SAMPLE, 'wrangler.jsonc'), 'utf8').replace(/^\s*\/\/.*/gm, ''));
const code = await bundleForWorkerd(join(SAMPLE, main));

async function onWorkerd(secrets, use) {
  const worker = await startWorkerd(code, { ...vars, ...secrets });
  return use(worker).finally(worker.stop);
}

function add(url, text, cookie = '') {
  const body = new URLSearchParams({ text });
  return fetch(url, { method: 'POST', body, headers: { origin: url, cookie }, redirect: 'manual' });
}

const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];
const page = async (url, headers = {}) => (await fetch(url, { headers })).text();

test('on workerd, the embedded page and file are served, and each request has its own bean', () =>
  onWorkerd({ SESSION_KEYS: OLD_KEY }, async ({ url }) => {
    const countries = ['NZ', 'DE', 'BR', 'JP'];
    const pages = await Promise.all(countries.map((country) => page(url, { 'cf-ipcountry': country })));
    const visits = pages.map((text) => /Request ([\w-]+), from (\w+)/.exec(text));
    assert.equal(
      visits.map((visit) => visit[2]),
      countries,
    );
    assert.is(new Set(visits.map((visit) => visit[1])).size, countries.length);
    assert.is(await page(`${url}/notes.css`), readFileSync(join(SAMPLE, 'public/notes.css'), 'utf8'));
  }));

test('on workerd, the variable of wrangler.jsonc limits the notes', () =>
  onWorkerd({ SESSION_KEYS: OLD_KEY }, async ({ url }) => {
    let cookie = '';
    for (let count = 0; count < vars.MAX_NOTES; count++) cookie = cookieOf(await add(url, 'tea', cookie));
    const refused = await add(url, 'cake', cookie);
    assert.is(refused.status, 422);
    assert.match(await refused.text(), `There is room for ${vars.MAX_NOTES} notes.`);
  }));

test('a session from one workerd opens on another, for as long as its key is listed', async () => {
  const cookie = cookieOf(await onWorkerd({ SESSION_KEYS: OLD_KEY }, ({ url }) => add(url, '茶')));
  const pageWith = (SESSION_KEYS) => onWorkerd({ SESSION_KEYS }, ({ url }) => page(url, { cookie }));
  assert.match(await pageWith(`${NEW_KEY},${OLD_KEY}`), '<li>茶</li>');
  assert.not.match(await pageWith(NEW_KEY), '茶');
});

test('without its secret the Worker answers 503, and the log names the secret', () =>
  onWorkerd({}, async ({ url, output }) => {
    assert.is((await fetch(url)).status, 503);
    await eventually(() => output().includes('SESSION_KEYS'));
  }));

test.run();
