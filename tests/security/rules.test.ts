import { compress } from 'hono/compress';
import { secureHeaders } from 'hono/secure-headers';
import { Bean, Configuration, Controller, ExceptionHandler, GetMapping, SessionStore } from 'hono-webmvc';
import { AccessDeniedException, principal, principalOf } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith } from '../support/files.js';
import { handlerAt } from '../support/handlers.js';
import { ADA, BOB, basic, Echo, HTML, securedApp, signedIn, signIn, usualRules } from './secured-app.js';

/** The statuses that the anonymous, bob and ada get. */
async function statuses(app, path: string, method = 'GET') {
  const visitors = [undefined, BOB, ADA].map((user) => new MockMvc(app, { principal: user }));
  return Promise.all(visitors.map(async (mvc) => (await mvc.request(method, path)).status));
}

const root = folderWith({
  'views/error.eta': "Sorry, <%= it.principal?.name ?? 'stranger' %>",
  'views/home.eta': "<%= it.principal?.name ?? 'stranger' %> <%= it.hasRole('ADMIN') %>",
});

const withPages = {
  root,
  hooks: {
    addViewControllers(views) {
      views.addViewController('/errors/page').setViewName('error');
      views.addViewController('/open/home').setViewName('home');
    },
  },
  web: [],
  onStartup(servletContext) {
    for (const status of [401, 403, 429, 503]) servletContext.addErrorPage(status, '/errors/page');
  },
};

test('each kind of rule admits whom it names, the first that matches decides, and with none all are refused', async () => {
  const app = securedApp((http) => {
    http.authorize('/admin/help').permitAll();
    http.authorize('/admin/**').hasRole('ROOT', 'ADMIN');
    http.authorize({ path: ['/news', '/news/{id:\\d+}'], method: 'get' }).permitAll();
    http.authorize({ path: '/news/**', method: ['POST', 'PUT'] }).authenticated();
    http.authorize('/teams/**').access(async (user, request) => request.canonicalPath === `/teams/${user?.name}`);
    http.authorize('/vague').access(() => 'yes');
    http.authorize('/closed').denyAll();
  });
  assert.equal(await statuses(app, '/admin/help'), [200, 200, 200]);
  assert.equal(await statuses(app, '/admin'), [401, 403, 200]);
  assert.equal(await statuses(app, '/news/7'), [200, 200, 200]);
  assert.equal(await statuses(app, '/news/7', 'HEAD'), [200, 200, 200]);
  assert.equal(await statuses(app, '/news/7', 'PUT'), [401, 200, 200]);
  assert.equal(await statuses(app, '/teams/bob'), [401, 200, 403]);
  for (const path of ['/vague', '/closed', '/news/x', '/unlisted'])
    assert.equal(await statuses(app, path), [401, 403, 403], path);
  assert.equal(await statuses(app, '/news/7', 'DELETE'), [401, 403, 403]);
});

test('only a GET that prefers HTML is sent to the login page, and a 401 says how to sign in', async () => {
  const mvc = new MockMvc(securedApp(usualRules));
  assert.is((await mvc.head('/x', HTML)).status, 302);
  assert.is((await mvc.post('/x', HTML)).status, 401);
  for (const accept of ['*/*', 'application/json', 'application/json, text/html;q=0.5', null]) {
    const { status, headers } = await mvc.get('/x', { headers: { accept } });
    assert.equal([status, headers.get('www-authenticate')], [401, 'Basic realm="Restricted", charset="UTF-8"']);
  }
  const fetched = await mvc.get('/x', { headers: { 'sec-fetch-site': 'same-origin' } });
  assert.equal([fetched.status, fetched.headers.get('www-authenticate')], [401, null]);
  const withoutForm = await new MockMvc(securedApp((http) => http.httpBasic({ realm: 'The "API"' }))).get('/x', HTML);
  assert.equal(
    [withoutForm.status, withoutForm.headers.get('www-authenticate')],
    [401, 'Basic realm="The \\"API\\"", charset="UTF-8"'],
  );
});

test("a refusal goes through the app's error pages, which need no rule and know the principal", async () => {
  const app = securedApp((http) => http.httpBasic(), withPages);
  const [anonymous, known] = [await new MockMvc(app).get('/x'), await new MockMvc(app, { principal: BOB }).get('/x')];
  assert.equal([anonymous.status, anonymous.text], [401, 'Sorry, stranger']);
  assert.ok(anonymous.headers.has('www-authenticate'));
  assert.equal([known.status, known.text], [403, 'Sorry, bob']);
  assert.instance(known.error, AccessDeniedException);
});

test('views have the principal and hasRole, on an open page too', async () => {
  const app = securedApp(usualRules, withPages);
  assert.is((await new MockMvc(app).get('/open/home')).text, 'stranger false');
  assert.is((await (await signedIn(app)).get('/open/home')).text, 'ada true');
  assert.is((await new MockMvc(app, { principal: BOB }).get('/open/home')).text, 'bob false');
});

test('a user store that is down gives a 503, whatever it throws, and the login outlasts it', async () => {
  const app = securedApp(usualRules, withPages);
  const mvc = await signedIn(app);
  const { find } = app.store;
  const notFound = Object.assign(new AccessDeniedException(401), { status: 404 });
  for (const fail of [
    () => Promise.reject(new Error('down')),
    () => assert.unreachable(),
    () => Promise.reject(notFound),
  ]) {
    app.store.find = fail;
    const answers = [
      await mvc.get('/admin', HTML),
      await mvc.get('/open/home', HTML),
      await signIn(new MockMvc(app)),
      await new MockMvc(app).get('/x', basic('ada', 'secret')),
    ];
    for (const { status, text } of answers) assert.equal([status, text], [503, 'Sorry, stranger']);
  }
  assert.is(app.log.errors.length, 12);
  app.store.find = find;
  assert.is((await mvc.get('/open/home')).text, 'ada true');
});

