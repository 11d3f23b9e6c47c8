import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { secureHeaders } from 'hono/secure-headers';
import {
  HttpSession,
  pathVariable,
  ResponseEntity,
  ResponseStatusException,
  requestParam,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp, withServer } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { handlerAt, responseTo, startHandler } from '../support/handlers.js';

const after = (change) => ({
  async doFilter(_request, response, chain) {
    await chain.doFilter();
    return change(response);
  },
});

const ANSWERS = {
  'a Response': () =>
    new Response('old', {
      status: 201,
      headers: { etag: '"old"', 'content-length': '3', 'cache-control': 'max-age=60' },
    }),
  'a large Blob': () => new Blob([new Uint8Array(300_000)]),
  'a download': () => ResponseEntity.attachment(new Uint8Array(3), 'old.bin').eTag('old'),
  'a stream': async function* () {
    yield 'old';
  },
  'an entity': () => ResponseEntity.created('/old').body({ old: true }),
  'an error': () => Promise.reject(new ResponseStatusException(404)),
};

for (const [name, answer] of Object.entries(ANSWERS)) {
  test(`an answer that replaces ${name} keeps nothing that described it`, async () => {
    for (const inner of [[], [secureHeaders()]]) {
      const replacedBy = async (change) => {
        const response = await (await startHandler([], answer, { filters: [after(change), ...inner] })).request('/');
        const stale = ['etag', 'content-disposition', 'accept-ranges', 'cache-control'].filter((header) =>
          response.headers.has(header),
        );
        const text = await response.text();
        assert.ok([null, String(text.length)].includes(response.headers.get('content-length')));
        assert.is(response.headers.has('x-frame-options'), inner.length > 0);
        return [response.status, response.headers.get('location'), text, stale];
      };
      assert.equal(await replacedBy((response) => response.sendRedirect('/new')), [302, '/new', '', []]);
      assert.equal(await replacedBy(() => new Response('newer')), [200, null, 'newer', []]);
    }
  });
}

test('a redirect that a handler or an interceptor has sent stands against a body or a view', async () => {
  const body = await startHandler([WebResponse], (response) => response.sendRedirect('/login') ?? 'secret');
  const hooks = {
    addViewControllers: (registry) => registry.addViewController('/').setViewName('page'),
    addInterceptors: (registry) =>
      registry.addInterceptor({ postHandle: (_request, response) => response.sendRedirect('/login') }),
  };
  const view = await startApp({ hooks, root: folderWith({ 'views/page.eta': 'secret' }) });
  for (const app of [body, view]) {
    const response = await app.request('/');
    assert.equal([response.status, response.headers.get('location'), await response.text()], [302, '/login', '']);
  }
});

test('each write keeps its own bytes, though the buffer is used again', async () => {
  const app = await startHandler([WebResponse], (response) => {
    const buffer = Buffer.alloc(2);
    for (const letter of 'abc') response.write(buffer.fill(letter));
  });
  assert.is(await (await app.request('/')).text(), 'aabbcc');
});

test('a date that is no HTTP date sets no condition, and the old forms of one do', async () => {
  const entity = ResponseEntity.ok('new').lastModified(Date.UTC(2020, 0, 1));
  const statusFor = async (name, value) => (await responseTo(entity, { [name]: value })).status;
  for (const value of ['0', '-1', '2019', 'May 5']) assert.is(await statusFor('if-unmodified-since', value), 200);
  assert.is(await statusFor('if-modified-since', '9999'), 200);
  for (const value of ['Sunday, 06-Nov-94 08:49:37 GMT', 'Sun Nov  6 08:49:37 1994'])
    assert.is(await statusFor('if-unmodified-since', value), 412);
});

test('a cookie that asks for more than 400 days gets 400', async () => {
  const twoYears = 2 * 365 * 86_400;
  const app = await startHandler(
    [WebResponse, HttpSession],
    (response) =>
      void response
        .addCookie('a', '1', { maxAge: twoYears })
        .addCookie('b', '1', { expires: new Date(Date.now() + twoYears * 1000) }),
    { onStartup: (servletContext) => servletContext.getSessionCookieConfig().setMaxAge(twoYears) },
  );
  const [a, b, session] = (await app.request('/')).headers.getSetCookie();
  for (const line of [a, session]) assert.match(line, 'Max-Age=34560000;');
  assert.is(Math.round((Date.parse(/Expires=([^;]+)/.exec(b)[1]) - Date.now()) / 86_400_000), 400);
});

test('a header beyond ASCII is Latin-1 on the wire, whatever the body and the way in', async () => {
  const headers = { 'x-name': 'café', 'content-disposition': 'inline; filename="café"' };
  const bodies = {
    text: () => ResponseEntity.ok('é').headers(headers),
    bytes: () => ResponseEntity.ok(Uint8Array.of(1)).headers(headers),
    none: () => ResponseEntity.noContent().headers(headers),
    stream: () => ResponseEntity.ok(new Blob(['a']).stream()).headers(headers),
    response: () => new Response('é', { headers }),
  };
  const app = await startHandler([pathVariable('kind')], (kind) => bodies[kind](), { mapping: '/{kind}' });
  for (const served of [{ fetch: app.fetch }, app]) {
    await withServer(served, async (url) => {
      for (const kind of Object.keys(bodies)) {
        for (const method of ['GET', 'HEAD']) {
          const response = await fetch(`${url}/${kind}`, { method });
          assert.equal(
            Object.keys(headers).map((name) => response.headers.get(name)),
            Object.values(headers),
            `${method} ${kind}`,
          );
          await response.arrayBuffer();
        }
      }
    });
  }
});

test('the label of a fetched response agrees with its bytes, whether or not fetch has decoded them', async () => {
  // A zstd frame of one raw block.
  const zstd = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, 2, 0x11, 0, 0, ...Buffer.from('hi')]);
  const encoded = { gzip: gzipSync('hi'), zstd, compress: Buffer.from('odd'), 'odd, gzip': gzipSync('odd') };
  const upstream = createServer((request, response) => {
    const coding = decodeURIComponent(request.url.slice(1));
    response.setHeader('content-encoding', coding).end(encoded[coding]);
  }).listen(0, '127.0.0.1');
  await once(upstream, 'listening');
  const relay = (coding) => fetch(`http://127.0.0.1:${upstream.address().port}/${coding}`);
  await withServer(appOf({ web: [handlerAt('/', [requestParam('coding')], relay)] }), async (url) => {
    for (const [coding, bytes] of Object.entries(encoded)) {
      const [response] = await once(get(`${url}/?${new URLSearchParams({ coding })}`, { agent: false }), 'response');
      const [label, body] = [response.headers['content-encoding'], await buffer(response)];
      const isDecoded = coding === 'gzip' || (coding === 'zstd' && label === undefined);
      assert.equal([label, body], isDecoded ? [undefined, Buffer.from('hi')] : [coding, bytes]);
    }
  }).finally(() => upstream.close().closeAllConnections());
});

test.run();
