import {
  AnnotationConfigWebApplicationContext,
  DispatcherServlet,
  GetMapping,
  HttpSession,
  MemorySessionStore,
  RestController,
  sessionAttribute,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startupErrorOf } from '../support/app.js';
import { clientOf, startSessionApp } from './session-app.js';

@RestController()
class AccountController {
  @GetMapping('/user', sessionAttribute('user'))
  user(user) {
    return user;
  }

  @GetMapping('/visits', sessionAttribute('visits', z.int().default(0)))
  visits(visits) {
    return { visits };
  }

  @GetMapping('/add', sessionAttribute('cart', z.object({ items: z.array(z.string()) })))
  add(cart) {
    cart.items.push('tea');
    return 'added';
  }

  @GetMapping('/session', HttpSession)
  session({ id, isNew, maxInactiveInterval }) {
    return { id, isNew, maxInactiveInterval };
  }
}

async function start(parts = {}, store?) {
  const app = await startSessionApp(store, { web: [AccountController], ...parts });
  return { app, client: clientOf(app) };
}

async function cookieAttributes(url: string, parts = {}) {
  const { app } = await start(parts);
  const [line] = (await app.request(url)).headers.getSetCookie();
  return line
    .replace(/=[^;]*/, '')
    .split('; ')
    .sort();
}

test('a session is new once, lasts 30 minutes, and sends its cookie once', async () => {
  const { client } = await start();
  const first = JSON.parse(await client.text('/session'));
  assert.equal(first, { id: client.cookies.get('SESSION'), isNew: true, maxInactiveInterval: 1800 });
  const second = await client.request('/session');
  assert.equal(await second.json(), { ...first, isNew: false });
  assert.equal(second.headers.getSetCookie(), []);
});

test('ids differ, and have 128 bits or more', async () => {
  const { app } = await start();
  const ids = new Set<string>();
  for (let count = 0; count < 200; count++) ids.add((await (await app.request('/session')).json()).id);
  assert.is(ids.size, 200);
  for (const id of ids) assert.ok(Buffer.from(id, 'base64url').length >= 16);
});

test('the store is asked only when the session is used, and written only when it changes', async () => {
  const calls = [];
  class CountingStore extends MemorySessionStore {
    load = (cookie) => calls.push('load') && super.load(cookie);
    save = (update) => calls.push([...update.changes.keys()]) && super.save(update);
  }
  const { client } = await start({}, new CountingStore());
  await client.set('user', { name: 'ada' });
  await client.handle(() => {});
  await client.handle((request) => Promise.all([request.getSession(), request.getSession()]));
  await client.set('user', { name: 'ada' });
  await client.change((session) => session.setAttribute('copy', session.getAttribute('user')));
  assert.equal(calls, [['user'], 'load', 'load', 'load', ['copy']]);
});

test('the dispatchers of one app share its sessions', async () => {
  const context = new AnnotationConfigWebApplicationContext();
  context.register(AccountController);
  const { client } = await start({
    onStartup: (servletContext) =>
      servletContext.addServlet('api', new DispatcherServlet(context)).addMapping('/api/*'),
  });
  await client.set('user', 'ada');
  assert.is(await client.text('/api/user'), 'ada');
});

test('two apps in one process share no sessions', async () => {
  const [first, second] = [await start(), await start()];
  await first.client.set('user', 'ada');
  assert.is(await first.client.copy(second.app).get('user'), undefined);
});

test('setting undefined removes an attribute', async () => {
  const { client } = await start();
  await client.set('user', 'ada');
  await client.set('user', undefined);
  assert.equal(await client.read((session) => session.getAttributeNames()), []);
});

test('an invalidated session has nothing, and refuses new attributes', async () => {
  const { client } = await start();
  await client.set('user', 'ada');
  const left = await client.read((session) => {
    session.invalidate();
    assert.throws(() => session.setAttribute('user', 'ada'), /invalidated/);
    return [session.getAttribute('user'), session.getAttributeNames()];
  });
  assert.equal(left, [undefined, []]);
});

test('what a handler changed before it threw is saved', async () => {
  const { client } = await start();
  const response = await client.change((session) => {
    session.setAttribute('attempts', 1);
    throw new Error('refused');
  });
  assert.is(response.status, 500);
  assert.is(await client.get('attempts'), 1);
});

