import { compress } from 'hono/compress';
import { setCookie } from 'hono/cookie';
import { cors } from 'hono/cors';
import { csrf } from 'hono/csrf';
import { etag } from 'hono/etag';
import { logger } from 'hono/logger';
import { secureHeaders } from 'hono/secure-headers';
import { timeout } from 'hono/timeout';
import { CharacterEncodingFilter, GetMapping, HiddenHttpMethodFilter, RestController, WebRequest } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { eventually } from '../support/waiting.js';
import { bothWays } from './both-ways.js';
import {
  cookieNames,
  errorPagesFor,
  form,
  LONG_TEXT,
  passingFilter,
  sessionCookie,
  shopWith,
  statusAndText,
} from './shop.js';

const { test, run } = bothWays();

const GZIP = { 'accept-encoding': 'gzip' };

/** `fetch` has unpacked the body already; `app.request` has not. */
function unpacked(response) {
  return response.url
    ? response.text()
    : new Response(response.body.pipeThrough(new DecompressionStream('gzip'))).text();
}

const cookieFilter = (name) => async (c, next) => {
  setCookie(c, `${name}-before`, '1');
  await next();
  setCookie(c, `${name}-after`, '1');
};

test(
  'compress packs bodies, files, own responses, forwards and streams',
  () => shopWith([passingFilter(), compress()]),
  async (send) => {
    for (const path of ['/long', '/long.txt', '/own-response', '/forward?to=/long.txt', '/stream']) {
      const response = await send(path, { headers: GZIP });
      assert.is(response.headers.get('content-encoding'), 'gzip', path);
      assert.ok(Number(response.headers.get('content-length')) < 5000, path);
      assert.ok((await unpacked(response)) === (path === '/stream' ? `${LONG_TEXT}end` : LONG_TEXT), path);
    }
  },
);

test(
  'compress leaves a file under its threshold as it is',
  () => shopWith([compress({ threshold: LONG_TEXT.length + 1 })]),
  async (send) => {
    const response = await send('/long.txt', { headers: GZIP });
    assert.is(response.headers.get('content-encoding'), null);
    assert.ok((await response.text()) === LONG_TEXT);
  },
);

test(
  'compress leaves a range alone, and a packed file can still be revalidated',
  () => shopWith([compress()]),
  async (send) => {
    assert.is(await statusAndText(await send('/long.txt', { headers: { ...GZIP, range: 'bytes=2-5' } })), '206 line');
    const packed = await send('/long.txt', { headers: GZIP });
    await packed.arrayBuffer();
    const again = await send('/long.txt', { headers: { ...GZIP, 'if-none-match': packed.headers.get('etag') } });
    assert.is(again.status, 304);
  },
);

test(
  'events pass compress one by one, and their beans close when the client leaves',
  () => shopWith([compress(), secureHeaders()]),
  async (send, app) => {
    const reader = (await send('/events', { headers: GZIP })).body.getReader();
    app.emitters[0].send('first');
    assert.is(new TextDecoder().decode((await reader.read()).value), 'data: first\n\n');
    assert.equal(app.events, []);
    await reader.cancel();
    await eventually(() => app.emitters[0].signal.aborted && app.events.includes('basket closed'));
  },
);

test(
  'etag gives 304 for bodies, views, files and forwards, and the same tag to HEAD',
  () => shopWith([etag()]),
  async (send) => {
    for (const path of ['/items/1', '/links', '/long.txt', '/tagged', '/own-response', '/forward?to=/long']) {
      const first = await send(path);
      const tag = first.headers.get('etag');
      assert.ok(await first.text(), path);
      assert.is(await statusAndText(await send(path, { headers: { 'if-none-match': tag } })), '304 ', path);
      assert.is((await send(path, { method: 'HEAD' })).headers.get('etag'), tag, path);
    }
  },
);

