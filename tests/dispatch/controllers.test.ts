import { transformSync } from 'esbuild';
import {
  argument,
  Controller,
  ControllerAdvice,
  cookieValue,
  GetMapping,
  HttpSession,
  inject,
  Model,
  ModelAndView,
  ModelAttribute,
  modelAttribute,
  pathVariable,
  RedirectAttributes,
  RequestMapping,
  ResponseBody,
  ResponseEntity,
  ResponseStatus,
  RestController,
  requestHeader,
  requestParam,
  Service,
  ServletContext,
  SessionStatus,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp } from '../support/app.js';
import { answerOf, page, plainViews, rest, statusOf } from '../support/routes.js';

test('a handler gets its arguments in the order listed, async ones included', async () => {
  class Clock {
    now = 'noon';
  }
  const user = argument(async (request) => request.getParameter('user'));
  const args = [
    pathVariable('id', z.int()),
    user,
    requestParam('q'),
    requestHeader('X-Mode'),
    cookieValue('theme'),
    Clock,
  ];
  const app = await startApp({ rootConfig: [Clock], web: [rest('/{id}', ...args, (...values) => values)] });
  const response = await app.request('/7?q=a+b&user=sample', { headers: { 'x-mode': 'fast', cookie: 'theme=a%20b' } });
  assert.equal(await response.json(), [7, 'sample', 'a b', 'fast', 'a b', { now: 'noon' }]);
});

test("the framework's objects are arguments by their classes", async () => {
  const types = [
    Model,
    WebRequest,
    WebResponse,
    HttpSession,
    SessionStatus,
    RedirectAttributes,
    ServletContext,
    Intl.Locale,
  ];
  const handler = rest('/', ...types, (...values) => values.map((value, at) => value instanceof types[at]));
  assert.equal(
    await (await appOf({ web: [handler] }).request('/')).json(),
    types.map(() => true),
  );
});

test('a missing or unreadable value is a 400 that names it', async () => {
  const app = await startApp({ web: [rest('/{id}', pathVariable('id', z.int()), requestParam('q'), 'ok')] });
  for (const [path, field] of Object.entries({ '/x?q=1': 'id', '/1': 'q' })) {
    const { status, errors } = await (await app.request(path)).json();
    assert.equal([status, errors[0].field], [400, field]);
  }
});

test('the request speaks the servlet vocabulary', async () => {
  const names = [
    'requestURI',
    'contextPath',
    'servletPath',
    'pathInfo',
    'queryString',
    'bestMatchingPattern',
    'route',
    'url',
  ];
  const handler = rest('/{id}', WebRequest, (request) => [
    ...names.map((name) => request[name]),
    request.hono.req.method,
  ]);
  const app = await startApp({ web: [handler], contextPath: '/shop', mappings: ['/api/*'] });
  const [path, url] = ['/shop/api/a%20b', 'http://localhost/shop/api/a%20b?q=1'];
  const expected = [path, '/shop', '/api', '/a b', 'q=1', '/{id}', '/shop/api/{id}', url, 'GET'];
  assert.equal(await (await app.request(url)).json(), expected);
});

test('what a @Controller returns chooses the view, or else is the whole answer', async () => {
  const view = { render: (model) => new Response(`own view ${model.id}`) };
  for (const [returned, expected] of [
    ['home', '200 home id=7'],
    [Promise.resolve('home'), '200 home id=7'],
    [undefined, '200 users/7 id=7'],
    [{ a: 1 }, '200 users/7 id=7 a=1'],
    [new ModelAndView('made', { a: 1 }, 201), '201 made id=7 a=1'],
    [view, '200 own view 7'],
    [ResponseEntity.status(202).body('entity'), '202 entity'],
    [new Response('raw', { status: 203 }), '203 raw'],
  ])
    assert.is(await answerOf(appOf({ web: [page('/users/{id}', returned)], hooks: plainViews }), '/users/7'), expected);
});

test('a list from a handler without @ResponseBody() is a 500 whose log names the fix', async () => {
  const app = await startApp({ web: [page('/', [1])] });
  assert.is(await statusOf(app, '/'), 500);
  assert.match(app.log.errors[0].error.message, /Route\.handle.*@ResponseBody\(\)/);
});

test('a @RestController sends text as text and other values as JSON, falsy ones too', async () => {
  for (const [returned, expected] of [
    ['redirect:/a', '200 redirect:/a'],
    [{ a: [1] }, '200 {"a":[1]}'],
    [0, '200 0'],
    [false, '200 false'],
    [undefined, '200'],
  ])
    assert.is(await answerOf(appOf({ web: [rest('/', returned)] }), '/'), expected);
});

test('a handler that takes the response and returns nothing has answered', async () => {
  const writing = page('/a', WebResponse, (response) => void response.setStatus(201).write('a').write('b'));
  const app = await startApp({ web: [writing, page('/b', WebResponse, undefined)] });
  assert.equal([await answerOf(app, '/a'), await answerOf(app, '/b')], ['201 ab', '200']);
});

