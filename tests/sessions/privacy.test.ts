import { secureHeaders } from 'hono/secure-headers';
import { timeout } from 'hono/timeout';
import {
  Controller,
  cookieValue,
  GetMapping,
  HttpSession,
  RedirectAttributes,
  ResponseBody,
  RestController,
  sessionAttribute,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { startHandler } from '../support/handlers.js';
import { visitorOf } from '../support/visitor.js';
import { gate } from '../support/waiting.js';

@Controller()
class Pages {
  @GetMapping('/login', HttpSession) @ResponseBody() login(session) {
    session.setAttribute('cart', ['book']);
  }
  @GetMapping('/flash', RedirectAttributes) flash(attributes) {
    attributes.addFlashAttribute('notice', 'Saved');
    return 'redirect:/plain';
  }
  @GetMapping('/plain') plain() {
    return 'plain';
  }
  @GetMapping('/cart') cart() {
    return 'cart';
  }
  @GetMapping('/json', sessionAttribute('cart', z.array(z.string()))) @ResponseBody() json(cart) {
    return cart;
  }
  @GetMapping('/own', WebResponse) own(response) {
    response.setHeader('cache-control', 'private, max-age=5');
    return 'cart';
  }
  @GetMapping('/hono', WebRequest) hono(request) {
    request.hono.header('cache-control', 'private, max-age=5');
    return 'cart';
  }
}

const root = folderWith({ 'views/plain.eta': '<%= it.notice %>', 'views/cart.eta': '<%= session.cart %>' });

async function signedIn(parts = {}) {
  const visitor = visitorOf(await startApp({ web: [Pages], root, ...parts }));
  await visitor.request('/login');
  return visitor;
}

test('what shows session data is private, a flash message is not stored, and the app has the last word', async () => {
  for (const filters of [[], [secureHeaders()]]) {
    const visitor = await signedIn({ filters });
    const cacheOf = async (path) => (await visitor.request(path)).headers.get('cache-control');
    assert.equal(
      [await cacheOf('/plain'), await cacheOf('/cart'), await cacheOf('/json')],
      [null, 'private, no-cache', 'private, no-cache'],
    );
    for (const path of ['/own', '/hono']) assert.is(await cacheOf(path), 'private, max-age=5');
    await visitor.request('/flash');
    assert.equal([await cacheOf('/plain'), await cacheOf('/plain')], ['no-store', null]);
  }
});

test('the live session is found behind stale cookies, but only the first few are tried', async () => {
  const visitor = await signedIn();
  const live = `SESSION=${visitor.cookies.get('SESSION')}`;
  const cartBehind = (count) =>
    visitor.text('/cart', { headers: { cookie: `${'SESSION=stale; '.repeat(count)}${live}` } });
  assert.equal([await cartBehind(1), await cartBehind(3), await cartBehind(4)], ['book', 'book', '']);
});

test('a cookie is read as browsers send it', async () => {
  const app = await startHandler([cookieValue('c')], String);
  for (const [sent, value] of [
    ['{"a":"b"}', '{"a":"b"}'],
    ['a\\b c,d=e', 'a\\b c,d=e'],
    ['"quoted"', 'quoted'],
    ['100%', '100%'],
    ['%C3%A9', 'é'],
  ])
    assert.is(await (await app.request('/', { headers: { cookie: `xc=1; bare; c=${sent}; c=later` } })).text(), value);
});

test('a handler that timeout gave up on changes neither the session nor the 504', async () => {
  const [late, done] = [gate(), gate()];
  @RestController()
  class Slow {
    @GetMapping('/slow', HttpSession) async slow(session) {
      const cart = session.getAttribute('cart');
      await late.opened;
      cart.push('late');
      setImmediate(done.open);
      return 'late';
    }
  }
  // The handler ends while this filter still holds the response.
  const lingering = {
    async doFilter(request, _response, chain) {
      await chain.doFilter();
      if (request.requestURI === '/slow') await (late.open() ?? done.opened);
    },
  };
  const onStartup = (servletContext) => {
    servletContext.addFilter('lingering', lingering).addMappingForUrlPatterns('/*');
    servletContext.addFilter('timeout', timeout(1)).addMappingForUrlPatterns('/slow');
  };
  const visitor = await signedIn({ web: [Pages, Slow], onStartup });
  assert.is((await visitor.request('/slow')).status, 504);
  assert.is(await visitor.text('/cart'), 'book');
});

test('a late answer does not replace the 504 that a middleware around timeout holds', async () => {
  const [late, done] = [gate(), gate()];
  const lingering = async (_c, next) => {
    await next();
    late.open();
    await done.opened;
  };
  const answer = () => late.opened.then(() => setImmediate(done.open) && 'late');
  const app = await startHandler([], answer, { filters: [lingering, timeout(1)] });
  assert.is((await app.request('/')).status, 504);
});

test.run();
