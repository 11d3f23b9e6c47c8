import {
  Bean,
  Configuration,
  Controller,
  CookieSessionStore,
  ForwardedHeaderFilter,
  GetMapping,
  HttpSession,
  MemorySessionStore,
  ModelAndView,
  RestController,
  SessionStore,
} from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ADA, BOB, Echo, HTML, securedApp, signedIn, signIn, usualRules } from './secured-app.js';

const whoIs = async (mvc) => (await mvc.get('/me')).json().user;

function storing(store) {
  @Configuration()
  class Sessions {
    @Bean(SessionStore)
    store() {
      return store;
    }
  }
  return Sessions;
}

@RestController()
class Basket {
  @GetMapping('/open/basket', HttpSession)
  add(session) {
    session.setAttribute('items', (session.getAttribute('items') ?? 0) + 1);
    return { items: session.getAttribute('items'), names: session.getAttributeNames() };
  }
}

test('a refused page leads to the login, and the login back to that page, once', async () => {
  const mvc = new MockMvc(securedApp(usualRules));
  const refused = await mvc.get('/admin/caf%C3%A9?tab=a%26b', HTML);
  assert.equal([refused.status, refused.redirectedUrl], [302, '/login']);
  assert.is(mvc.cookies.get('SESSION'), undefined);
  assert.is((await signIn(mvc, 'ada', 'wrong')).redirectedUrl, '/login?error');
  assert.is((await signIn(mvc)).redirectedUrl, '/admin/caf%C3%A9?tab=a%26b');
  assert.is((await mvc.get('/admin/x')).text, 'GET /admin/x');
  assert.is((await signIn(mvc)).redirectedUrl, '/');
});

test('the built-in page has the form, and says what has happened', async () => {
  const mvc = new MockMvc(securedApp((http) => http.formLogin(), { contextPath: '/shop' }));
  const page = await mvc.get('/shop/login');
  assert.is(page.headers.get('content-type').toLowerCase(), 'text/html; charset=utf-8');
  assert.match(page.text, '<form method="post" action="/shop/login">');
  assert.not.match(page.text, /role=|false/);
  assert.match((await mvc.get('/shop/login?error')).text, 'The name or the password is wrong');
  assert.match((await mvc.get('/shop/login?logout')).text, 'You have signed out');
  assert.is((await mvc.put('/shop/login')).status, 401);
});

test('a page of the app needs no rule, and every URL has the context path', async () => {
  const configure = (http) => http.authorize('/**').authenticated().formLogin({ loginPage: '/entrée' });
  const mvc = new MockMvc(securedApp(configure, { contextPath: '/shop' }));
  const page = await mvc.get('/shop/orders', { ...HTML, followRedirects: true });
  assert.equal([page.path, page.text], ['/shop/entr%C3%A9e', 'GET /entrée']);
  assert.is((await signIn(mvc, 'ada', 'secret', page.path)).redirectedUrl, '/shop/orders');
  assert.is((await signIn(mvc, 'ada', 'secret', page.path)).redirectedUrl, '/shop/');
  assert.is((await mvc.post('/shop/logout')).redirectedUrl, '/shop/entr%C3%A9e?logout');
});

test('behind a proxy the login returns to the page as the client names it', async () => {
  const app = securedApp(usualRules, { filters: [new ForwardedHeaderFilter()] });
  const mvc = new MockMvc(app, { headers: { 'x-forwarded-host': 'shop.example', origin: 'http://shop.example' } });
  assert.is((await mvc.get('/orders', HTML)).redirectedUrl, 'http://shop.example/login');
  assert.is((await signIn(mvc)).redirectedUrl, 'http://shop.example/orders');
});

