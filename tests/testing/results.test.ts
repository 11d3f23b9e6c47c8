import { Hono } from 'hono';
import {
  type BindingResult,
  bindingResult,
  Controller,
  ExceptionHandler,
  GetMapping,
  inject,
  Model,
  modelAttribute,
  PostMapping,
  pathVariable,
  RedirectAttributes,
  ResponseBody,
  requestBody,
  Service,
} from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf } from '../support/app.js';
import { folderWith } from '../support/files.js';

class SoldOutError extends Error {}

const Order = z.object({ item: z.string(), count: z.int().min(1, 'At least one') });

@Service()
class Menu {
  special() {
    return 'tea';
  }
}

@Controller()
class Shop {
  readonly #menu = inject(Menu);

  @GetMapping('/menu', Model)
  menu(model: Model) {
    model.addAttribute('special', this.#menu.special());
    return 'menu';
  }

  @GetMapping('/today')
  today() {
    return 'forward:/menu';
  }

  @PostMapping('/orders', bindingResult('order', Order), RedirectAttributes)
  order(form: BindingResult<z.output<typeof Order>>, redirect: RedirectAttributes) {
    if (form.partial.item === 'cake') throw new SoldOutError();
    if (form.partial.item === 'coal') form.reject('inedible', 'Not food');
    if (form.hasErrors) return 'menu';
    redirect.addFlashAttribute('notice', 'Ordered');
    return 'redirect:/menu';
  }

  @PostMapping('/strict', modelAttribute('order', Order))
  strict() {
    return 'menu';
  }

  @PostMapping('/json/{table}', pathVariable('table', z.int()), requestBody(Order))
  @ResponseBody()
  json(table: number, order) {
    return { table, ...order };
  }

  @GetMapping('/broken')
  broken() {
    throw new RangeError('Broken');
  }

  @GetMapping('/oops')
  oops() {
    return 'sorry';
  }

  @ExceptionHandler(SoldOutError)
  soldOut() {
    return 'sorry';
  }
}

const root = folderWith({ 'views/menu.eta': '茶 <%= it.special %>', 'views/sorry.eta': 'Sorry' });
const shop = (parts = {}) => appOf({ web: [Menu, Shop], root, ...parts });

test('a result has the response, the handler, the view name and the model', async () => {
  const result = await new MockMvc(shop()).get('/menu');
  assert.equal([result.status, result.text, result.bytes.length], [200, '茶 tea', 7]);
  assert.is(result.headers.get('content-type'), 'text/html; charset=UTF-8');
  assert.equal([result.handler, result.viewName, result.model], ['Shop.menu', 'menu', { special: 'tea' }]);
  assert.equal([result.error, result.redirectedUrl, result.flash, result.redirects], [undefined, undefined, {}, []]);
});

test('after a forward the view is that of the target, and the handler that of the request', async () => {
  const result = await new MockMvc(shop()).get('/today');
  assert.equal([result.handler, result.viewName], ['Shop.today', 'menu']);
});

test('a redirect shows the flash that it leaves, and its target has that in the model', async () => {
  const mvc = new MockMvc(shop());
  const posted = await mvc.post('/orders', { form: { item: 'tea', count: 2 } });
  assert.equal([posted.status, posted.redirectedUrl, posted.flash], [302, '/menu', { notice: 'Ordered' }]);
  const shown = await mvc.get(posted.redirectedUrl);
  assert.equal([shown.model.notice, shown.flash], ['Ordered', {}]);
});

test('binding errors are listed once, for a form, a command object, a body and a single value', async () => {
  const mvc = new MockMvc(shop());
  const errorsOf = async (path, options) => (await mvc.post(path, options)).bindingErrors;
  const tooFew = { field: 'count', code: 'too_small', message: 'At least one' };
  const inedible = { field: '', code: 'inedible', message: 'Not food' };
  assert.equal(await errorsOf('/orders', { form: { item: 'coal', count: 0 } }), [inedible, tooFew]);
  assert.equal(await errorsOf('/strict', { form: { item: 'tea', count: 0 } }), [tooFew]);
  assert.equal(await errorsOf('/json/1', { json: { item: 'tea', count: 0 } }), [tooFew]);
  assert.equal(await errorsOf('/json/1', { json: { item: 'tea', count: 1 } }), []);
  const [mismatch] = await errorsOf('/json/x', { json: { item: 'tea', count: 1 } });
  assert.equal([mismatch.field, mismatch.code], ['table', 'typeMismatch']);
});

test('the error is there whether a handler, an error page or nothing rendered it', async () => {
  const handled = await new MockMvc(shop()).post('/orders', { form: { item: 'cake' } });
  assert.instance(handled.error, SoldOutError);
  assert.is(handled.viewName, 'sorry');

  const paged = await new MockMvc(shop({ onStartup: (context) => context.addErrorPage(500, '/oops') })).get('/broken');
  assert.equal([paged.error.message, paged.handler, paged.viewName], ['Broken', 'Shop.broken', 'sorry']);

  const bare = await new MockMvc(shop()).get('/broken');
  assert.equal([bare.error.message, bare.json().status], ['Broken', 500]);
});

test('json() on another body names the path, the status and the text', async () => {
  const result = await new MockMvc(shop()).get('/menu');
  assert.throws(() => result.json(), /\/menu answered 200 with no JSON: "茶 tea"/);
});

test('parallel requests each get their own facts', async () => {
  const mvc = new MockMvc(shop());
  const results = await Promise.all([mvc.post('/orders', { form: {} }), mvc.get('/broken'), mvc.get('/menu')]);
  assert.equal(
    results.map(({ handler }) => handler),
    ['Shop.order', 'Shop.broken', 'Shop.menu'],
  );
});

test('a bean is replaced through overrides', async () => {
  const app = shop({ overrides: [[Menu, { special: () => 'soup' }]] });
  assert.is((await new MockMvc(app).get('/menu')).model.special, 'soup');
});

test('an app that cannot start rejects the request with its start-up error', async () => {
  const error = await new MockMvc(shop({ web: [Shop] })).get('/menu').catch((thrown) => thrown);
  assert.is(error.name, 'StartupError');
  assert.match(error.message, 'Menu');
});

test('a parent app keeps its routes, path options, notFound and onError', async () => {
  const parent = new Hono({ strict: false })
    .get('/own/:id', (c) => c.text(c.req.param('id')))
    .get('/fails', () => Promise.reject(new Error('Parent')))
    .route('/', shop({ contextPath: '/shop' }))
    .notFound((c) => c.text('Nowhere', 404))
    .onError((_error, c) => c.text('Caught', 500));
  const mvc = new MockMvc(parent);
  const inside = await mvc.get('/shop/menu');
  assert.equal([inside.handler, inside.viewName], ['Shop.menu', 'menu']);
  const own = await mvc.get('/own/7/');
  assert.equal([own.text, own.handler, own.model], ['7', undefined, {}]);
  assert.is((await mvc.get('/elsewhere')).text, 'Nowhere');
  const failed = await mvc.get('/fails');
  assert.equal([failed.text, failed.error.message], ['Caught', 'Parent']);
  assert.is(await (await parent.request('/own/8')).text(), '8');
});

test.run();
