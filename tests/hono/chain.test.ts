import { every, except } from 'hono/combine';
import { contextStorage, getContext } from 'hono/context-storage';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import { timeout } from 'hono/timeout';
import { GetMapping, getWebRequest, HttpSession, RestController, SseEmitter, WebRequest } from 'hono-webmvc';
import * as assert from 'uvu/assert';
import { eventually, gate } from '../support/waiting.js';
import { bothWays } from './both-ways.js';
import { cookieNames, errorPagesFor, sessionCookie, shopWith, statusAndText } from './shop.js';

const { test, run } = bothWays();

const marking = (name) => async (c, next) => {
  await next();
  c.header('x-left', name, { append: true });
};

const markingObject = (name) => ({
  async doFilter(_request, response, chain) {
    await chain.doFilter();
    response.addHeader('x-left', name);
  },
});

test(
  'filters mapped by URL enclose those of the servlet, and both kinds unwind in reverse',
  () =>
    shopWith([marking('a'), markingObject('b'), marking('c'), markingObject('d')], {
      onStartup: (context) => context.addFilter('url', marking('url')).addMappingForUrlPatterns('/*'),
    }),
  async (send) => {
    for (const path of ['/items/1', '/broken', '/forward?to=/items/1'])
      assert.is((await send(path)).headers.get('x-left'), 'd, c, b, a, url', path);
  },
);

test(
  "Hono's combinators choose where a middleware runs",
  () => shopWith([except('/items/*', every(marking('a'), marking('b')))]),
  async (send) => {
    assert.is((await send('/links')).headers.get('x-left'), 'b, a');
    assert.is(await statusAndText(await send('/links')), '200 /items/7');
    assert.is((await send('/items/1')).headers.get('x-left'), null);
  },
);

test(
  'a middleware can answer by itself, replace the response, or remove a header',
  () =>
    shopWith([
      markingObject('outer'),
      async (c, next) => {
        if (c.req.path === '/closed') return c.json({ closed: true }, 423);
        await next();
        if (c.res.status === 404) c.res = c.text('replaced', 410);
        c.header('x-left', undefined);
      },
      markingObject('inner'),
    ]),
  async (send) => {
    assert.is(await statusAndText(await send('/closed')), '423 {"closed":true}');
    const replaced = await send('/nowhere');
    assert.is(await statusAndText(replaced), '410 replaced');
    assert.is(replaced.headers.get('x-left'), 'outer');
  },
);

test(
  'a middleware that throws after next gets a 500 that keeps the session, and the stream is released',
  () =>
    shopWith([
      cors(),
      async (_c, next) => {
        await next();
        throw new Error('Sample failure in a filter');
      },
    ]),
  async (send, app) => {
    const response = await send('/visit');
    assert.equal([response.status, cookieNames(response)], [500, ['SESSION']]);
    assert.is(response.headers.get('access-control-allow-origin'), '*');
    assert.is(app.log.errors.length, 1);
    assert.match(await statusAndText(await send('/events')), /^500 /);
    await eventually(() => app.emitters[0].signal.aborted && app.events.includes('basket closed'));
  },
);

test(
  'a middleware that forgets next is named as the mistake',
  () => shopWith([async () => {}]),
  async (send, app) => {
    assert.is((await send('/items/1')).status, 500);
    assert.match(app.log.errors[0].error.message, 'neither awaited next() nor returned a Response');
  },
);

test(
  'what a middleware puts in the session, before or after next, is saved',
  () =>
    shopWith([
      async (c, next) => {
        if (c.req.path !== '/visit') await next();
        const session = await getWebRequest(c).getSession();
        session.setAttribute('visits', (session.getAttribute('visits') ?? 0) + 10);
        if (c.req.path === '/visit') await next();
      },
    ]),
  async (send) => {
    const cookie = sessionCookie(await send('/links'));
    assert.is(await (await send('/visit', { headers: { cookie } })).text(), '21');
  },
);

