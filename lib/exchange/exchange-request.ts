import { prefersHtml } from '../http/accept.js';
import type { Parameters } from '../http/body/form.js';
import { parseQuery } from '../http/body/form.js';
import type { Part } from '../http/body/multipart.js';
import { encodingOf } from '../http/charset.js';
import { cookieValues } from '../http/cookies.js';
import type { PathVariables } from '../http/path/path-pattern.js';
import { unescapeSegment } from '../http/path/request-path.js';
import { expandUrl, isRootRelative } from '../http/path/urls.js';
import type { Destination } from './destination.js';
import type { Exchange } from './exchange.js';
import type { HonoBridge } from './hono-bridge.js';
import { type Replacements, replaceParameters } from './replacements.js';

/** What an error page is told about the request that failed. */
export interface ErrorAttributes {
  readonly status: number;
  /** With the context path. */
  readonly path: string;
  readonly error: Error;
}

/** How a request came to be, if the client did not send it as it is. */
export interface Descent<Request> {
  /** The request that forwarded to this one, or that failed. */
  readonly previous?: Request | undefined;
  readonly errorAttributes?: ErrorAttributes | undefined;
  readonly replacements?: Replacements | undefined;
}

/** The variable of Hono's context in which `MockMvc` hands over its principal. No text is equal to a symbol. */
export const MOCK_PRINCIPAL = /* @__PURE__ */ Symbol.for('hono-webmvc.principal');

const NO_PARAMETERS: Parameters = new Map();

function mergeParameters(first: Parameters, second: Parameters | undefined): Parameters {
  if (!second?.size || first.size === 0) return second?.size ? second : first;
  const merged = new Map(first);
  for (const [name, values] of second) merged.set(name, [...(first.get(name) ?? []), ...values]);
  return merged;
}

/** The half of `WebRequest` that reads the message: its paths, headers, parameters and attributes. */
export abstract class ExchangeRequest {
  /** Set for an error page. */
  readonly errorAttributes: ErrorAttributes | undefined;
  /** @internal */
  readonly exchange: Exchange;
  /** @internal */
  readonly destination: Destination;
  /** @internal */
  readonly descent: Descent<this> | undefined;
  #parameters: Parameters | undefined;
  /** The body's fields as they were when `#parameters` was made. */
  #fields: Parameters | undefined;

  protected constructor(exchange: Exchange, destination: Destination, descent: Descent<ExchangeRequest> | undefined) {
    this.exchange = exchange;
    this.destination = destination;
    this.descent = descent as Descent<this> | undefined;
    this.errorAttributes = descent?.errorAttributes;
  }

  /** The handler that the dispatcher chose. Its `toString()` gives a name for logs. */
  get handler(): unknown {
    return this.destination.handler;
  }

  set handler(handler: unknown) {
    this.destination.handler = handler;
  }

  /** The pattern that led to the handler, within the servlet's mapping. */
  get bestMatchingPattern(): string | undefined {
    return this.destination.pattern;
  }

  set bestMatchingPattern(pattern: string | undefined) {
    this.destination.pattern = pattern;
  }

  /** The values of that pattern's variables, as text. */
  get pathVariables(): PathVariables {
    return this.destination.pathVariables;
  }

