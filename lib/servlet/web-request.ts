import type { Context } from 'hono';
import type { ApplicationContext } from '../context/application-context.js';
import { BeanScope } from '../context/bean-scope.js';
import type { Token } from '../context/token.js';
import { encodingOf } from '../http/charset.js';
import { type Parameters, parseQuery } from '../http/form.js';
import type { Part } from '../http/multipart.js';
import { NO_VARIABLES, type PathVariables } from '../http/path-pattern.js';
import { segmentsOf, unescapeSegment } from '../http/request-path.js';
import type { MessageArguments } from '../messages/message-source.js';
import type { HttpSession } from '../session/http-session.js';
import type { SessionAccess } from '../session/session-access.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { Exchange } from './exchange.js';
import { shareContext } from './hono-context.js';
import { sessionAccessOf } from './request-session.js';
import type { ServletContext } from './servlet-context.js';
import type { ServletServices } from './servlet-holder.js';
import type { ServletMatch } from './servlet-mappings.js';

/** What an error page is told about the request that failed. */
export interface ErrorAttributes {
  readonly status: number;
  /** With the context path. */
  readonly path: string;
  readonly error: Error;
}

/** Where one dispatch of a request goes. */
export interface Destination {
  /** Canonical, within the context path. */
  readonly path: string;
  /** The same, still percent-encoded. */
  readonly rawPath: string;
  readonly query: string | undefined;
  readonly match: ServletMatch;
}

const NO_PARAMETERS: Parameters = new Map();

function mergeParameters(first: Parameters, second: Parameters | undefined): Parameters {
  if (!second?.size || first.size === 0) return second?.size ? second : first;
  const merged = new Map(first);
  for (const [name, values] of second) merged.set(name, [...(first.get(name) ?? []), ...values]);
  return merged;
}

/** A request, in the servlet vocabulary. A forward or an error page gets its own, with the same attributes and session. */
export class WebRequest {
  /** The handler that the dispatcher chose. Its `toString()` gives a name for logs. */
  handler: unknown;
  /** The pattern that led to the handler, within the servlet's mapping. */
  bestMatchingPattern: string | undefined;
  pathVariables: PathVariables = NO_VARIABLES;
  /** Set for an error page. */
  readonly errorAttributes: ErrorAttributes | undefined;
  /** @internal */
  readonly exchange: Exchange;
  /** @internal */
  readonly destination: Destination;
  /** @internal The request that forwarded to this one, or that failed. */
  readonly previous: WebRequest | undefined;
  /** @internal */
  locale: Intl.Locale | undefined;
  /** @internal The settings of the dispatcher that has the request, which views need. */
  dispatcherSetup: unknown;
  #segments: string[] | undefined;
  #parameters: Parameters | undefined;
  /** The body's fields as they were when `#parameters` was made. */
  #fields: Parameters | undefined;

  /** @internal */
  constructor(exchange: Exchange, destination: Destination, previous?: WebRequest, errorAttributes?: ErrorAttributes) {
    this.exchange = exchange;
    this.destination = destination;
    this.previous = previous;
    this.errorAttributes = errorAttributes ?? previous?.errorAttributes;
  }

  /** Hono's context for this request. */
  get hono(): Context {
    return shareContext(this);
  }

  /** The method, as `HiddenHttpMethodFilter` may have replaced it. */
  get method(): string {
    return this.exchange.method;
  }

  /** The whole URL, as the client sees it. */
  get url(): string {
    const query = this.queryString;
    return `${this.exchange.origin}${this.requestURI}${query === undefined ? '' : `?${query}`}`;
  }

  /** The path with the context path, still percent-encoded. */
  get requestURI(): string {
    return this.contextPath + this.destination.rawPath;
  }

  get queryString(): string | undefined {
    return this.destination.query ?? this.previous?.queryString;
  }

  get contextPath(): string {
    return this.exchange.contextPath;
  }

  /** The decoded part of the path that selected the servlet. */
  get servletPath(): string {
    return unescapeSegment(this.destination.match.prefix ?? this.destination.path);
  }

  /** Under a `/prefix/*` mapping, the decoded rest of the path. */
  get pathInfo(): string | undefined {
    const { path, match } = this.destination;
    return match.prefix === undefined ? undefined : unescapeSegment(path.slice(match.prefix.length)) || undefined;
  }

  /** The matched pattern with the context path and the servlet's prefix, as access logs and traces want it. */
  get route(): string | undefined {
    const pattern = this.bestMatchingPattern;
    return pattern && this.servletContext.contextPath + (this.destination.match.prefix ?? '') + pattern;
  }

  get dispatcherType(): 'REQUEST' | 'FORWARD' | 'ERROR' {
    if (!this.previous) return 'REQUEST';
    return this.errorAttributes ? 'ERROR' : 'FORWARD';
  }

  get servletContext(): ServletContext {
    return this.exchange.container.servletContext;
  }

  /** Aborted when the client leaves. */
  get signal(): AbortSignal {
    return this.exchange.raw.signal;
  }

  getHeader(name: string): string | undefined {
    return this.exchange.inbound.header(name);
  }

  getCookie(name: string): string | undefined {
    return this.exchange.cookie(name);
  }

  /** The first value of a query or form parameter. The fields of a multipart body count once it has been read. */
  getParameter(name: string): string | undefined {
    return this.parameters.get(name)?.[0];
  }

  getParameterValues(name: string): string[] | undefined {
    return this.parameters.get(name)?.slice();
  }

