import type { WebResponse } from '../../exchange/web-response.js';
import { MessageSource } from '../../messages/message-source.js';
import type { WebRequest } from '../../servlet/servlet-api.js';
import type { HttpSession } from '../../session/http-session.js';
import { Formats } from './formats.js';
import { type FieldHelper, Form, FormState } from './forms.js';
import { fn } from './functions.js';
import { resolvePath, templateName } from './names.js';
import * as th from './thymeleaf.js';
import * as values from './values.js';

const { html, isNull, Markup, readable, text } = values;

const MAX_DEPTH = 50;

type Scope = Record<string, unknown>;
type Pairs = readonly (readonly [name: unknown, value: unknown])[];
type Include = (name: string, data: object) => string;

/** A Tiles attribute that names a page or a definition. Any other attribute is a plain value. */
class Tile {
  readonly template: string;

  constructor(template: string) {
    this.template = template;
  }
}

interface Setting {
  readonly request: WebRequest;
  readonly response: WebResponse;
  readonly session: HttpSession | undefined;
  readonly locale: Intl.Locale;
  readonly webInf: string;
  /** False for a JSP that was asked for by its URL. */
  readonly isSpringView: boolean;
}

/** What the templates of one response share. */
export class Rendering {
  /** Set by a page that answers in another way than with its text. */
  ending: (() => Response | void) | undefined;
  readonly form = new FormState();
  readonly fmt: Formats;
  readonly requestScope: Scope;
  readonly request: WebRequest;
  readonly response: WebResponse;
  readonly session: HttpSession | undefined;
  readonly webInf: string;

  constructor(model: Scope, { request, response, session, locale, webInf, isSpringView }: Setting) {
    const attributes = request.getAttributeNames().map((name) => [name, request.getAttribute(name)]);
    this.requestScope = Object.assign(Object.create(null), Object.fromEntries(attributes), model);
    this.request = request;
    this.response = response;
    this.session = session;
    this.fmt = new Formats(locale, isSpringView);
    this.webInf = webInf;
  }
}

/** An object whose members are looked up when they are read. */
function scopeOf(read: (name: string) => unknown, write?: (name: string, value: unknown) => void): Scope {
  return new Proxy(Object.create(null), {
    get: (_, name) => (typeof name === 'string' ? readable(read(name)) : undefined),
    set(_, name, value) {
      write?.(String(name), value);
      return write !== undefined;
    },
  });
}

function attributesOf(
  holder: Pick<HttpSession, 'getAttribute' | 'setAttribute' | 'removeAttribute'> | undefined,
): Scope {
  return scopeOf(
    (name) => holder?.getAttribute(name),
    (name, value) => {
      if (isNull(value)) holder?.removeAttribute(name);
      else values.present(holder).setAttribute(name, value instanceof Markup ? String(value) : value);
    },
  );
}

function queryOf(parameters: Pairs): string {
  return String(new URLSearchParams(parameters.map(([name, value]) => [text(name), text(value)])));
}

/** What belongs to one page, and to those that it includes statically. */
interface Frame {
  readonly variables?: Scope;
  /** The parameters that includes have added. */
  readonly parameters?: Pairs;
  readonly tiles?: Scope;
  readonly depth?: number;
  /** Of a tag file. */
  readonly body?: () => string;
}

/** The implicit objects of the expression language. */
function implicitObjects({ request, response, session, requestScope }: Rendering, pageScope: Scope, added: Pairs) {
  const url = new URL(request.url);
  const valuesOf = (name: string) => [
    ...added.filter(([key]) => key === name).map(([, value]) => text(value)),
    ...(request.getParameterValues(name) ?? []),
  ];
  return {
    pageScope,
    requestScope,
    sessionScope: attributesOf(session),
    applicationScope: attributesOf(request.servletContext),
    param: scopeOf((name) => valuesOf(name)[0]),
    paramValues: scopeOf((name) => (valuesOf(name).length > 0 ? valuesOf(name) : undefined)),
    header: scopeOf((name) => request.getHeader(name)),
    initParam: scopeOf((name) => request.servletContext.getInitParameter(name)),
    cookie: scopeOf((name) => (isNull(request.getCookie(name)) ? undefined : { name, value: request.getCookie(name) })),
    request,
    response,
    contextPath: request.contextPath,
    ownUrl: url.pathname.replace(/^\/+/, '/') + url.search,
    scheme: url.protocol.slice(0, -1),
    serverName: url.hostname,
    serverPort: Number(url.port) || (url.protocol === 'https:' ? 443 : 80),
  };
}

