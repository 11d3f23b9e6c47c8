import { csrf } from 'hono/csrf';
import { ForwardedHeaderFilter, HiddenHttpMethodFilter } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { bothWays } from './both-ways.js';
import { form, shopWith, statusAndText, upload } from './shop.js';

const { test, run } = bothWays();

const OUTSIDE = 'https://shop.example';
const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.example', 'x-forwarded-prefix': '/store' };
const behindProxy = (...filters) => shopWith([new ForwardedHeaderFilter(), ...filters]);

test('links, redirects and cookies use the outside URL', behindProxy, async (send) => {
  assert.is(await (await send('/url?q=1', { headers })).text(), `${OUTSIDE}/store/url?q=1`);
  assert.is(await (await send('/links', { headers })).text(), '/store/items/7');
  assert.is(await (await send('/forward?to=/links', { headers })).text(), '/store/items/7');
  assert.is((await send('/redirect', { headers })).headers.get('location'), `${OUTSIDE}/store/items/7`);
  assert.is((await (await send('/nowhere', { headers })).json()).instance, '/store/nowhere');
  for (const path of ['/visit', '/cookie']) {
    const attributes = (await send(path, { headers })).headers.get('set-cookie').split('; ');
    assert.ok(attributes.includes('Path=/store') && attributes.includes('Secure'), attributes.join());
  }
});

test('without the filter those headers are ignored', shopWith, async (send, _app, origin) => {
  assert.is(await (await send('/url', { headers })).text(), `${origin}/url`);
  assert.is(await (await send('/links', { headers })).text(), '/items/7');
  assert.is((await send('/redirect', { headers })).headers.get('location'), '/items/7');
  assert.not.match((await send('/visit', { headers })).headers.get('set-cookie'), /Secure|store/);
});

test('a request that came by no proxy is left as it is', behindProxy, async (send, _app, origin) => {
  await send('/url', { headers });
  assert.is(await (await send('/url')).text(), `${origin}/url`);
});

test('each way in which proxies write the outside URL is understood', behindProxy, async (send) => {
  const host = { 'x-forwarded-host': 'shop.example' };
  const spellings = [
    [{ forwarded: 'for=192.0.2.1;proto=https;host=shop.example' }, OUTSIDE],
    [{ forwarded: 'Proto=HTTPS; Host="shop.example:8443", proto=http;host=inner' }, `${OUTSIDE}:8443`],
    [{ forwarded: 'proto=https;host="[2001:db8::1]:8443"' }, 'https://[2001:db8::1]:8443'],
    [{ 'x-forwarded-proto': 'https, http', 'x-forwarded-host': 'shop.example, inner' }, OUTSIDE],
    [{ ...host, 'x-forwarded-proto': 'https', 'x-forwarded-port': '443' }, OUTSIDE],
    [{ ...host, 'x-forwarded-port': '8000' }, 'http://shop.example:8000'],
    [{ ...host, 'x-forwarded-ssl': 'on' }, OUTSIDE],
    [{ ...host, 'x-forwarded-prefix': '/a/, /b/' }, 'http://shop.example/a/b'],
    [{ ...host, 'x-forwarded-prefix': '/' }, 'http://shop.example'],
  ];
  for (const [given, base] of spellings)
    assert.is(await (await send('/url', { headers: given })).text(), `${base}/url`);
});

test('a malformed header gets a 400 that names the part', behindProxy, async (send) => {
  const malformed = [
    ['x-forwarded-proto', 'ftp', 'scheme'],
    ['x-forwarded-host', 'shop.example/path', 'host'],
    ['x-forwarded-host', 'user@shop.example', 'host'],
    ['x-forwarded-port', '99999', 'port'],
    ['x-forwarded-prefix', '/a/../b', 'prefix'],
  ];
  for (const [name, value, part] of malformed) {
    const response = await send('/url', { headers: { [name]: value } });
    assert.match(await statusAndText(response), new RegExp(`^400 .*forwarded.* ${part}`), value);
  }
});

test('a prefix cannot turn a link into one to another host', behindProxy, async (send) => {
  const response = await send('/links', { headers: { 'x-forwarded-prefix': '//stranger.example' } });
  assert.is(await response.text(), '/stranger.example/items/7');
});

test(
  'the prefix takes the place of the context path',
  () => shopWith([new ForwardedHeaderFilter()], { contextPath: '/inner' }),
  async (send) => {
    assert.is(await (await send('/inner/links', { headers })).text(), '/store/items/7');
    assert.is(await (await send('/inner/links', { headers: { 'x-forwarded-ssl': 'on' } })).text(), '/inner/items/7');
  },
);

test(
  'csrf after it compares Origin with the outside URL, and the body arrives whole',
  () => behindProxy(csrf(), new HiddenHttpMethodFilter()),
  async (send, _app, inside) => {
    const put = (origin) => send('/items', form('_method=PUT&name=pen', { ...headers, origin }));
    assert.is(await statusAndText(await put(OUTSIDE)), '200 replaced pen');
    assert.is((await put(inside)).status, 403);
    const fromOutside = { ...headers, origin: OUTSIDE };
    assert.is(await statusAndText(await send('/upload', { ...upload('sample'), headers: fromOutside })), '200 sample');
    const json = { method: 'POST', body: '[1]', headers: { ...fromOutside, 'content-type': 'application/json' } };
    assert.is(await statusAndText(await send('/json', json)), '200 [1]');
  },
);

test(
  'a form over the limit is a 413 behind the filter and csrf too',
  () => shopWith([new ForwardedHeaderFilter(), csrf()], { limits: { maxBodySize: 10 } }),
  async (send) => {
    const init = form('name=far-too-long', { ...headers, origin: OUTSIDE });
    assert.is((await send('/items', init)).status, 413);
    assert.is((await send('/items', { ...init, body: new Blob([init.body]).stream(), duplex: 'half' })).status, 413);
  },
);

run();
