import { HiddenHttpMethodFilter } from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { securedApp, signedIn, usualRules } from './secured-app.js';

const OWN = 'https://shop.example.com';

function senderTo(options = {}, parts = {}, own = OWN) {
  const app = securedApp((http) => http.authorize('/**').permitAll().csrf(options), parts);
  const mvc = new MockMvc(app, { origin: own });
  return async (origin, site = null, path = '/x', method = 'POST') =>
    (await mvc.request(method, path, { headers: { origin, 'sec-fetch-site': site } })).status;
}

test('fetch metadata decides, else Origin, and a request with neither passes', async () => {
  const send = senderTo();
  const passing = [[null], [OWN], [OWN, 'same-origin'], ['null', 'same-origin'], [null, 'none']];
  for (const [origin, site] of passing) assert.is(await send(origin, site), 200, `${origin} ${site}`);
  const refused = [
    ['https://evil.example', 'cross-site'],
    ['https://blog.example.com', 'same-site'],
    [null, 'cross-site'],
    [OWN, 'cross-site'],
    [null, 'something-new'],
    ['https://evil.example', 'none'],
    ['https://blog.example.com'],
    ['https://shop.example.com.evil.example'],
    ['https://shop.example.com:8443'],
    ['http://shop.example.com'],
    ['null'],
  ];
  for (const [origin, site] of refused) assert.is(await send(origin, site), 403, `${origin} ${site}`);
});

test('a page on https is our own behind a proxy that ends TLS', async () => {
  assert.is(await senderTo({}, {}, 'http://shop.example.com')(OWN), 200);
});

test('only GET, HEAD and OPTIONS are spared, and _method cannot ask for them', async () => {
  const send = senderTo({}, { filters: [new HiddenHttpMethodFilter()] });
  const from = (method, path = '/x') => send('https://evil.example', 'cross-site', path, method);
  for (const method of ['GET', 'HEAD', 'OPTIONS']) assert.is(await from(method), 200, method);
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE', 'PROPFIND']) assert.is(await from(method), 403, method);
  assert.is(await from('POST', '/x?_method=GET'), 403);
});

test('trusted origins and ignored paths pass', async () => {
  const send = senderTo({ trustedOrigins: ['HTTPS://Admin.example.com:443/'], ignore: ['/hooks/**'] });
  assert.is(await send('https://admin.example.com', 'same-site'), 200);
  assert.is(await send('https://evil.example', 'cross-site', '/hooks/paid'), 200);
  assert.is(await send('https://evil.example', 'cross-site'), 403);
});

test('a CORS rule makes an origin trusted only if it names it and allows credentials, and only on its paths', async () => {
  const app = 'https://app.example';
  const addCorsMappings = (cors) => {
    cors.addMapping('/trusting').allowedOrigins(app).allowCredentials(true);
    cors.addMapping('/named').allowedOrigins(app);
    cors.addMapping('/any').allowedOrigins('*');
    cors.addMapping('/pattern').allowedOriginPatterns('*').allowCredentials(true);
  };
  const send = senderTo({}, { hooks: { addCorsMappings } });
  assert.is(await send(app, 'cross-site', '/trusting'), 200);
  for (const path of ['/named', '/any', '/pattern', '/x']) assert.is(await send(app, 'cross-site', path), 403, path);
});

test('another site can neither sign a visitor in nor out', async () => {
  const mvc = await signedIn(securedApp(usualRules));
  const headers = { origin: 'https://evil.example', 'sec-fetch-site': 'cross-site' };
  assert.is((await mvc.post('/login', { headers, form: { username: 'bob', password: 'secret' } })).status, 403);
  assert.is((await mvc.post('/logout', { headers })).status, 403);
  assert.is((await mvc.get('/me')).json().user.name, 'ada');
});

test.run();