test('a remembered page never points off the site, whether a link or a planted cookie names it', async () => {
  const app = securedApp(usualRules);
  for (const path of ['//evil.example/x', '///evil.example', '/.//evil.example', `/${'x'.repeat(5000)}`]) {
    const mvc = new MockMvc(app);
    await mvc.get('/earlier', HTML);
    assert.is((await mvc.get(path, HTML)).redirectedUrl, '/login');
    assert.is((await signIn(mvc)).redirectedUrl, '/', path);
  }
  const planted = ['https://evil.example', '//evil.example', '/\\evil.example', '/\t/evil.example', '/a/..//evil', 'x'];
  for (const target of planted) {
    const mvc = new MockMvc(app, { headers: { cookie: `WANTED_PAGE=${encodeURIComponent(target)}` } });
    assert.is((await signIn(mvc)).redirectedUrl, '/', target);
  }
  const shop = new MockMvc(securedApp(usualRules, { contextPath: '/shop' }), {
    headers: { cookie: 'WANTED_PAGE=/shop/../other-app' },
  });
  assert.is((await signIn(shop, 'ada', 'secret', '/shop/login')).redirectedUrl, '/shop/');
});

test('only a page that the user went to is remembered: not a frame, a fetch or the target of a forward', async () => {
  const hooks = {
    addViewControllers: (views) => views.addViewController('/open/door').setViewName('forward:/admin/x'),
  };
  const mvc = new MockMvc(securedApp(usualRules, { web: [], hooks }));
  await mvc.get('/open/door?a=1', HTML);
  await mvc.get('/frame', { headers: { accept: 'text/html', 'sec-fetch-dest': 'iframe' } });
  await mvc.get('/favicon.ico', { headers: { accept: 'image/*,*/*' } });
  assert.is((await signIn(mvc)).redirectedUrl, '/open/door?a=1');
});

test('a login page that forwards to a refused path does not redirect without end', async () => {
  const hooks = { addViewControllers: (views) => views.addViewController('/in').setViewName('forward:/in.html') };
  const app = securedApp((http) => http.formLogin({ loginPage: '/in' }), { web: [], hooks });
  assert.is((await new MockMvc(app).get('/in', HTML)).status, 401);
});

test('a session id that was fixed before the login is worth nothing after it, and the basket is kept', async () => {
  const app = securedApp(usualRules, { web: [Echo, Basket] });
  const [planter, victim] = [new MockMvc(app), new MockMvc(app)];
  await planter.get('/open/basket');
  victim.cookies.set('SESSION', planter.cookies.get('SESSION'));
  await signIn(victim);
  assert.is.not(victim.cookies.get('SESSION'), planter.cookies.get('SESSION'));
  assert.is(await whoIs(planter), null);
  assert.equal((await victim.get('/open/basket')).json(), { items: 2, names: ['items'] });

  await signIn(victim, 'bob');
  assert.equal(await whoIs(victim), BOB);
  assert.is((await victim.get('/open/basket')).json().items, 1);
});

test('an unknown name, a wrong password and an account without one fail alike, for the same work', async () => {
  const app = securedApp(usualRules);
  app.users.set('sso', { name: 'sso', roles: [], password: null });
  const answers = new Set();
  for (const [name, password] of [
    ['ada', 'wrong'],
    ['nobody', 'secret'],
    ['nobody', 'x'],
    ['sso', ''],
    ['ada', ''],
  ]) {
    const before = app.encoder.work;
    const { status, headers, text } = await signIn(new MockMvc(app), name, password);
    answers.add(JSON.stringify([status, [...headers], text]));
    assert.is(app.encoder.work - before, 1);
  }
  assert.is(answers.size, 1);
});

test('missing and oversized credentials fail without work', async () => {
  const app = securedApp(usualRules);
  const mvc = new MockMvc(app);
  const forms = [
    {},
    { username: 'a'.repeat(321) },
    { username: 'a\0' },
    { username: 'ada', password: 'x'.repeat(1025) },
  ];
  for (const form of forms) assert.is((await mvc.post('/login', { form })).redirectedUrl, '/login?error');
  assert.equal([app.store.loads, app.encoder.work], [0, 0]);
});