test(
  'a stream that etag replaces with a 304 still closes its beans',
  () => shopWith([etag()]),
  async (send, app) => {
    const first = await send('/stream');
    await first.arrayBuffer();
    assert.is((await send('/stream', { headers: { 'if-none-match': first.headers.get('etag') } })).status, 304);
    await eventually(() => app.events.length === 4);
    assert.equal(app.events, ['stream ended', 'basket closed', 'stream ended', 'basket closed']);
  },
);

test(
  'a session that starts under a 304 from etag reaches the client',
  () => shopWith([etag()]),
  async (send) => {
    const tag = (await send('/visit')).headers.get('etag');
    const unchanged = await send('/visit', { headers: { 'if-none-match': tag } });
    assert.is(unchanged.status, 304);
    assert.equal(cookieNames(unchanged), ['SESSION']);
  },
);

test(
  'secureHeaders covers error pages, default errors, files and immutable responses',
  () => shopWith([secureHeaders()], errorPagesFor(404)),
  async (send) => {
    const statuses = { '/nowhere': 404, '/broken': 500, '/long.txt': 200, '/immutable': 302 };
    for (const [path, status] of Object.entries(statuses)) {
      const response = await send(path);
      await response.arrayBuffer();
      assert.equal([response.status, response.headers.get('x-frame-options')], [status, 'SAMEORIGIN'], path);
    }
  },
);

test(
  'setCookie before and after next adds to the cookies of the handler and the session, each once',
  () => shopWith([cookieFilter('a'), passingFilter(), cookieFilter('b')]),
  async (send) => {
    const ofFilters = ['a-after', 'a-before', 'b-after', 'b-before'];
    const own = { '/cookie': ['handler'], '/own-response': ['own'], '/visit': ['SESSION'], '/broken': [] };
    for (const [path, names] of Object.entries({ ...own, '/immutable': [], '/forward?to=/cookie': ['handler'] })) {
      const response = await send(path);
      await response.arrayBuffer();
      assert.equal(cookieNames(response), [...ofFilters, ...names].sort(), path);
    }
  },
);

@RestController()
class HonoCookieController {
  @GetMapping('/hono-cookie', WebRequest)
  set(request) {
    setCookie(request.hono, 'handler', '1');
    return 'set';
  }
}

const honoCookieFilter = {
  async doFilter(request, _response, chain) {
    await chain.doFilter();
    setCookie(request.hono, 'filter', '1');
  },
};

for (const [where, inner] of Object.entries({ alone: [], 'around a middleware': [secureHeaders()] })) {
  test(
    `setCookie on request.hono works in a handler, and in a filter object ${where}`,
    () => shopWith([honoCookieFilter, ...inner], { web: [HonoCookieController] }),
    async (send) => assert.equal(cookieNames(await send('/hono-cookie')), ['filter', 'handler']),
  );
}

const lines = [];
test(
  'logger sees the status that the client gets, once for a forward',
  () => shopWith([logger((line) => lines.push(line))]),
  async (send) => {
    lines.length = 0;
    await send('/forward?to=/broken');
    assert.is(lines.length, 2);
    assert.match(lines[1], /^--> GET \/forward\?to=\/broken \S*500/);
  },
);

test(
  'all of them work together, among filter objects',
  () =>
    shopWith([
      secureHeaders(),
      new CharacterEncodingFilter(),
      cors(),
      csrf(),
      compress(),
      new HiddenHttpMethodFilter(),
      etag(),
      timeout(60_000),
    ]),
  async (send, app, origin) => {
    const cookie = sessionCookie(await send('/visit'));
    assert.is(await (await send('/visit', { headers: { cookie } })).text(), '2');
    assert.is(await statusAndText(await send('/items', form('_method=PUT&name=笔', { origin }))), '200 replaced 笔');
    const long = await send('/long', { headers: GZIP });
    assert.ok((await unpacked(long)) === LONG_TEXT);
    assert.is(long.headers.get('access-control-allow-origin'), '*');
    assert.is((await send('/long', { headers: { ...GZIP, 'if-none-match': long.headers.get('etag') } })).status, 304);
    assert.equal(app.log.errors, []);
  },
);

run();