test(
  'timeout answers 504 under the outer filters, and the beans stay open until the handler has ended',
  () => shopWith([cors(), timeout(20), marking('inner')], errorPagesFor(504)),
  async (send, app) => {
    const response = await send('/slow');
    assert.equal(app.events, []);
    app.releaseSlow();
    await eventually(() => app.events.length === 2);
    assert.equal(app.events, ['slow handler ended', 'basket closed']);
    assert.is(await statusAndText(response), '504 error page 504');
    assert.is(response.headers.get('access-control-allow-origin'), '*');
    assert.equal([response.headers.get('x-late'), response.headers.get('x-left')], [null, null]);
    assert.is(app.log.errors.length, 1);
  },
);

function lateApp(filters) {
  const late = gate();
  const emitter = new SseEmitter();

  @RestController()
  class LateController {
    @GetMapping('/late/failure')
    async failure() {
      await late.opened;
      throw new Error('Sample late failure');
    }

    @GetMapping('/late/events')
    async events() {
      await late.opened;
      return emitter;
    }

    @GetMapping('/late/session', HttpSession)
    async session(session) {
      await late.opened;
      session.setAttribute('visits', 100);
    }
  }
  return Object.assign(shopWith(filters, { web: [LateController] }), { finish: late.open, emitter });
}

const impatient = () => timeout(20, () => new HTTPException(408, { message: 'Too slow' }));

test(
  'a handler that fails after timeout has answered is logged',
  () => lateApp([impatient()]),
  async (send, app) => {
    assert.match(await statusAndText(await send('/late/failure')), /^408 .*Too slow/);
    app.finish();
    await eventually(() => app.log.errors.length > 0);
    assert.is(app.log.errors[0].error.message, 'Sample late failure');
  },
);

test(
  'a stream that is returned after timeout has answered is closed',
  () => lateApp([impatient()]),
  async (send, app) => {
    assert.is((await send('/late/events')).status, 408);
    app.finish();
    await eventually(() => app.emitter.signal.aborted);
  },
);

test(
  'a change to the session after timeout has answered is refused, and logged',
  () => lateApp([except('/visit', impatient())]),
  async (send, app) => {
    const headers = { cookie: sessionCookie(await send('/visit')) };
    assert.is((await send('/late/session', { headers })).status, 408);
    app.finish();
    await eventually(() => app.log.errors.length > 0);
    assert.match(app.log.errors[0].error.message, /session/i);
    assert.is(await (await send('/visit', { headers })).text(), '2');
  },
);

test(
  'a slow middleware inside timeout does not take over the answer',
  () => {
    const held = gate();
    const slowly = async (_c, next) => {
      await next();
      await held.opened;
    };
    return Object.assign(shopWith([cors(), impatient(), slowly]), { finish: held.open });
  },
  async (send, app) => {
    const response = await send('/events');
    assert.match(await statusAndText(response), /^408 .*Too slow/);
    assert.is(response.headers.get('content-type'), 'application/problem+json');
    app.finish();
    await eventually(() => app.emitters[0].signal.aborted);
  },
);

function tenantApp() {
  const both = gate();
  let waiting = 0;

  @RestController()
  class TenantController {
    @GetMapping('/tenant', WebRequest)
    async tenant(request) {
      if (++waiting === 2) both.open();
      await both.opened;
      return `${getContext().get('tenant')} ${getWebRequest(getContext()) === request}`;
    }
  }
  const naming = (c, next) => {
    c.set('tenant', c.req.header('x-tenant'));
    return next();
  };
  return shopWith([contextStorage(), markingObject('between'), naming], { web: [TenantController] });
}

test('contextStorage gives each of two overlapping handlers its own context', tenantApp, async (send) => {
  const ask = async (tenant) => (await send('/tenant', { headers: { 'x-tenant': tenant } })).text();
  assert.equal(await Promise.all([ask('north'), ask('south')]), ['north true', 'south true']);
});

run();
