import { createApp } from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { NotesInitializer } from './notes-initializer.js';

const KEY = 'a key for tests that has 32 characters or more';

function clientWith(bindings = {}) {
  const app = createApp(NotesInitializer, { root: new URL('.', import.meta.url) });
  return new MockMvc(app, { bindings: { SESSION_KEYS: KEY, ...bindings }, followRedirects: true });
}

const add = (mvc, text) => mvc.post('/', { form: { text } });

test('a note is kept until the notes are cleared', async () => {
  const mvc = clientWith();
  assert.match((await add(mvc, '<tea>')).text, '<li>&lt;tea&gt;</li>');
  assert.not.match((await mvc.post('/clear')).text, '<li>');
});

test('a blank note is refused, and so is one more than the binding allows', async () => {
  const mvc = clientWith({ MAX_NOTES: '2' });
  const errorsFor = async (text) => (await add(mvc, text)).bindingErrors.map(({ message }) => message);
  assert.equal(await errorsFor(' '), ['Write something first.']);
  assert.equal([await errorsFor('a'), await errorsFor('b')], [[], []]);
  assert.equal(await errorsFor('c'), ['There is room for 2 notes.']);
});

test('the most notes, at their largest, fit in the cookie', async () => {
  const mvc = clientWith({ MAX_NOTES: '8' });
  // A control character takes the most room once it is encoded.
  for (let count = 0; count < 8; count++) assert.is((await add(mvc, '\x01'.repeat(40))).status, 200);
});

test('each request has a Visit of its own', async () => {
  const mvc = clientWith();
  const first = (await mvc.get('/', { headers: { 'cf-ipcountry': 'NZ' } })).model.visit;
  const second = (await mvc.get('/')).model.visit;
  assert.equal([first.country, second.country], ['NZ', undefined]);
  assert.is.not(first.id, second.id);
});

test.run();
