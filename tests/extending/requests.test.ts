import { contextStorage, getContext } from 'hono/context-storage';
import { secureHeaders } from 'hono/secure-headers';
import {
  Controller,
  cookieValue,
  currentRequest,
  Environment,
  ForwardedHeaderFilter,
  GetMapping,
  inject,
  modelAttribute,
  PostMapping,
  RequestContextFilter,
  ResponseBody,
  RestController,
  requestBody,
  requestHeader,
  requestParam,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp, withServer } from '../support/app.js';
import { FORM, handlerAt, JSON_TYPE, post, startHandler } from '../support/handlers.js';
import { eventually } from '../support/waiting.js';

const handingOn = (changes) => ({ doFilter: (request, _response, chain) => chain.doFilter(request.with(changes)) });

test('request.with replaces the headers and parameters that it names, for all that follows', async () => {
  let outer: unknown;
  const around = {
    async doFilter(request, _response, chain) {
      await chain.doFilter();
      outer = [request.getParameter('a'), request.route];
    },
  };
  const middleware = async (c, next) => {
    c.header('x-seen', c.req.header('x-tenant'));
    await next();
  };
  const changes = {
    headers: { 'X-Tenant': 'new', cookie: 'c=new', 'x-drop': undefined },
    parameters: { a: ['1', '2'], drop: undefined },
  };
  const app = await startHandler(
    [
      requestHeader('x-tenant'),
      cookieValue('c'),
      modelAttribute('form', z.object({ a: z.array(z.int()), b: z.string() })),
      WebRequest,
    ],
    (tenant, cookie, form, request) => [
      tenant,
      cookie,
      form,
      request.getHeader('x-drop') ?? request.getParameter('drop') ?? 'dropped',
      request.getHeader('x-kept'),
    ],
    { filters: [around, handingOn(changes), middleware] },
  );
  const response = await app.request(
    '/?drop=1',
    post('a=9&b=kept', FORM, { 'x-tenant': 'old', cookie: 'c=old', 'x-drop': '1', 'x-kept': 'yes' }),
  );
  assert.equal(await response.json(), ['new', 'new', { a: [1, 2], b: 'kept' }, 'dropped', 'yes']);
  assert.is(response.headers.get('x-seen'), 'new');
  assert.equal(outer, ['9', '/']);
});

test('replacements reach a forward, and a replaced Content-Type decides how the body is read', async () => {
  @Controller()
  class Pages {
    @PostMapping('/') start() {
      return 'forward:/end?q=own';
    }
    @PostMapping('/end', requestBody(z.object({ n: z.int() })), WebRequest) @ResponseBody() end(body, request) {
      return [body, request.getParameterValues('q')];
    }
  }
  const filters = [
    handingOn({ headers: new Headers({ 'content-type': JSON_TYPE }), parameters: new URLSearchParams('q=a&q=b') }),
  ];
  const app = await startApp({ web: [Pages], filters });
  for (const type of [FORM, 'text/plain'])
    assert.equal(await (await app.request('/?q=old', post('{"n":1}', type))).json(), [{ n: 1 }, ['own', 'a', 'b']]);
});

test("any other object in a request's place is ignored, with one warning", async () => {
  class Wrapping {
    doFilter(request, _response, chain) {
      return chain.doFilter(new Proxy(request, { get: () => () => 'forged' }));
    }
  }
  const app = await startHandler([requestParam('q')], String, { filters: [new Wrapping()] });
  for (const _ of [1, 2]) assert.is(await (await app.request('/?q=real')).text(), 'real');
  assert.is(app.log.warnings.length, 1);
  assert.match(app.log.warnings[0], /^Wrapping .* request\.with/);
});

test('urlFor fills a template, and adds the context path', async () => {
  const link = (request) => request.urlFor('/owners/{name}', { name: 'a/b', tab: 'x y' });
  const app = await startHandler([WebRequest], link, { contextPath: '/shop' });
  assert.is(await (await app.request('/shop/')).text(), '/shop/owners/a%2Fb?tab=x%20y');
});