test('an optional principal is not taken for absent when the user store or the session store is down', async () => {
  const app = securedApp(usualRules);
  const mvc = await signedIn(app);
  app.store.find = () => Promise.reject(new Error('down'));
  assert.is((await mvc.get('/me')).status, 503);

  @Configuration()
  class Down {
    @Bean(SessionStore)
    store() {
      return { load: () => Promise.reject(new Error('down')) };
    }
  }
  const other = new MockMvc(securedApp(usualRules, { rootConfig: [Down] }), { headers: { cookie: 'SESSION=x' } });
  assert.equal([(await other.get('/me')).status, (await other.get('/x', HTML)).status], [503, 503]);
});

test('roles that are no list are an error, and never a match', async () => {
  const app = securedApp((http) => {
    http.authorize('/**').hasRole('ADMIN');
    http.authenticateWith(() => ({ name: 'eve', roles: 'NOT_ADMIN' }));
  });
  assert.is((await new MockMvc(app).get('/x')).status, 500);
  assert.match(app.log.errors[0].error.message, 'authenticateWith gave something that is no principal');
});

test('the ways to sign in are asked in order, until one knows the caller', async () => {
  const app = securedApp((http) => {
    http.authorize('/**').authenticated();
    http.authenticateWith(async (request) => (request.getHeader('x-key') ? { ...BOB, password: 'x', team: 7 } : null));
    http.httpBasic();
  });
  const mvc = new MockMvc(app);
  const { headers } = basic('ada', 'secret');
  assert.equal((await mvc.get('/me', { headers: { ...headers, 'x-key': '1' } })).json().user, { ...BOB, team: 7 });
  assert.equal((await mvc.get('/me', { headers })).json().user, ADA);
  assert.match((await mvc.get('/me')).headers.get('www-authenticate'), /^Bearer, Basic/);
});

test('principal() refuses the anonymous as a rule does, also past an exception handler that renders the 401', async () => {
  @Controller()
  class Profile {
    @GetMapping('/open/profile', principal())
    show(user) {
      return new Response(user.name);
    }

    @ExceptionHandler(AccessDeniedException)
    refused(error) {
      return new Response('Who are you?', { status: error.status });
    }
  }
  const mvc = new MockMvc(securedApp(usualRules, { web: [Profile] }));
  const refused = await mvc.get('/open/profile');
  assert.equal([refused.status, refused.text, refused.headers.has('www-authenticate')], [401, 'Who are you?', true]);
  const redirected = await mvc.get('/open/profile', HTML);
  assert.equal([redirected.status, redirected.redirectedUrl, redirected.text], [302, '/login', '']);
  assert.is((await mvc.get((await signIn(mvc)).redirectedUrl)).text, 'ada');
});

test("a preflight that the dispatcher answers needs no rule, any other OPTIONS does, and a refusal keeps CORS's headers", async () => {
  const hooks = { addCorsMappings: (cors) => cors.addMapping('/api/**').allowedOrigins('https://app.example') };
  const mvc = new MockMvc(securedApp(usualRules, { web: [Echo], hooks }), {
    headers: { origin: 'https://app.example' },
  });
  const preflight = { headers: { 'access-control-request-method': 'GET' } };
  const granted = await mvc.options('/api/x', preflight);
  assert.equal([granted.status, granted.text], [200, '']);
  assert.equal([(await mvc.options('/other', preflight)).status, (await mvc.options('/api/x')).status], [401, 401]);
  const refused = await mvc.get('/api/x');
  assert.equal([refused.status, refused.headers.get('access-control-allow-origin')], [401, 'https://app.example']);
});

test("a handler's refusal becomes a clean redirect, whatever the filters have done to its 401", async () => {
  const filters = [secureHeaders(), compress({ threshold: 0 })];
  const app = securedApp(usualRules, { web: [handlerAt('/open/x', [principal()], () => '')], filters });
  const { status, headers, text } = await new MockMvc(app).get('/open/x', {
    headers: { ...HTML.headers, 'accept-encoding': 'gzip' },
  });
  assert.equal([status, text, headers.get('content-encoding'), headers.get('content-type')], [302, '', null, null]);
  assert.equal([headers.get('x-frame-options'), headers.getSetCookie().length], ['SAMEORIGIN', 1]);
});

test('a filter can ask for the principal before the rules do, and the user is still loaded once', async () => {
  const filter = {
    async doFilter(request, response, chain) {
      response.setHeader('x-user', (await principalOf(request))?.name ?? 'none');
      return chain.doFilter();
    },
  };
  const app = securedApp(usualRules, { filters: [filter] });
  assert.is((await new MockMvc(app).get('/me')).headers.get('x-user'), 'none');
  const { headers } = await new MockMvc(app).get('/admin', basic('ada', 'secret'));
  assert.equal([headers.get('x-user'), app.store.loads], ['ada', 1]);
});

test('with stores that answer at once, a signed-in request makes no promise', async () => {
  const app = securedApp(usualRules, withPages);
  const headers = { cookie: `SESSION=${(await signedIn(app)).cookies.get('SESSION')}` };
  const response = app.fetch(new Request('http://localhost/errors/page', { headers }));
  assert.instance(response, Response);
  assert.is(await response.text(), 'Sorry, ada');
});

test.run();
