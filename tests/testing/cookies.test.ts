import { Hono } from 'hono';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const app = new Hono().get('*', (c) => {
  for (const line of c.req.queries('set') ?? []) c.header('set-cookie', line, { append: true });
  return c.req.query('go') ? c.redirect('/') : c.text(c.req.header('cookie') ?? '');
});

async function clientWith(set, at = '/') {
  const mvc = new MockMvc(app);
  await mvc.get(at, { query: { set } });
  return Object.assign(mvc, { sends: async (path = '/') => (await mvc.get(path)).text });
}

test('cookies go back as they came, and each client has its own', async () => {
  const mvc = await clientWith(['a=x%20y; HttpOnly', 'b=YQ==']);
  assert.is(await mvc.sends(), 'a=x%20y; b=YQ==');
  assert.is(await (await clientWith([])).sends(), '');
});

test('a cookie goes to its path and below, the longest path first', async () => {
  const mvc = await clientWith(['a=root; Path=/', 'a=shop; path=/shop']);
  assert.is(await mvc.sends('/shop'), 'a=shop; a=root');
  assert.is(await mvc.sends('/shop/cart'), 'a=shop; a=root');
  assert.is(await mvc.sends('/shopping'), 'a=root');
});

test('a cookie without a path belongs to the folder that set it', async () => {
  const mvc = await clientWith('a=1', '/shop/cart');
  assert.equal([await mvc.sends('/shop/menu'), await mvc.sends('/')], ['a=1', '']);
});

test('a cookie expires, and Max-Age outranks Expires', async () => {
  const past = 'Expires=Thu, 01 Jan 1970 00:00:00 GMT';
  const mvc = await clientWith(['a=1', 'a=; Max-Age=0', `b=1; ${past}`, `c=1; Max-Age=3600; ${past}`, 'd=1']);
  assert.is(await mvc.sends(), 'c=1; d=1');
  const { now } = Date;
  Date.now = () => now() + 3_601_000;
  try {
    assert.is(await mvc.sends(), 'd=1');
  } finally {
    Date.now = now;
  }
});

test('a cookie stays with its host, or with its Domain', async () => {
  const mvc = await clientWith(
    ['a=1', 'b=1; Domain=.shop.example', 'c=1; Domain=other.example'],
    'http://shop.example',
  );
  assert.is(await mvc.sends('http://shop.example'), 'a=1; b=1');
  assert.is(await mvc.sends('http://eu.shop.example'), 'b=1');
  assert.is(await mvc.sends('http://other.example'), '');
});

test('a Secure cookie needs https, except on localhost', async () => {
  const mvc = await clientWith('a=1; Secure', 'https://shop.example');
  assert.equal([await mvc.sends('https://shop.example'), await mvc.sends('http://shop.example')], ['a=1', '']);
  assert.is(await (await clientWith('a=1; Secure')).sends(), 'a=1');
});

test('the target of a redirect gets the cookie that the redirect set', async () => {
  const result = await new MockMvc(app).get('/', { query: { set: 'a=1', go: true }, followRedirects: true });
  assert.is(result.text, 'a=1');
});

test('a test can read, replace and delete a cookie', async () => {
  const mvc = await clientWith('a=x%20y; Path=/shop');
  assert.is(mvc.cookies.get('a'), 'x y');
  mvc.cookies.set('a', '中');
  assert.is(await mvc.sends('/shop'), 'a=%E4%B8%AD');
  mvc.cookies.delete('a');
  assert.equal([mvc.cookies.get('a'), await mvc.sends('/shop')], [undefined, '']);
});

test.run();
