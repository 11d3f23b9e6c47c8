import { Controller, GetMapping } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp, startupErrorOf } from '../support/app.js';
import { deploymentsOf } from '../support/deployments.js';
import { folderWith } from '../support/files.js';

const BYTES = Uint8Array.from({ length: 256 }, (_, index) => index);
const TYPES = {
  'site.css': 'text/css; charset=utf-8',
  'app.min.js': 'text/javascript; charset=utf-8',
  'PHOTO.JPG': 'image/jpeg',
  'font.woff2': 'font/woff2',
  'data.unknown': 'application/octet-stream',
  LICENSE: 'application/octet-stream',
};
const FOREVER = 'public, max-age=31536000, immutable';

const root = folderWith({
  ...Object.fromEntries(Object.keys(TYPES).map((name) => [`public/${name}`, BYTES])),
  'public/digits.txt': '0123456789',
  'public/empty.txt': '',
  'public/报告 #1+100%.txt': 'named',
  'public/shadowed.txt': 'file',
  'public/page.eta': '<%= 1 %>',
  'public/docs/index.html': 'index',
  'theme/digits.txt': 'theme',
  'theme/favicon.ico': 'icon',
});

@Controller()
class ShadowController {
  @GetMapping('/shadowed.txt')
  shadow() {
    return new Response('controller');
  }
}

const hooks = {
  configureDefaultServletHandling: (configurer) => void configurer.enable(),
  addResourceHandlers(registry) {
    registry.addResourceHandler('/assets/**').addResourceLocations('public').setCacheControl(FOREVER);
    registry
      .addResourceHandler('/themed/{*path}', '/favicon.ico')
      .addResourceLocations('./theme/', '/public/')
      .setCachePeriod(60);
    registry.addResourceHandler('/assets/fresh/*.txt').addResourceLocations('public').setCachePeriod(0);
  },
  addInterceptors(registry) {
    registry.addInterceptor({ preHandle: (request) => !request.getHeader('x-refuse') || new Response('refused') });
  },
};