test('written text is labelled UTF-8, whatever type is set before or after it', async () => {
  for (const type of ['text/csv', 'text/csv; charset=ISO-8859-1']) {
    const before = page('/before', WebResponse, (response) => void response.setContentType(type).write('é'));
    const after = page('/after', WebResponse, (response) => void response.write('é').setContentType(type));
    const app = await startApp({ web: [before, after] });
    for (const path of ['/before', '/after']) {
      const response = await app.request(path);
      assert.equal(
        [response.headers.get('content-type'), await response.text()],
        ['text/csv; charset=UTF-8', 'é'],
        path,
      );
    }
  }
});

test("@ResponseStatus on a method outranks the class's, and with a reason it is an error", async () => {
  @Controller()
  @ResponseStatus(202)
  class Jobs {
    @GetMapping('/queued')
    @ResponseBody()
    queued() {
      return 'queued';
    }
    @GetMapping('/none')
    @ResponseStatus(204)
    none() {}
    @GetMapping('/gone')
    @ResponseStatus(410, 'Archived')
    gone() {
      return 'unused';
    }
  }
  const app = await startApp({ web: [Jobs] });
  assert.equal([await answerOf(app, '/queued'), await answerOf(app, '/none')], ['202 queued', '204']);
  assert.match(await answerOf(app, '/gone'), /^410 .*"detail":"Archived"/);
});

test('mappings are inherited; an override keeps its mapping unless it has its own', async () => {
  abstract class Crud {
    @GetMapping('/list')
    list() {
      return 'base list';
    }
    @GetMapping('/old')
    show() {
      return 'base show';
    }
    @GetMapping('/private')
    // biome-ignore lint/correctness/noUnusedPrivateClassMembers: the dispatcher calls it
    #hidden() {
      return this.list();
    }
  }
  @RestController()
  @RequestMapping('/books')
  class Books extends Crud {
    override list() {
      return 'books';
    }
    @GetMapping('/new')
    override show() {
      return 'book';
    }
  }
  @RestController()
  @RequestMapping('/films')
  class Films extends Crud {}
  const app = await startApp({ web: [Books, Films] });
  const paths = ['/books/list', '/books/new', '/books/private', '/films/list', '/films/old'];
  const answers = await Promise.all(paths.map((path) => answerOf(app, path)));
  assert.equal(answers, ['200 books', '200 book', '200 books', '200 base list', '200 base show']);
  assert.equal([await statusOf(app, '/books/old'), await statusOf(app, '/films/new')], [404, 404]);
});

test("@ModelAttribute methods run before the handler, an advice's first, and the first to give a name keeps it", async () => {
  @ControllerAdvice()
  class Site {
    @ModelAttribute('site')
    name() {
      return 'advice';
    }
  }
  class Base {
    @ModelAttribute(requestParam('user'))
    async user(name) {
      return name;
    }
  }
  @Controller()
  class Pages extends Base {
    @ModelAttribute('site')
    skipped() {
      throw new Error('called');
    }
    @ModelAttribute(Model)
    fill(model) {
      model.addAttribute('menu', `of ${model.getAttribute('site')}`);
    }
    @GetMapping('/about', Model)
    @ModelAttribute('seen')
    about(model) {
      return model.getAttribute('user');
    }
  }
  const app = await startApp({ rootConfig: [Site], web: [Pages], hooks: plainViews });
  assert.is(await answerOf(app, '/about?user=sample'), '200 about site=advice menu=of advice user=sample seen=sample');
});

test('a ModelAndView that all requests share is never changed', async () => {
  const shared = new ModelAndView('home');
  const handler = page('/', Model, requestParam('key'), (model, key) => model.addAttribute(key, 1) && shared);
  const app = await startApp({ web: [handler], hooks: plainViews });
  assert.equal([await answerOf(app, '/?key=a'), await answerOf(app, '/?key=b')], ['200 home a=1', '200 home b=1']);
});

test('controllers and services of one name stay apart in a minified bundle', async () => {
  const source = `export default ({ GetMapping, inject, RestController, Service }) => ['a', 'b'].flatMap((name) => {
    @Service() class Names { name = name }
    @RestController() class Twin {
      #names = inject(Names);
      @GetMapping(name) show() { return this.#names.name }
    }
    return [Names, Twin];
  })`;
  const { code } = transformSync(source, { loader: 'ts', target: 'es2022', minify: true });
  const { default: declare } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const web = declare({ GetMapping, inject, RestController, Service });
  assert.is(web[1].name, web[3].name);
  const app = await startApp({ web });
  assert.equal([await answerOf(app, '/a'), await answerOf(app, '/b')], ['200 a', '200 b']);
});

test('a @ModelAttribute method runs after the one whose attribute it takes', async () => {
  @Controller()
  class Orders {
    @ModelAttribute('total', modelAttribute('order', z.object({ count: z.int() })))
    total(order) {
      return order.count * 10;
    }
    @ModelAttribute('order')
    order() {
      return { count: 2 };
    }
    @GetMapping('/')
    show() {
      return 'order';
    }
  }
  assert.match(await answerOf(appOf({ web: [Orders], hooks: plainViews }), '/'), /^200 order .*total=20/);
});

test.run();
