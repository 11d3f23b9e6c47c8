import {
  Component,
  Controller,
  GetMapping,
  HttpSession,
  PostMapping,
  PreDestroy,
  PutMapping,
  pathVariable,
  RequestMapping,
  ResponseEntity,
  RestController,
  requestBody,
  requestParam,
  Scope,
  SseEmitter,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import * as z from 'zod';
import { appOf } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { gate } from '../support/waiting.js';

export const LONG_TEXT = 'A line of sample text.\n'.repeat(5000);

const root = folderWith({
  'public/long.txt': LONG_TEXT,
  'views/links.eta': `<%= url('/items/{id}', { id: 7 }) %>`,
});

/** An app with one route of each kind that a filter can meet. `events` records what happens inside it. */
export function shopWith(filters = [], { web = [], ...parts } = {}) {
  const events = [];
  const emitters = [];
  const slow = gate();

  @Component()
  @Scope('request')
  class Basket {
    @PreDestroy()
    close() {
      events.push('basket closed');
    }
  }

  @RestController()
  class ShopController {
    @GetMapping('/items/{id}', pathVariable('id', z.int()))
    item(id) {
      events.push('handler');
      return { id };
    }

    @PostMapping('/items', requestParam('name'))
    create(name) {
      return `created ${name}`;
    }

    @PutMapping('/items', requestParam('name'))
    replace(name) {
      return `replaced ${name}`;
    }

    @PostMapping('/json', requestBody(z.unknown()))
    json(body) {
      return body;
    }

    @PostMapping('/upload', requestParam('file', z.file()))
    upload(file) {
      return file.text();
    }

    @GetMapping('/long')
    long() {
      return LONG_TEXT;
    }

    @GetMapping('/tagged')
    tagged() {
      return ResponseEntity.ok(LONG_TEXT).header('etag', '"v1"');
    }

    @GetMapping('/own-response')
    ownResponse() {
      return new Response(LONG_TEXT, { headers: { 'content-type': 'text/plain', 'set-cookie': 'own=1' } });
    }

    @GetMapping('/immutable')
    immutable() {
      return Response.redirect('http://127.0.0.1/elsewhere');
    }

    @GetMapping('/cookie', WebResponse)
    cookie(response) {
      response.addCookie('handler', '1');
      return 'set';
    }

    @GetMapping('/visit', HttpSession)
    visit(session) {
      session.setAttribute('visits', (session.getAttribute('visits') ?? 0) + 1);
      return String(session.getAttribute('visits'));
    }

    @GetMapping('/broken')
    broken() {
      throw new Error('Sample failure');
    }

    @GetMapping('/slow', Basket, WebResponse)
    async slow(_basket, response) {
      await slow.opened;
      response.setHeader('x-late', 'yes');
      events.push('slow handler ended');
      return 'late';
    }

    @GetMapping({ path: '/stream', produces: 'text/plain' }, Basket)
    async *stream() {
      yield LONG_TEXT;
      yield 'end';
      events.push('stream ended');
    }

    @GetMapping('/events', Basket)
    events() {
      emitters.push(new SseEmitter());
      return emitters.at(-1);
    }

    @GetMapping('/url', WebRequest)
    url(request) {
      return request.url;
    }

    @RequestMapping('/error-page', WebRequest)
    errorPage(request) {
      return `error page ${request.errorAttributes.status}`;
    }
  }

  @Controller()
  class PageController {
    @RequestMapping('/forward', requestParam('to'))
    forward(to) {
      return `forward:${to}`;
    }

    @GetMapping('/redirect')
    redirect() {
      return 'redirect:/items/7';
    }

    @GetMapping('/links')
    links() {
      return 'links';
    }
  }

  const hooks = { configureDefaultServletHandling: (configurer) => configurer.enable() };
  const app = appOf({ web: [ShopController, PageController, Basket, ...web], filters, root, hooks, ...parts });
  return Object.assign(app, { events, emitters, releaseSlow: slow.open });
}

/** Parts for `shopWith` that give each of these statuses an error page. */
export function errorPagesFor(...statuses) {
  return {
    onStartup(servletContext) {
      for (const status of statuses) servletContext.addErrorPage(status, '/error-page');
    },
  };
}

export const passingFilter = () => ({ doFilter: (_request, _response, chain) => chain.doFilter() });

export function form(body, headers = {}) {
  return { method: 'POST', body, headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers } };
}

export function upload(text) {
  const body = new FormData();
  body.set('file', new File([text], 'sample.txt'));
  return { method: 'POST', body };
}

export const cookieNames = (response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split('=')[0])
    .sort();

export const sessionCookie = (response) =>
  response.headers
    .getSetCookie()
    .find((line) => line.startsWith('SESSION='))
    .split(';')[0];

export const statusAndText = async (response) => `${response.status} ${await response.text()}`;