  getParameterMap(): ReadonlyMap<string, readonly string[]> {
    return this.parameters;
  }

  /** The charset of the body, from Content-Type or from `setCharacterEncoding`. */
  get characterEncoding(): string | undefined {
    return this.exchange.body.charset;
  }

  setCharacterEncoding(charset: string): void {
    if (charset !== 'UTF-8' && !encodingOf(charset)) throw new RangeError(`The charset ${charset} is not supported`);
    this.exchange.body.charset = charset;
  }

  /** Reads a multipart body now, rather than after the interceptors. Gives no parts for any other body. */
  async readParts(): Promise<readonly Part[]> {
    const { exchange } = this;
    if (!exchange.mayHaveBody || !exchange.body.isMultipart) return [];
    const { createTemporaryFile: create } = this.servletContext.settings.platform;
    const createTemporaryFile = async () => {
      const file = await (create as NonNullable<typeof create>)();
      exchange.onEnd(file.remove);
      return file;
    };
    return exchange.body.readParts(this.services.multipartResolver, create && createTemporaryFile);
  }

  getAttribute<T = unknown>(name: string): T | undefined {
    return this.exchange.attributes?.get(name) as T | undefined;
  }

  setAttribute(name: string, value: unknown): void {
    this.exchange.attributes = (this.exchange.attributes ?? new Map()).set(name, value);
  }

  removeAttribute(name: string): void {
    this.exchange.attributes?.delete(name);
  }

  getAttributeNames(): string[] {
    return [...(this.exchange.attributes?.keys() ?? [])];
  }

  /** The session. If there is none, one is started, unless `create` is false. */
  getSession(create?: true): Promise<HttpSession>;
  getSession(create: boolean): Promise<HttpSession | undefined>;
  async getSession(create = true): Promise<HttpSession | undefined> {
    return create ? this.sessionAccess.findOrCreate() : this.findSession();
  }

  /** A bean of the servlet's context, request-scoped ones included. */
  getBean<T>(token: Token<T>): T {
    return this.beans.getScopedBean(token, this.beanScope);
  }

  /** The locale, by the `LocaleResolver`. A promise only if that has to load the session. */
  getLocale(): Awaitable<Intl.Locale> {
    if (this.locale) return this.locale;
    return andThen(this.services.localeResolver.resolveLocale(this), (locale) => {
      this.locale = locale;
      return locale;
    });
  }

  /** The message for a code in the request's locale, or else the code. */
  async getMessage(code: string, args?: MessageArguments): Promise<string> {
    return this.services.messageSource.getMessage(code, args, await this.getLocale()) ?? code;
  }

  /** Lets a task go on after the response, on Workers too. Its failure is logged, and closing the app waits for it. */
  waitUntil(task: Promise<unknown>): void {
    this.exchange.waitUntil(task);
  }

  /** @internal The canonical path within the servlet's mapping, which handlers and interceptors match. */
  get lookupPath(): string {
    const { path, match } = this.destination;
    return match.prefix ? path.slice(match.prefix.length) || '/' : path;
  }

  /** @internal */
  get lookupSegments(): readonly string[] {
    this.#segments ??= segmentsOf(this.lookupPath);
    return this.#segments;
  }

  /** @internal */
  get services(): ServletServices {
    return this.destination.match.holder.start.value ?? this.exchange.container.rootServices;
  }

  /** @internal */
  get beans(): ApplicationContext {
    return this.services.beans;
  }

  /** @internal */
  get beanScope(): BeanScope {
    const { exchange } = this;
    if (!exchange.beans) {
      const scope: BeanScope = new BeanScope({
        value: this,
        hasEnded: () => exchange.hasEnded,
        onFirstBean: () => exchange.onEnd(() => scope.close(this.servletContext.logger)),
      });
      exchange.beans = scope;
    }
    return exchange.beans;
  }

  /** @internal */
  get sessionAccess(): SessionAccess {
    return sessionAccessOf(this);
  }

  /** @internal The session if there is one. An error can be rendered without it when the store is what failed. */
  findSession(): Awaitable<HttpSession | undefined> {
    const { exchange } = this;
    if (!exchange.session && exchange.cookie(this.servletContext.sessions.cookie.name) === undefined) return undefined;
    return exchange.error ? this.sessionAccess.findLeniently() : this.sessionAccess.find();
  }

  /** @internal The parts, if they have been read. */
  get parts(): readonly Part[] {
    return (this.exchange.mayHaveBody && this.exchange.body.parts) || [];
  }

  /** @internal While an error is being rendered, parameters that cannot be read count as absent. */
  get parameters(): Parameters {
    try {
      const fields = this.exchange.mayHaveBody ? this.exchange.body.fields() : undefined;
      if (!this.#parameters || fields !== this.#fields)
        this.#parameters = mergeParameters(this.queryParameters, fields);
      this.#fields = fields;
      return this.#parameters;
    } catch (error) {
      if (this.exchange.error) return NO_PARAMETERS;
      throw error;
    }
  }

  /** @internal A forward's own come first. */
  get queryParameters(): Parameters {
    const { query } = this.destination;
    const own = query ? parseQuery(query, this.exchange.limits) : NO_PARAMETERS;
    return mergeParameters(own, this.previous?.queryParameters);
  }

  /** @internal The request as the client sent it. */
  get original(): WebRequest {
    return this.previous?.original ?? this;
  }
}