  set pathVariables(variables: PathVariables) {
    this.destination.pathVariables = variables;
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

  /** The path within the context path, as mappings see it: decoded, except for a `%2F` or `%25` in a segment. */
  get canonicalPath(): string {
    return this.destination.path;
  }

  get queryString(): string | undefined {
    return this.destination.query ?? this.descent?.previous?.queryString;
  }

  get contextPath(): string {
    return this.exchange.contextPath;
  }

  /** The decoded part of the path that selected the servlet. */
  get servletPath(): string {
    return unescapeSegment(this.destination.prefix ?? this.destination.path);
  }

  /** Under a `/prefix/*` mapping, the decoded rest of the path. */
  get pathInfo(): string | undefined {
    const { path, prefix } = this.destination;
    return prefix === undefined ? undefined : unescapeSegment(path.slice(prefix.length)) || undefined;
  }

  /** The matched pattern with the context path and the servlet's prefix, as access logs and traces want it. */
  get route(): string | undefined {
    const { pattern, prefix = '' } = this.destination;
    return pattern && this.exchange.host.settings.contextPath + prefix + pattern;
  }

  get dispatcherType(): 'REQUEST' | 'FORWARD' | 'ERROR' {
    if (!this.descent?.previous) return 'REQUEST';
    return this.errorAttributes ? 'ERROR' : 'FORWARD';
  }

  /** The client's IP address. Behind a proxy it is the proxy's, unless there is a `ForwardedHeaderFilter`. */
  get remoteAddress(): string | undefined {
    return this.exchange.remoteAddress;
  }

  /** Whether the Accept header puts HTML before JSON, as that of a browser's navigation does. */
  get prefersHtml(): boolean {
    return prefersHtml(this.getHeader('accept'));
  }

  /** The `principal` that a test has given to `MockMvc`. Nothing that a client sends can set it. */
  get mockPrincipal(): object | undefined {
    return this.exchange.inbound.followsMiddleware ? this.exchange.inbound.c.get(MOCK_PRINCIPAL) : undefined;
  }

  /** Aborted when the client leaves, or when a stream that the handler returned is no longer read. */
  get signal(): AbortSignal {
    return this.exchange.signal;
  }

  /** A header's value. Those of a header that was sent several times are joined by commas. */
  getHeader(name: string): string | undefined {
    return headerIn(this, name.toLowerCase());
  }

  getCookie(name: string): string | undefined {
    return cookieValues(this.getHeader('cookie'), name)[0];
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

  getAttribute<T = unknown>(name: string): T | undefined {
    return this.exchange.attributes?.get(name) as T | undefined;
  }

  setAttribute(name: string, value: unknown): void {
    this.exchange.setAttribute(name, value);
  }

  removeAttribute(name: string): void {
    this.exchange.removeAttribute(name);
  }

  getAttributeNames(): string[] {
    return [...(this.exchange.attributes?.keys() ?? [])];
  }

  /** This request's one instance of a class, made on first use. It is for what a library keeps out of the attributes. */
  getState<T extends object>(type: new () => T): T {
    return this.exchange.state(type);
  }

  /**
   * A URL of this application, as `url()` makes it in a view. Values fill the placeholders, and the rest are the query.
   * @example
   * request.urlFor('/owners/{id}', { id: 7, tab: 'pets' }) // /shop/owners/7?tab=pets
   */
  urlFor(template: string, values?: Readonly<Record<string, unknown>>): string {
    const url = expandUrl(template, values);
    return isRootRelative(url) ? this.contextPath + url : url;
  }

  /** Has the response sent with `Cache-Control: no-store`, unless the application sets that header itself. */
  preventCaching(): void {
    this.exchange.limitCaching('no-store');
  }

  /** Lets a task go on after the response, on Workers too. Its failure is logged, and closing the app waits for it. */
  waitUntil(task: Promise<unknown>): void {
    this.exchange.waitUntil(task);
  }

  /** @internal The parts, if they have been read. */
  get parts(): readonly Part[] {
    return (this.exchange.mayHaveBody && this.exchange.body.parts) || [];
  }

  /** @internal While an error is being rendered, parameters that cannot be read count as absent. */
  get parameters(): Parameters {
    try {
      const fields = this.exchange.mayHaveBody ? this.exchange.body.fields() : undefined;
      if (!this.#parameters || fields !== this.#fields) this.#parameters = parametersOf(this, fields);
      this.#fields = fields;
      return this.#parameters;
    } catch (error) {
      if (this.exchange.isHandlingError) return NO_PARAMETERS;
      throw error;
    }
  }
}

/** `getHeader`, for a name that is in lower case already. */
export function headerIn(request: ExchangeRequest, name: string): string | undefined {
  const replaced = request.descent?.replacements?.headers;
  return replaced?.has(name) ? replaced.get(name) : request.exchange.header(name);
}

/** The parameters of the query, and then these fields. Those of a forward's own query come first. */
export function parametersOf(request: ExchangeRequest, fields?: Parameters): Parameters {
  const { destination, descent, exchange } = request;
  const own = destination.query ? parseQuery(destination.query, exchange.limits) : NO_PARAMETERS;
  const all = mergeParameters(own, descent?.previous ? parametersOf(descent.previous, fields) : fields);
  return replaceParameters(all, descent?.replacements?.parameters);
}

/** The request before any forward or error page. */
export function originalOf<Request extends ExchangeRequest>(request: Request): Request {
  const previous = request.descent?.previous;
  return previous ? originalOf(previous) : request;
}

export const WEB_REQUEST_KEY = 'hono-webmvc.request';

/** Hands Hono's context to code that may set headers on it, read the body through it, or ask it for the request. */
export function shareWithHono(request: ExchangeRequest): HonoBridge {
  const bridge = request.exchange.shareContext();
  bridge.c.set(WEB_REQUEST_KEY, originalOf(request));
  return bridge;
}