for (const [where, files] of await deploymentsOf(root, ['public', 'theme'])) {
  const app = await startApp({ ...files, web: [ShadowController], hooks });
  const textAt = async (path: string, init?) => (await app.request(path, init)).text();

  for (const [who, base] of [
    [`${where}, the default servlet`, ''],
    [`${where}, a resource handler`, '/assets'],
  ]) {
    const digits = (headers = {}, method = 'GET') => app.request(`${base}/digits.txt`, { method, headers });
    const { headers: plain } = await digits();
    const [etag, modified] = [plain.get('etag'), plain.get('last-modified')];
    const earlier = new Date(Date.parse(modified) - 1000).toUTCString();

    test(`${who} sends the bytes of a file, with the type of its extension`, async () => {
      for (const [name, type] of Object.entries(TYPES)) {
        const response = await app.request(`${base}/${name}?v=2`);
        assert.is(response.headers.get('content-type'), type);
        assert.equal(new Uint8Array(await response.arrayBuffer()), BYTES);
      }
      assert.is(await textAt(`${base}/empty.txt`), '');
      assert.is(await textAt(`${base}/page.eta`), '<%= 1 %>');
      assert.is(await textAt(`${base}/${encodeURIComponent('报告 #1+100%.txt')}`), 'named');
    });

    test(`${who} has a 404 for what is no file, and it may not be cached`, async () => {
      for (const path of [
        '/',
        '/missing.txt',
        '/docs',
        '/docs/',
        '/digits.txt/',
        '/digits.txt/x',
        `/${'a'.repeat(5000)}`,
      ]) {
        const { status, headers } = await app.request(base + path);
        assert.equal([status, headers.get('cache-control')], [404, null], path);
      }
    });

    test(`${who} judges conditional requests in the order of RFC 9110`, async () => {
      const cases = [
        [{ 'if-none-match': etag }, 304],
        [{ 'if-none-match': `"other", W/${etag}` }, 304],
        [{ 'if-none-match': '*' }, 304],
        [{ 'if-none-match': etag, range: 'bytes=0-1' }, 304],
        [{ 'if-none-match': '"other"', 'if-modified-since': modified }, 200],
        [{ 'if-modified-since': modified }, 304],
        [{ 'if-modified-since': earlier }, 200],
        [{ 'if-modified-since': 'yesterday' }, 200],
        [{ 'if-match': etag, 'if-unmodified-since': earlier }, 200],
        [{ 'if-match': `W/${etag}` }, 412],
        [{ 'if-unmodified-since': earlier }, 412],
        [{ 'if-range': etag, range: 'bytes=0-1' }, 206],
        [{ 'if-range': modified, range: 'bytes=0-1' }, 206],
        [{ 'if-range': `W/${etag}`, range: 'bytes=0-1' }, 200],
        [{ 'if-range': earlier, range: 'bytes=0-1' }, 200],
      ];
      for (const [headers, status] of cases) assert.is((await digits(headers)).status, status, JSON.stringify(headers));
    });

    test(`${who} repeats the validators and the cache control in a 304`, async () => {
      const { headers, body } = await digits({ 'if-none-match': etag });
      for (const name of ['etag', 'last-modified', 'cache-control']) assert.is(headers.get(name), plain.get(name));
      assert.is(body, null);
    });

    test(`${who} sends one range, and the whole file for several or for nonsense`, async () => {
      const whole = [200, null, '0123456789'];
      const cases = {
        'bytes=2-4': [206, 'bytes 2-4/10', '234'],
        'bytes=0-0': [206, 'bytes 0-0/10', '0'],
        'bytes=8-': [206, 'bytes 8-9/10', '89'],
        'bytes=-3': [206, 'bytes 7-9/10', '789'],
        'bytes=-99': [206, 'bytes 0-9/10', '0123456789'],
        [`bytes=9-${'9'.repeat(400)}`]: [206, 'bytes 9-9/10', '9'],
        'bytes=0-1,4-5': whole,
        'bytes=a-b': whole,
        'lines=0-1': whole,
      };
      assert.is(plain.get('accept-ranges'), 'bytes');
      for (const [range, expected] of Object.entries(cases)) {
        const response = await digits({ range });
        assert.equal([response.status, response.headers.get('content-range'), await response.text()], expected, range);
      }
    });

    test(`${who} refuses a range beyond the file, with its size`, async () => {
      for (const range of ['bytes=10-', 'bytes=-0']) {
        const { status, headers } = await digits({ range });
        assert.equal([status, headers.get('content-range')], [416, 'bytes */10']);
      }
    });

    test(`${who} does not let caches keep a refusal in the file's place`, async () => {
      for (const headers of [{ range: 'bytes=10-' }, { 'if-match': '"other"' }]) {
        assert.is((await digits(headers)).headers.get('cache-control'), null);
      }
    });

    test(`${who} answers HEAD with the headers of GET, OPTIONS with its methods, and PUT with 405`, async () => {
      const head = await digits({}, 'HEAD');
      assert.equal(Object.fromEntries(head.headers), { ...Object.fromEntries(plain), 'content-length': '10' });
      assert.is(await head.text(), '');
      assert.match((await digits({}, 'OPTIONS')).headers.get('allow'), /GET, ?HEAD/);
      assert.is((await digits({}, 'PUT')).status, 405);
    });
  }

  test(`${where}, the most specific handler serves, with its own cache control`, async () => {
    const paths = ['/assets', '/themed', '/assets/fresh', ''].map((base) => `${base}/digits.txt`);
    const controls = paths.map(async (path) => (await app.request(path)).headers.get('cache-control'));
    assert.equal(await Promise.all(controls), [FOREVER, 'max-age=60', 'no-store', null]);
  });

  test(`${where}, locations are searched in order, and a literal pattern names its file`, async () => {
    const texts = ['/themed/digits.txt', '/themed/docs/index.html', '/favicon.ico'].map((path) => textAt(path));
    assert.equal(await Promise.all(texts), ['theme', 'index', 'icon']);
  });

  test(`${where}, a controller comes before a file`, async () => {
    assert.is(await textAt('/shadowed.txt'), 'controller');
  });

  test(`${where}, interceptors guard resource handlers, and not the default servlet`, async () => {
    const init = { headers: { 'x-refuse': '1' } };
    assert.equal(
      [await textAt('/assets/digits.txt', init), await textAt('/digits.txt', init)],
      ['refused', '0123456789'],
    );
  });
}

test('nothing is served until it is asked for', async () => {
  assert.is((await (await startApp({ root })).request('/digits.txt')).status, 404);
});

test("a handler's pattern is within the servlet's mapping, and the default servlet goes by the whole path", async () => {
  const app = await startApp({ root, hooks, contextPath: '/shop', mappings: ['/docs/*'] });
  assert.is(await (await app.request('/shop/docs/assets/digits.txt')).text(), '0123456789');
  assert.is(await (await app.request('/shop/docs/index.html')).text(), 'index');
});

test('a handler that cannot work fails the start', async () => {
  const mistakes = [
    [(handler) => handler, 'addResourceLocations'],
    [(handler) => handler.addResourceLocations('classpath:/static/'), 'relative to the root'],
  ];
  for (const [configure, hint] of mistakes) {
    const addResourceHandlers = (registry) => void configure(registry.addResourceHandler('/assets/**'));
    assert.match((await startupErrorOf({ root, hooks: { addResourceHandlers } })).message, hint);
  }
});

test('a location that does not exist is pointed out at the start', async () => {
  const addResourceHandlers = (registry) =>
    void registry.addResourceHandler('/assets/**').addResourceLocations('pubilc');
  assert.match((await startApp({ root, hooks: { addResourceHandlers } })).log.warnings.join(), 'pubilc');
});

test.run();