/** What the tags do. */
function actions(rendering: Rendering, frame: Frame) {
  const { request, response, fmt } = rendering;
  const enter = (inner: Frame) => {
    const { parameters = [], tiles = {}, depth = 0 } = frame;
    if (depth >= MAX_DEPTH) throw new RangeError(`Pages include each other more than ${MAX_DEPTH} deep`);
    return pageData(rendering, { parameters, tiles, depth: depth + 1, ...inner });
  };
  const end = (ending: Rendering['ending']): never => {
    rendering.ending ??= ending;
    throw new Error('The page has ended');
  };
  /** The text comes from a bundle and may hold HTML, so only the arguments and the fallback are escaped. */
  const message = (code: unknown, args: readonly unknown[] = [], fallback: unknown = `???${text(code)}???`) => {
    const escaped = args.map((value) => (typeof value === 'number' || value instanceof Date ? value : html(value)));
    return new Markup(request.getBean(MessageSource).getMessage(text(code), escaped, fmt.locale) ?? html(fallback));
  };
  return {
    markup: (content: string) => new Markup(content),
    message,
    templateMessage: (code: unknown, args: readonly unknown[] = []) =>
      message(code, args, `??${text(code)}_${text(fmt.locale)}??`),
    messageArguments(value: unknown, separator: string): unknown[] {
      return typeof value === 'string' ? value.split(separator) : isNull(value) ? [] : [value].flat();
    },
    /** `<c:url>`. The result has nothing in it that could end an attribute or a script. */
    url(target: unknown, parameters: Pairs = []): string {
      const [path, ...rest] = text(target).split('?');
      const query = [queryOf(parameters), rest.join('?')].filter(Boolean).join('&');
      const url = `${path?.startsWith('/') ? request.contextPath : ''}${path}${query && `?${query}`}`;
      return url.replace(
        /["'<>\\`\n\r]/g,
        (unsafe) => `%${unsafe.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
      );
    },
    redirect: (location: unknown) => end(() => void response.sendRedirect(text(location))),
    sendError: (status: number) => end(() => void response.sendError(status)),
    forward: (page: string) =>
      end(() => new Response(page, { headers: { 'content-type': 'text/html; charset=utf-8' } })),
    notPorted: () => end(() => new Response('Not ported yet', { status: 501 })),
    /** The template for a path that is only known now. */
    template: (from: string, path: unknown) => `/${templateName(resolvePath(from, text(path)), rendering.webInf)}`,
    /** The data for `<jsp:include>`, for a tag file, and for the layout of a Tiles definition. */
    included: (parameters: Pairs = []) => enter({ parameters: [...parameters, ...(frame.parameters ?? [])] }),
    tag: (variables: Scope, body = () => '') => enter({ variables, body }),
    layout: (tiles: Scope) => enter({ tiles: { ...frame.tiles, ...tiles } }),
    doBody: () => frame.body?.() ?? '',
    tile: (template: string) => new Tile(template),
    tiles: frame.tiles ?? {},
    insert: (value: unknown, include: Include) =>
      value instanceof Tile ? include(value.template, enter({})) : html(value),
    form(field: FieldHelper): Form {
      const pathsOf = (name: string) => {
        const held = Object.keys(Object(rendering.requestScope[name]));
        const fields = new Set([...request.getParameterMap().keys(), ...held]);
        return [name, ...[...fields].map((each) => `${name}.${each}`)];
      };
      return new Form(field, rendering.form, pathsOf);
    },
  };
}

/** The data that a translated template starts from. */
export function pageData(rendering: Rendering, frame: Frame = {}): { imported: object } {
  const pageScope: Scope = Object.assign(Object.create(null), frame.variables);
  const objects = implicitObjects(rendering, pageScope, frame.parameters ?? []);
  const { requestScope, sessionScope, applicationScope } = objects;
  return {
    imported: {
      el: { ...values, ...objects, ...actions(rendering, frame) },
      /** A JSP's variables: the first of the page's, the request's, the session's and the application's. */
      page: scopeOf(
        (name) => pageScope[name] ?? requestScope[name] ?? sessionScope[name] ?? applicationScope[name],
        (name, value) => Reflect.set(pageScope, name, value),
      ),
      /** A Thymeleaf template's variables. */
      model: scopeOf((name) => requestScope[name]),
      /** The variables of scriptlets. */
      java: {},
      fmt: rendering.fmt,
      fn,
      th,
    },
  };
}
