import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { MockMvc } from 'hono-webmvc/testing';
import app from '../src/app.js';

after(() => app.close());

test('a name is greeted', async () => {
  const result = await new MockMvc(app).post('/', { form: { name: 'World' }, followRedirects: true });
  assert.equal(result.viewName, 'greeting');
  assert.match(result.text, /Hello, World!/);
});

test('a form without a name is shown again, with its error', async () => {
  const result = await new MockMvc(app).post('/', { form: { name: '' } });
  assert.equal(result.status, 422);
  assert.match(result.text, /Enter your name/);
});

test('a form that is posted from another site is refused', async () => {
  const headers = { origin: 'https://other.example', 'sec-fetch-site': 'cross-site' };
  const result = await new MockMvc(app).post('/', { form: { name: 'World' }, headers });
  assert.equal(result.status, 403);
});
