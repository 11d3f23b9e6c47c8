import { Hono } from 'hono';
import {
  Controller,
  GetMapping,
  HiddenHttpMethodFilter,
  RequestMapping,
  ResponseBody,
  ResponseStatusException,
  token,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf, startApp } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { FORM, post } from '../support/handlers.js';

@Controller()
class Pages {
  @RequestMapping({ path: '/open', method: ['GET', 'DELETE'] }) @ResponseBody() open() {
    return 'open';
  }
  @GetMapping('/secret') @ResponseBody() secret() {
    return 'secret';
  }
  @GetMapping('/via') via() {
    return 'forward:/secret';
  }
  @GetMapping('/error') @ResponseBody() error() {
    return 'error page';
  }
}

function guardedBy(check, { onStartup = undefined, ...parts } = {}) {
  return startApp({
    web: [Pages],
    ...parts,
    onStartup: (servletContext) => {
      servletContext.addGuard('guard', { check });
      onStartup?.(servletContext);
    },
  });
}

test('a guard comes after every filter, and is asked again for a forward and for the error page', async () => {
  const seen = [];
  const check = (request) => {
    seen.push(`${request.dispatcherType} ${request.method} ${request.servletPath}`);
    return request.servletPath !== '/secret';
  };
  const app = await guardedBy(check, {
    filters: [new HiddenHttpMethodFilter()],
    onStartup: (servletContext) => servletContext.addErrorPage(403, '/error'),
  });
  assert.is(await (await app.request('/open', post('_method=DELETE', FORM))).text(), 'open');
  const refused = await app.request('/via');
  assert.equal([refused.status, await refused.text()], [403, 'error page']);
  assert.equal(seen, ['REQUEST DELETE /open', 'REQUEST GET /via', 'FORWARD GET /secret', 'ERROR GET /error']);
});

test('a guard refuses by throwing, by a Response or by writing, and any other verdict is an error', async () => {
  const verdicts = [
    [() => Promise.reject(new ResponseStatusException(401)), 401],
    [() => new Response('no', { status: 418 }), 418],
    [(_request, response) => response.sendRedirect('/login') ?? false, 302],
    [() => undefined, 500],
    [async () => 'yes', 500],
  ];
  for (const [check, status] of verdicts) assert.is((await (await guardedBy(check)).request('/open')).status, status);
});

test('a guard covers fetch servlets, files and unmapped paths, and can read a form', async () => {
  const app = await guardedBy((request) => request.getParameter('key') === 'right', {
    mappings: ['/pages/*'],
    onStartup: (servletContext) =>
      servletContext
        .addServlet(
          'hono',
          new Hono().post('/', async (c) => c.text(await c.req.text())),
        )
        .addMapping('/hono/*'),
  });
  for (const path of ['/hono/', '/nowhere', '/pages/open']) assert.is((await app.request(path)).status, 403);
  assert.is(await (await app.request('/hono/', post('key=right', FORM))).text(), 'key=right');
});

test("a guard is told what the CORS rule says, and its refusal keeps that rule's headers", async () => {
  const seen = [];
  const addCorsMappings = (registry) => {
    registry.addMapping('/open').allowedOrigins('https://friend.test').allowCredentials(true);
    registry.addMapping('/secret').allowedOriginPatterns('*').allowCredentials(true);
  };
  const app = await guardedBy((_request, _response, cors) => seen.push(cors) && cors.isPreflight, {
    hooks: { addCorsMappings },
  });
  const origin = 'https://friend.test';
  const refused = await app.request('/open', { headers: { origin } });
  assert.equal([refused.status, refused.headers.get('access-control-allow-origin')], [403, origin]);
  await app.request('/secret', { headers: { origin } });
  const preflight = { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'GET' } };
  assert.is((await app.request('/open', preflight)).status, 200);
  assert.is((await app.request('/via', preflight)).status, 403);
  assert.equal(
    seen.map(({ isPreflight, trustsOrigin }) => [isPreflight, trustsOrigin]),
    [
      [false, true],
      [false, false],
      [true, true],
      [false, false],
    ],
  );
});

test('routes of the Hono app itself are named at the start, since no guard covers them', async () => {
  const app = appOf({ onStartup: (servletContext) => servletContext.addGuard('guard', { check: () => true }) });
  app.use((_c, next) => next()).get('/health', (c) => c.text('up'));
  await app.start();
  assert.match(app.log.warnings.join(), /no guard or security rule covers them: GET \/health\. /);
});

test("a library's root classes join the root context, and its @Bean methods give way to the app's", async () => {
  const [Greeting, Farewell] = [token('Greeting'), token('Farewell')];
  const onStartup = (servletContext) =>
    servletContext.addRootConfig(
      beanOf(Greeting, () => 'default'),
      beanOf(Farewell, () => 'bye'),
    );
  const own = await startApp({ rootConfig: [beanOf(Greeting, () => 'own')], onStartup });
  assert.equal([own.getBean(Greeting), own.getBean(Farewell)], ['own', 'bye']);
  assert.is((await startApp({ onStartup })).getBean(Greeting), 'default');
});

test.run();