test("remoteAddress is the socket's, and only under ForwardedHeaderFilter the last forwarded one", async () => {
  const addressOf = async (filters, ...requests) => {
    const found = [];
    await withServer(
      appOf({ web: [handlerAt('/', [WebRequest], (request) => request.remoteAddress)], filters }),
      async (url) => {
        for (const headers of requests) found.push(await (await fetch(url, { headers })).text());
      },
    );
    return found;
  };
  const forged = { 'x-forwarded-for': '192.0.2.1, 192.0.2.2', 'cf-connecting-ip': '192.0.2.3' };
  assert.equal(await addressOf([], forged), ['127.0.0.1']);
  assert.equal(
    await addressOf(
      [new ForwardedHeaderFilter()],
      forged,
      { forwarded: 'for=192.0.2.1, for="[2001:db8::1]:80"' },
      { 'x-forwarded-for': '<b>' },
      {},
    ),
    ['192.0.2.2', '2001:db8::1', '127.0.0.1', '127.0.0.1'],
  );
});

test('currentRequest gives each of parallel requests its own, in beans, streams and afterCompletion', async () => {
  const completed = [];
  const who = () => currentRequest()?.getParameter('who');
  const pause = () => new Promise(setImmediate);
  @RestController()
  class Api {
    @GetMapping('/plain') async plain() {
      await pause();
      return `${who()}${who()}`;
    }
    @GetMapping('/generator') async *generator() {
      yield who();
      await pause();
      yield who();
    }
    @GetMapping('/response') response() {
      let left = 2;
      const pull = (controller) => (left-- > 0 ? controller.enqueue(Buffer.from(who())) : controller.close());
      return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
    }
  }
  const hooks = {
    addInterceptors: (registry) => registry.addInterceptor({ afterCompletion: () => completed.push(who()) }),
  };
  for (const others of [[], [secureHeaders()]]) {
    const app = await startApp({ web: [Api], hooks, filters: [new RequestContextFilter(), ...others] });
    for (const path of ['/plain', '/generator', '/response']) {
      const responses = await Promise.all(['a', 'b'].map((name) => app.request(`${path}?who=${name}`)));
      assert.equal(await Promise.all(responses.map((response) => response.text())), ['aa', 'bb'], path);
      await eventually(() => completed.length === 2);
      assert.equal(completed.splice(0).sort(), ['a', 'b']);
    }
  }
  assert.is(currentRequest(), undefined);
});

test('app.getBean gives a root bean once the app has started, with the bindings given to start', async () => {
  class Reports {
    bucket = inject(Environment).get('BUCKET');
  }
  const app = appOf({ rootConfig: [Reports] });
  assert.throws(() => app.getBean(Reports), /First await app\.start\(\)/);
  await app.start({ bindings: { BUCKET: 'reports' } });
  assert.is(app.getBean(Reports).bucket, 'reports');
  await app.close();
  assert.throws(() => app.getBean(Reports), /has not started/);
});

test("a library can read a form from Hono's raw request in a handler, however it got the context", async () => {
  const read = async (request) => [
    await request.hono.req.raw.text(),
    (await getContext().req.raw.formData()).get('a'),
    await new Request(getContext().req.raw).text(),
  ];
  const app = await startHandler([WebRequest], read, { filters: [contextStorage()] });
  assert.equal(await (await app.request('/', post('a=1', FORM))).json(), ['a=1', '1', 'a=1']);
  const bare = appOf({ web: [handlerAt('/', [WebRequest, requestBody()], (request) => request.hono.req.raw.text())] });
  await withServer(bare, async (url) => {
    for (const type of [FORM, JSON_TYPE]) assert.is(await (await fetch(url, post('"a"', type))).text(), '"a"');
  });
});

test.run();
