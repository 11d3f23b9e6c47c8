import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { KEY } from '../sessions/session-app.js';
import { startWorker } from '../support/deployments.js';
import { visitorOf } from '../support/visitor.js';
import { eventually } from '../support/waiting.js';
import { SHOP_FILES } from './shop.js';

const WARNING = 'Declare a SessionStore bean';
const entry = new URL('worker.ts', import.meta.url);
const workers = [await startWorker(entry, SHOP_FILES, { SESSION_KEY: KEY }), await startWorker(entry, SHOP_FILES)];
const [withCookies, withMemory] = workers;

test.after(() => Promise.all(workers.map((worker) => worker.stop())));

test('on workerd, messages from both kinds of file have their plurals, numbers and dates', async () => {
  const cartIn = (language) => visitorOf(withCookies.url).text('/cart', { headers: { 'accept-language': language } });
  assert.equal(await Promise.all(['de-DE', 'ja'].map(cartIn)), [
    '1.234 Stück, seit 29. Februar 2024',
    '1,234 items, since 2024年2月29日',
  ]);
});

test('on workerd, a locale that is kept in a cookie session translates validation errors', async () => {
  const visitor = visitorOf(withCookies.url);
  await visitor.request('/cart?locale=de');
  assert.match(visitor.cookies.get('SESSION'), /^1\./);
  assert.is(await (await visitor.post('/form', { count: 0 })).text(), 'Bitte 1 oder mehr bestellen');
  assert.not.match(withCookies.output(), WARNING);
});

test('on workerd, sessions in memory work, with a warning', async () => {
  const visitor = visitorOf(withMemory.url);
  await visitor.request('/cart?locale=de');
  assert.is(await visitor.text('/title'), 'ein Stück');
  await eventually(() => withMemory.output().includes(WARNING), 'the warning');
});

test.run();