test('filters and interceptors share the session, on the way out too', async () => {
  const note = async (request, name) => (await request.getSession()).setAttribute(name, true);
  const filter = {
    async doFilter(request, response, chain) {
      await note(request, 'before');
      await chain.doFilter(request, response);
      await note(request, 'after');
    },
  };
  const interceptor = { afterCompletion: (request) => note(request, 'completed') };
  const { app } = await start({
    filters: [(_, next) => next(), filter],
    hooks: { addInterceptors: (registry) => void registry.addInterceptor(interceptor) },
  });
  let names: string[];
  const client = clientOf(app);
  assert.is((await client.request('/visits')).headers.getSetCookie().length, 1);
  await client.change((session) => {
    names = session.getAttributeNames();
  });
  assert.equal(names.sort(), ['after', 'before', 'completed']);
});

test('a change that comes after the response has left is refused, not lost in silence', async () => {
  const { client } = await start();
  await client.set('user', 'ada');
  const late = await client.read((session) => session);
  assert.throws(() => late.setAttribute('progress', 100), /progress/);
  assert.is(late.getAttribute('user'), 'ada');
});

test('sessionAttribute is required by default, and starts no session', async () => {
  const { client } = await start();
  const response = await client.request('/user');
  assert.is(response.status, 400);
  assert.match((await response.json()).detail, /session attribute "user"/);
  assert.is(await client.text('/visits'), '{"visits":0}');
  assert.is(client.cookies.size, 0);
});

test('sessionAttribute gives the stored object itself, so that changes to it are saved', async () => {
  const { client } = await start();
  await client.set('cart', { items: [], coupon: 'SAMPLE' });
  await client.request('/add');
  assert.equal(await client.get('cart'), { items: ['tea'], coupon: 'SAMPLE' });
});

test('the cookie is HttpOnly and SameSite=Lax, for the context path, and Secure on https', async () => {
  assert.equal(await cookieAttributes('/session'), ['HttpOnly', 'Path=/', 'SESSION', 'SameSite=Lax']);
  assert.equal(await cookieAttributes('https://localhost/shop/session', { contextPath: '/shop' }), [
    'HttpOnly',
    'Path=/shop',
    'SESSION',
    'SameSite=Lax',
    'Secure',
  ]);
});

const customCookie = (servletContext) =>
  servletContext
    .getSessionCookieConfig()
    .setName('sid')
    .setDomain('example.com')
    .setPath('/run')
    .setHttpOnly(false)
    .setSecure(true)
    .setSameSite('Strict')
    .setMaxAge(60);

test('each cookie setting reaches the cookie', async () => {
  const expected = ['Domain=example.com', 'Max-Age=60', 'Path=/run', 'SameSite=Strict', 'Secure', 'sid'];
  assert.equal(await cookieAttributes('/session', { onStartup: customCookie }), expected);
});

test('a cookie with settings is read by its name, and removed under its own domain and path', async () => {
  const { client } = await start({ onStartup: customCookie });
  await client.set('user', 'ada');
  assert.is(await client.text('/user'), 'ada');
  const response = await client.change((session) => session.invalidate());
  assert.match(response.headers.get('set-cookie'), /^sid=; Max-Age=0; Domain=example.com; Path=\/run/);
});

test('a cookie that browsers would refuse without Secure gets it', async () => {
  for (const configure of [(cookie) => cookie.setSameSite('None'), (cookie) => cookie.setName('__Host-sid')]) {
    const onStartup = (servletContext) => configure(servletContext.getSessionCookieConfig());
    assert.ok((await cookieAttributes('/session', { onStartup })).includes('Secure'));
  }
});

test('a negative max age means a cookie that lasts until the browser closes', async () => {
  const onStartup = (servletContext) => servletContext.getSessionCookieConfig().setMaxAge(-1);
  assert.not.match((await cookieAttributes('/session', { onStartup })).join(), /Max-Age/);
});

test('the session is found among malformed cookies, and before a namesake for a shorter path', async () => {
  const { app, client } = await start();
  await client.set('user', 'ada');
  const cookie = `broken; a=%; b="; XSESSION=1; SESSION=${client.cookies.get('SESSION')}; SESSION=other`;
  assert.is(await (await app.request('/user', { headers: { cookie } })).text(), 'ada');
});

test('settings that cannot work fail the start', async () => {
  const mistakes = [
    (context) => context.getSessionCookieConfig().setName('my session'),
    (context) => context.getSessionCookieConfig().setName('__Host-sid').setDomain('example.com'),
    (context) => context.getSessionCookieConfig().setSameSite('None').setSecure(false),
    (context) => context.setSessionTimeout(0),
  ];
  for (const onStartup of mistakes) {
    const error = await startupErrorOf({ onStartup }).catch((started) => started);
    assert.is(error.code, 'MVC_INVALID_CONFIGURATION', String(onStartup));
  }
});

test.run();
