import {
  Component,
  EtaViewResolver,
  FlashMapManager,
  HandlerAdapter,
  HandlerMapping,
  HttpSession,
  LocaleResolver,
  MessageSource,
  ModelAndView,
  MultipartResolver,
  pathVariable,
  RedirectAttributes,
  RequestToViewNameTranslator,
  requestParam,
  SessionStore,
  ViewResolver,
  WebRequest,
} from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { appOf, startApp } from '../support/app.js';
import { beanOf } from '../support/beans.js';
import { folderWith } from '../support/files.js';
import { answerOf, page, plainViews, rest, statusOf } from '../support/routes.js';

const root = folderWith({ 'views/home.eta': 'template' });
const bean = (key, value) => beanOf(key, () => value);

const resolverOf = (label, names, order?) => ({
  order,
  resolveViewName: async (name) => (names.includes(name) ? { render: () => new Response(label) } : null),
});

test('declared view resolvers replace the default one, and are asked by their order', async () => {
  const handler = page('/{name}', pathVariable('name'), (name) => name);
  assert.is(await answerOf(appOf({ web: [handler], root }), '/home'), '200 template');
  const resolvers = [resolverOf('second', ['a', 'b'], 2), resolverOf('first', ['a'], 1)];
  const app = await startApp({ web: [handler, ...resolvers.map((resolver) => bean(ViewResolver, resolver))], root });
  assert.equal([await answerOf(app, '/a'), await answerOf(app, '/b')], ['200 first', '200 second']);
  assert.is(await statusOf(app, '/home'), 500);
});

test('a RequestToViewNameTranslator names the view', async () => {
  @Component(RequestToViewNameTranslator)
  class Translator {
    getViewName = (request) => `pages${request.requestURI}`;
  }
  assert.is(
    await answerOf(appOf({ web: [Translator, page('/a', undefined)], hooks: plainViews }), '/a'),
    '200 pages/a',
  );
});

test("a LocaleResolver and a MessageSource serve from the root, and a dispatcher's own comes first", async () => {
  const localeOf = (tag) => bean(LocaleResolver, { resolveLocale: () => new Intl.Locale(tag) });
  const rootConfig = [
    localeOf('fr'),
    bean(MessageSource, { getMessage: (code, _args, locale) => `${code} in ${locale}` }),
  ];
  const handler = rest('/', WebRequest, (request) => request.getMessage('hello'));
  assert.is(await answerOf(appOf({ rootConfig, web: [handler] }), '/'), '200 hello in fr');
  assert.is(await answerOf(appOf({ rootConfig, web: [handler, localeOf('de')] }), '/'), '200 hello in de');
});

test('a MultipartResolver reads the uploads', async () => {
  const resolveMultipart = () => [{ name: 'file', headers: {}, content: new File(['x'], 'resolved.txt') }];
  const web = [
    bean(MultipartResolver, { resolveMultipart }),
    rest('/', requestParam('file', z.file()), (file) => file.name),
  ];
  const body = new FormData();
  body.set('other', '1');
  assert.is(await answerOf(appOf({ web }), '/', { method: 'POST', body }), '200 resolved.txt');
});

test('a SessionStore keeps the sessions', async () => {
  const store = { load() {}, delete() {}, save: ({ changes }) => `saved-${[...changes.keys()]}` };
  const web = [bean(SessionStore, store), rest('/', HttpSession, (session) => void session.setAttribute('cart', 1))];
  assert.match((await appOf({ web }).request('/')).headers.get('set-cookie'), '=saved-cart;');
});

test('a FlashMapManager carries the flash attributes', async () => {
  const saved = [];
  const manager = {
    saveOutputFlashMap: (flash) => void saved.push(flash),
    retrieveAndUpdate: () => saved.pop()?.attributes,
  };
  const save = page(
    '/save',
    RedirectAttributes,
    (redirect) => redirect.addFlashAttribute('note', 'Saved') && 'redirect:/',
  );
  const app = await startApp({ web: [bean(FlashMapManager, manager), save, page('/', 'home')], hooks: plainViews });
  assert.is((await app.request('/save')).headers.get('set-cookie'), null);
  assert.is(await answerOf(app, '/'), '200 home note=Saved');
});

test('a HandlerMapping joins the controllers, before them if its order is negative', async () => {
  const mappingOf = (order) =>
    bean(HandlerMapping, {
      order,
      getHandler: async ({ requestURI }) => (requestURI === '/absent' ? null : () => new Response('custom')),
    });
  const [late, early] = [undefined, -1].map((order) => appOf({ web: [mappingOf(order), rest('/a', 'controller')] }));
  assert.equal([await answerOf(late, '/a'), await answerOf(late, '/b')], ['200 controller', '200 custom']);
  assert.equal([await answerOf(early, '/a'), await statusOf(early, '/absent')], ['200 custom', 404]);
});

test('a HandlerAdapter runs handlers of a new kind, inside the interceptors, and the default one still serves', async () => {
  const handlers = {
    '/text': 'about',
    '/object': { handleRequest: (_request, response) => void response.write('own') },
    '/odd': 7,
  };
  const adapter = {
    supports: (handler) => typeof handler === 'string',
    handle: (_request, _response, handler) => new ModelAndView(handler),
  };
  const postHandle = (_request, _response, handler, modelAndView) => modelAndView?.addObject('handler', handler);
  const app = await startApp({
    web: [
      bean(HandlerMapping, { getHandler: (request) => handlers[request.requestURI] }),
      bean(HandlerAdapter, adapter),
    ],
    hooks: { ...plainViews, addInterceptors: (registry) => registry.addInterceptor({ postHandle }) },
  });
  assert.equal([await answerOf(app, '/text'), await answerOf(app, '/object')], ['200 about handler=about', '200 own']);
  assert.is(await statusOf(app, '/odd'), 500);
  assert.match(app.log.errors[0].error.message, 'HandlerAdapter');
});

test('a built-in strategy is found under its own class, and an override replaces any strategy', async () => {
  const web = [bean(EtaViewResolver, new EtaViewResolver({ prefix: 'pages/' })), page('/', 'home')];
  const parts = { web, root: folderWith({ 'pages/home.eta': 'from pages' }) };
  assert.is(await answerOf(appOf(parts), '/'), '200 from pages');
  const overrides = [[ViewResolver, resolverOf('override', ['home'])]];
  assert.is(await answerOf(appOf({ ...parts, overrides }), '/'), '200 override');
  assert.is(await answerOf(appOf({ web: [page('/', 'home')], overrides }), '/'), '200 override');
});

test.run();
