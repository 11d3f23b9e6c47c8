import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { SHOP_FILES, ShopController } from './shop.js';

const app = await startApp({ web: [ShopController], root: folderWith(SHOP_FILES) });

function post(path: string, body: string, language = 'de') {
  const type = body.startsWith('{') ? 'application/json' : 'application/x-www-form-urlencoded';
  return app.request(path, { method: 'POST', body, headers: { 'accept-language': language, 'content-type': type } });
}

async function messagesOf(path: string, body: string, language?: string) {
  return (await (await post(path, body, language)).json()).errors.map(({ message }) => message);
}

test("a form shows its errors in each request's own language", async () => {
  const pages = await Promise.all(['de', 'en', 'de-CH'].map(async (tag) => (await post('/form', '', tag)).text()));
  assert.equal(pages, ['count fehlt', 'Required', 'count fehlt']);
});

test('what was typed stays text inside a message', async () => {
  assert.is(await (await post('/form', 'count=<{value}>')).text(), '„&lt;{value}&gt;“ passt nicht');
});

test('a rejected value gets the message of its code', async () => {
  assert.is(await (await post('/form', 'count=1')).text(), 'Ausverkauft');
});

test('the most specific code wins: the field, the kind of check, and then the check', async () => {
  const messages = await messagesOf('/strict', 'name=x&email=x&count=0');
  assert.equal(messages, ['Mindestens 3 Zeichen', 'Keine Adresse', 'Bitte 1 oder mehr bestellen']);
});

test("a schema's own message is taken for a code, and else shown as it is", async () => {
  assert.equal(await messagesOf('/strict', 'note=long&code=x&count=1'), ['Zu lang', 'Two letters']);
});

test('errors in a JSON body and in a parameter are translated too', async () => {
  assert.equal(await messagesOf('/json', '{"count": 0}'), ['Mindestens 1']);
  assert.equal(await messagesOf('/param', 'count=x'), ['„x“ passt nicht']);
});

test('a translated answer varies by the language', async () => {
  assert.match((await post('/json', '{}')).headers.get('vary'), 'Accept-Language');
  const response = await app.request('/title', { headers: { 'accept-language': 'de' } });
  assert.is(await response.text(), 'ein Stück');
  assert.match(response.headers.get('vary'), 'Accept-Language');
});

test.run();