test('a multipart form signs in, and a GET does not', async () => {
  const mvc = new MockMvc(securedApp(usualRules));
  const form = { username: ' ada ', password: 'secret' };
  await mvc.get('/login', { query: form });
  assert.is(await whoIs(mvc), null);
  await mvc.post('/login', { form, files: {} });
  assert.equal(await whoIs(mvc), ADA);
});

test('a POST to /logout ends the session for every copy of its cookie, and a GET does not', async () => {
  const app = securedApp(usualRules);
  const [mvc, copy] = [await signedIn(app), new MockMvc(app)];
  copy.cookies.set('SESSION', mvc.cookies.get('SESSION'));
  await mvc.get('/logout');
  assert.equal(await whoIs(copy), ADA);
  assert.is((await mvc.post('/logout')).redirectedUrl, '/login?logout');
  assert.equal([await whoIs(mvc), await whoIs(copy)], [null, null]);
  assert.is((await mvc.post('/logout')).redirectedUrl, '/login?logout');
});

test('a change of roles holds at once; a new password or a deleted account ends the sessions for good', async () => {
  const app = securedApp(usualRules);
  const [ada, bob] = [await signedIn(app), await signedIn(app, 'bob')];
  const [adaWas, bobWas] = [app.users.get('ada'), app.users.get('bob')];
  app.users.set('ada', { ...adaWas, roles: [] });
  assert.is((await ada.get('/admin')).status, 403);
  const cookie = `SESSION=${ada.cookies.get('SESSION')}`;
  app.users.set('ada', { ...adaWas, password: 'hash-of-new' });
  app.users.delete('bob');
  assert.equal([(await ada.get('/x')).status, (await bob.get('/x')).status], [401, 401]);
  app.users.set('ada', adaWas).set('bob', bobWas);
  assert.is((await new MockMvc(app, { headers: { cookie } }).get('/x')).status, 401);
});

test('the user is loaded once in a request, and not where nothing asks', async () => {
  const app = securedApp((http) => http.authorize('/open/**').permitAll().authorize('/me').authenticated().formLogin());
  const mvc = await signedIn(app);
  app.store.loads = 0;
  assert.is((await mvc.get('/open/x')).headers.get('cache-control'), null);
  assert.is(app.store.loads, 0);
  assert.is((await mvc.get('/me')).headers.get('cache-control'), 'no-store');
  assert.is(app.store.loads, 1);
});

test('the hash reaches no handler, view or session, though the account is an instance with a getter', async () => {
  const saved = [];
  const store = new MemorySessionStore();
  const save = store.save.bind(store);
  store.save = (update) => saved.push(...update.attributes.values()) && save(update);
  const model = {};
  @Controller()
  class Page {
    @GetMapping('/page')
    page() {
      return new ModelAndView({ render: (given) => void Object.assign(model, given) });
    }
  }
  class Account {
    name = 'cy';
    roles = ['USER'];
    get password() {
      return 'hash-of-secret';
    }
    greet() {
      return `Hello ${this.name}`;
    }
  }
  const app = securedApp(usualRules, { web: [Echo, Page], rootConfig: [storing(store)] });
  app.users.set('cy', new Account());
  app.users.get('ada').email = 'ada@example.com';
  await (await signedIn(app, 'cy')).get('/page');
  assert.equal([model.principal.password, model.principal.greet()], [undefined, 'Hello cy']);
  assert.equal([model.hasRole('ADMIN'), model.hasRole('ADMIN', 'USER'), model.hasRole()], [false, true, false]);
  assert.equal(await whoIs(await signedIn(app)), { ...ADA, email: 'ada@example.com' });
  assert.is(saved.length, 2);
  assert.not.match(saved.join(), 'secret');
  assert.is(app.users.get('ada').password, 'hash-of-secret');
});

test('a login lives in a cookie session too', async () => {
  const app = securedApp(usualRules, { rootConfig: [storing(new CookieSessionStore({ keys: ['k'.repeat(32)] }))] });
  const mvc = await signedIn(app);
  assert.equal(await whoIs(mvc), ADA);
  await mvc.post('/logout');
  assert.is(await whoIs(mvc), null);
});

test.run();
