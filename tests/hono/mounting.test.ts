import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { setCookie } from 'hono/cookie';
import { cors } from 'hono/cors';
import { secureHeaders } from 'hono/secure-headers';
import { timeout } from 'hono/timeout';
import { GetMapping, HiddenHttpMethodFilter, RestController, WebRequest } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { eventually } from '../support/waiting.js';
import { bothWays } from './both-ways.js';
import { cookieNames, form, shopWith, statusAndText, upload } from './shop.js';

const { test, run } = bothWays();

function parentOf(shop, ...middleware) {
  const parent = new Hono();
  for (const handler of middleware) parent.use(handler);
  return Object.assign(parent.route('/', shop), { shop });
}

const shopAt = (contextPath, filters = []) => shopWith(filters, { contextPath });

test(
  "paths outside the context path reach the parent's routes, earlier or later, and its 404",
  () =>
    new Hono()
      .get('/shop/health', (c) => c.text('earlier'))
      .route('/', shopAt('/shop'))
      .get('/shopping', (c) => c.text('later'))
      .notFound((c) => c.text('parent', 404)),
  async (send) => {
    assert.is(await statusAndText(await send('/shop/health')), '200 earlier');
    assert.is(await statusAndText(await send('/shopping')), '200 later');
    assert.is(await statusAndText(await send('/other')), '404 parent');
    assert.is(await statusAndText(await send('/shop/items/1')), '200 {"id":1}');
    assert.is((await send('/shop/nowhere')).headers.get('content-type'), 'application/problem+json');
  },
);

test(
  'two apps in one parent keep their links and sessions apart',
  () => new Hono().route('/', shopAt('/north')).route('/south', shopAt('/south')),
  async (send) => {
    for (const prefix of ['/north', '/south']) {
      assert.is(await (await send(`${prefix}/links`)).text(), `${prefix}/items/7`);
      assert.is((await send(`${prefix}/redirect`)).headers.get('location'), `${prefix}/items/7`);
      assert.match((await send(`${prefix}/visit`)).headers.get('set-cookie'), `Path=${prefix};`);
    }
  },
);

test(
  'an app mounted under a prefix that is not its context path says so',
  () => {
    const shop = shopWith();
    return Object.assign(new Hono().route('/shop', shop), { shop });
  },
  async (send, { shop }) => {
    await send('/shop/items/1');
    await send('/shop/items/2');
    assert.is(shop.log.warnings.length, 1);
    assert.match(shop.log.warnings[0], /contextPath.*\/shop|\/shop.*contextPath/);
  },
);

test(
  'middleware and routes added to the app itself run before its filters',
  () =>
    shopWith([secureHeaders()])
      .use(cors())
      .get('/health', (c) => c.text('up')),
  async (send) => {
    const marks = ({ headers }) => [headers.get('access-control-allow-origin'), headers.get('x-frame-options')];
    assert.equal(marks(await send('/health')), ['*', null]);
    assert.equal(marks(await send('/items/1')), ['*', 'SAMEORIGIN']);
  },
);

const parentCookies = async (c, next) => {
  setCookie(c, 'before', '1');
  await next();
  setCookie(c, 'after', '1');
};

for (const [kind, filters] of Object.entries({ 'no filters': [], 'a middleware': [secureHeaders()] })) {
  test(
    `the parent's middleware sets headers and cookies on every answer of an app with ${kind}`,
    () => parentOf(shopWith(filters), cors(), parentCookies, compress()),
    async (send) => {
      const own = { '/visit': ['SESSION'], '/own-response': ['own'], '/broken': [], '/immutable': [], '/stream': [] };
      for (const [path, names] of Object.entries(own)) {
        const response = await send(path);
        await response.arrayBuffer();
        assert.equal(cookieNames(response), ['after', 'before', ...names].sort(), path);
        assert.is(response.headers.get('access-control-allow-origin'), '*', path);
      }
    },
  );
}

const reading = (method) => async (c, next) => {
  await c.req[method]();
  await next();
};

for (const method of ['text', 'arrayBuffer', 'parseBody']) {
  test(
    `a form and an upload still bind after the parent has called c.req.${method}()`,
    () => parentOf(shopWith([new HiddenHttpMethodFilter(), secureHeaders()]), reading(method)),
    async (send) => {
      assert.is(await statusAndText(await send('/items', form('_method=PUT&name=%E7%AC%94'))), '200 replaced 笔');
      assert.is(await statusAndText(await send('/upload', upload('sample'))), '200 sample');
    },
  );
}

test(
  "a parent's c.req.formData() never loses a form in silence",
  () => parentOf(shopWith(), reading('formData')),
  async (send, { shop }) => {
    const answer = await statusAndText(await send('/items', form('name=pen')));
    // Hono 4, which has `mount`, keeps the fields but not the bytes.
    if (!('mount' in shop)) return assert.is(answer, '200 created pen');
    assert.match(answer, /^500 /);
    assert.match(shop.log.errors[0].error.message, 'c.req.formData(). Use c.req.parseBody()');
  },
);

test(
  "the parent's middleware can read the body after the app has",
  () =>
    parentOf(shopWith(), async (c, next) => {
      await next();
      c.header('x-body', await c.req.text());
    }),
  async (send) => assert.is((await send('/items', form('name=pen'))).headers.get('x-body'), 'name=pen'),
);

@RestController()
class UserController {
  @GetMapping('/user', WebRequest)
  user(request) {
    return request.hono.get('user');
  }
}

test(
  "a handler reads the parent's variables",
  () =>
    parentOf(shopWith([], { web: [UserController] }), (c, next) => {
      c.set('user', 'sample-user');
      return next();
    }),
  async (send) => assert.is(await (await send('/user')).text(), 'sample-user'),
);

test(
  "the app renders its own errors, and the parent's middleware finds them in c.error",
  () =>
    parentOf(shopWith(), async (c, next) => {
      await next();
      c.header('x-error', c.error?.message);
    }).onError((_error, c) => c.text('parent', 500)),
  async (send) => {
    const { headers } = await send('/broken');
    assert.is(headers.get('content-type'), 'application/problem+json');
    assert.is(headers.get('x-error'), 'Sample failure');
  },
);

test(
  "beans close when the handler ends, though the parent's timeout has answered",
  () => parentOf(shopWith(), timeout(20)),
  async (send, { shop }) => {
    assert.is((await send('/slow')).status, 504);
    shop.releaseSlow();
    await eventually(() => shop.events.includes('basket closed'));
  },
);

test(
  "the 503 of an app that cannot start has the headers of the parent's middleware",
  () => {
    const shop = shopWith([], { onStartup: () => Promise.reject(new Error('Sample failure')) });
    // Without the routes, `serve` does not find the app, and leaves its start to the first request.
    const { fetch, request } = parentOf(shop, cors());
    return { fetch, request };
  },
  async (send) => {
    const response = await send('/items/1');
    assert.equal([response.status, response.headers.get('access-control-allow-origin')], [503, '*']);
  },
);

run();
