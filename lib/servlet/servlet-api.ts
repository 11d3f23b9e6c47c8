// A request leads to its ServletContext, which takes filters and servlets, which take a request. These types need each
// other, so they share a file, and all that can stand apart from them does.

import type { Context, ExecutionContext, MiddlewareHandler } from 'hono';
import type { ApplicationContext } from '../context/application-context.js';
import type { BeanFactory } from '../context/bean-factory.js';
import { type Token, token } from '../context/token.js';
import { readParts } from '../exchange/body-reading.js';
import type { Destination, DestinationServlet } from '../exchange/destination.js';
import type { Exchange } from '../exchange/exchange.js';
import { type Descent, ExchangeRequest, shareWithHono } from '../exchange/exchange-request.js';
import { type RequestChanges, toReplacements } from '../exchange/replacements.js';
import { sessionCookiesOf } from '../exchange/request-session.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { MultipartResolver, Part } from '../http/body/multipart.js';
import type { MessageArguments, MessageSource } from '../messages/message-source.js';
import type { HttpSession } from '../session/http-session.js';
import type { SessionAccess } from '../session/session-access.js';
import type { SessionClassCodec } from '../session/session-codec.js';
import type { SessionStore } from '../session/session-store.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { ApplicationScope } from './application-scope.js';
import type { FilterRegistration, ServletRegistration } from './registrations.js';
import type { GuardedRoute, GuardRoute, RouteAccess } from './route-access.js';
import type { SessionCookieConfig } from './session-cookie-config.js';

/** The strategies that a request finds through the servlet it is going to, in the filters already. */
export interface ServletServices {
  readonly beans: BeanFactory;
  readonly multipartResolver: MultipartResolver;
  readonly localeResolver: LocaleResolver;
  /** Whether the resolver is the application's own, rather than the default, which answers at once. */
  readonly declaresLocales: boolean;
  readonly messageSource: MessageSource;
  /** Undefined if the context declares none, and the application's shared store serves. */
  readonly sessionStore: SessionStore | undefined;
}

export type ServletDestination = Destination<DestinationServlet & { readonly services: ServletServices }>;

/** What a request can ask of the container that it is passing through. */
export interface RequestContainer {
  readonly exchange: Exchange;
  readonly servletContext: ServletContext;
  /** The filters that have run, or are running. */
  readonly filters: readonly ServletFilter[];
  /** The request that a filter or a servlet was given last. */
  readonly latestRequest: WebRequest;
  forward(from: WebRequest, response: WebResponse, location: string): Awaitable<void>;
}

/** A request, in the servlet vocabulary. A forward or an error page gets its own, with the same attributes and session. */
export class WebRequest extends ExchangeRequest {
  /** @internal */
  readonly container: RequestContainer;
  readonly #destination: ServletDestination;
  #locale: Intl.Locale | undefined;
  #cookies: readonly string[] | undefined;

  constructor(container: RequestContainer, destination: ServletDestination, descent?: Descent<WebRequest>) {
    super(container.exchange, destination, descent);
    this.container = container;
    this.#destination = destination;
  }

  get servletContext(): ServletContext {
    return this.container.servletContext;
  }

  /** Hono's context for this request. */
  get hono(): Context {
    const bridge = shareWithHono(this);
    if (this.exchange.replacedHeaders) bridge.refresh();
    return bridge.c;
  }

  /**
   * This request with some headers or parameters replaced, for a filter to hand on.
   * @example
   * return chain.doFilter(request.with({ headers: { 'x-tenant': tenant }, parameters: { debug: undefined } }))
   */
  with(changes: RequestChanges): WebRequest {
    const replacements = toReplacements(changes, this.descent?.replacements);
    return new WebRequest(this.container, this.#destination, { ...this.descent, replacements });
  }

  /** Reads a multipart body now, rather than after the interceptors. Gives no parts for any other body. */
  async readParts(): Promise<readonly Part[]> {
    return readParts(this.exchange, this.services.multipartResolver);
  }

  /** The session. If there is none, one is started, unless `create` is false. */
  getSession(create?: true): Promise<HttpSession>;
  getSession(create: boolean): Promise<HttpSession | undefined>;
  async getSession(create = true): Promise<HttpSession | undefined> {
    return create ? this.sessionAccess.findOrCreate() : this.findSession();
  }

  /** A bean of the servlet's context, request-scoped ones included. */
  getBean<T>(token: Token<T>): T {
    return this.services.beans.getBean(token, this.exchange.beanScopeFor(this));
  }

  /** The locale, by the `LocaleResolver`. A promise only if that has to load the session. */
  getLocale(): Awaitable<Intl.Locale> {
    if (this.#locale) return this.#locale;
    return andThen(this.services.localeResolver.resolveLocale(this), (locale) => {
      this.#locale = locale;
      return locale;
    });
  }

  /** The message for a code in the request's locale, or else the code. */
  async getMessage(code: string, args?: MessageArguments): Promise<string> {
    return this.services.messageSource.getMessage(code, args, await this.getLocale()) ?? code;
  }

  /** @internal Whether the value is this request, or was made from it by `with`. A proxy of it is neither. */
  isSameDispatch(value: unknown): value is WebRequest {
    return (
      typeof value === 'object' && value !== null && #destination in value && value.#destination === this.#destination
    );
  }

  /** @internal Has the resolver asked again, after the choice has changed. */
  forgetLocale(): void {
    this.#locale = undefined;
  }

  /** @internal */
  get services(): ServletServices {
    return this.#destination.servlet.services;
  }

  /** @internal */
  get sessionAccess(): SessionAccess {
    return this.exchange.session ?? this.exchange.openSession(this.services.sessionStore, this.#sessionCookies());
  }

  /**
   * The session if there is one, and a promise only if the store gives one. While an error is being shown, a store that
   * fails counts as having none.
   */
  findSession(): Awaitable<HttpSession | undefined> {
    const { exchange } = this;
    const cookies = exchange.session ? undefined : this.#sessionCookies();
    if (cookies?.length === 0) return undefined;
    const access = exchange.session ?? exchange.openSession(this.services.sessionStore, cookies ?? []);
    return exchange.isHandlingError ? access.findLeniently() : access.find();
  }

  /** Read once, unless other code has Hono's context and may change the headers there. */
  #sessionCookies(): readonly string[] {
    if (!this.#cookies || this.exchange.bridge) this.#cookies = sessionCookiesOf(this);
    return this.#cookies;
  }
}

/** Decides a request's locale. Declare a bean to replace the `AcceptHeaderLocaleResolver`. */
export interface LocaleResolver {
  resolveLocale(request: WebRequest): Awaitable<Intl.Locale>;
  /** Remembers a choice, or with undefined forgets it. `LocaleChangeInterceptor` needs this. */
  setLocale?(request: WebRequest, response: WebResponse, locale: Intl.Locale | undefined): Awaitable<void>;
}

export const LocaleResolver = token<LocaleResolver>('LocaleResolver');

/** What a servlet, a filter or a guard learns when it starts. */
export interface InitConfig {
  readonly name: string;
  readonly servletContext: ServletContext;
  getInitParameter(name: string): string | undefined;
}

/** The hooks that every servlet, filter object and guard may have. */
export interface Lifecycle {
  init?(config: InitConfig): Awaitable<void>;
  destroy?(): Awaitable<void>;
}

/** The filters that follow, and then the servlet. */
export interface FilterChain {
  /**
   * Once it has settled, the response is ready, as an error page if need be. The arguments may be left out; to hand on
   * other headers or parameters, give `request.with(…)`.
   */
  doFilter(request?: WebRequest, response?: WebResponse): Awaitable<void>;
}

/**
 * Code that runs around whole requests. To answer by itself, it writes to the response or returns a `Response`.
 * @example
 * class VersionFilter implements Filter {
 *   doFilter(_request: WebRequest, response: WebResponse, chain: FilterChain) {
 *     response.setHeader('x-version', '7');
 *     return chain.doFilter();
 *   }
 * }
 */
export interface Filter extends Lifecycle {
  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Awaitable<Response | void>;
}

/** A filter object, or any Hono middleware. */
export type ServletFilter = Filter | MiddlewareHandler;

/** What the CORS rule of a request's path says of it. */
export interface CorsVerdict {
  /** Whether it is a preflight that the dispatcher will answer itself, so that no handler runs. */
  readonly isPreflight: boolean;
  /** Whether the rule names the request's origin, other than by `*`, and allows credentials. */
  readonly trustsOrigin: boolean;
}

/** Decides whether a request may reach its servlet. It is asked after all filters, and again for each forward and error page. */
export interface Guard extends Lifecycle {
  /** True admits the request. To refuse it, throw, return a `Response`, or write to the response and return false. */
  check(request: WebRequest, response: WebResponse, cors: CorsVerdict): Awaitable<boolean | Response>;
  /** Tells `webmvc routes` and OpenAPI what it asks of a route. */
  describe?(route: GuardedRoute): RouteAccess;
  /** The routes that it answers itself, for `webmvc routes` and `webmvc check`. */
  readonly routes?: readonly GuardRoute[];
}

/** A servlet that writes to the response, as the DispatcherServlet does. */
export interface HttpServlet extends Lifecycle {
  service(request: WebRequest, response: WebResponse): Awaitable<void>;
  /** The context that holds its beans. The container starts it before `init`, as a child of the root context. */
  getWebApplicationContext?(): ApplicationContext;
  /** Called before the guards. It also sets the CORS headers that the request is granted, so that a refusal has them. */
  previewCors?(request: WebRequest, response: WebResponse): CorsVerdict | undefined;
}

/** Anything with `fetch`, such as a Hono app. Like a dispatcher, it sees paths relative to its mapping. */
export interface FetchServlet extends Lifecycle {
  fetch(request: Request, env?: never, executionContext?: ExecutionContext): Awaitable<Response>;
}

export type Servlet = HttpServlet | FetchServlet;

/** Told when the application starts, before its servlets, and when it closes, after them. */
export interface ServletContextListener {
  contextInitialized?(servletContext: ServletContext): Awaitable<void>;
  contextDestroyed?(servletContext: ServletContext): Awaitable<void>;
}

/** The application as a whole: what a deployment descriptor would declare, and the application scope. */
export abstract class ServletContext extends ApplicationScope {
  /** Adds a DispatcherServlet, or anything with `fetch`, such as another Hono app. */
  abstract addServlet(name: string, servlet: Servlet): ServletRegistration;

  /** Adds a Hono middleware, or an object with `doFilter`. Map it through the registration. */
  abstract addFilter(name: string, filter: ServletFilter): FilterRegistration;

  /** Adds a guard for every servlet. Guards are asked in the order added. */
  abstract addGuard(name: string, guard: Guard): this;

  abstract addListener(listener: ServletContextListener): this;

  /** Has the application's own `path` render a status, or an error of a class that no resolver rendered. */
  abstract addErrorPage(cause: number | Class<Error>, path: string): this;

  /**
   * Adds classes to the root context, whichever initializer makes that: the way for a library to bring its beans. Their
   * `@Bean` methods are defaults, and are left out where the application declares the same token.
   */
  abstract addRootConfig(...classes: Class[]): this;

  /** Minutes without a request after which a session expires. 30 by default. */
  abstract setSessionTimeout(minutes: number): this;

  abstract getSessionCookieConfig(): SessionCookieConfig;

  /** Lets sessions hold instances of a class. Stored sessions refer to it by `name`, so never change that. */
  abstract addSessionClass<T, Data>(name: string, type: Class<T>, codec?: SessionClassCodec<T, Data>): this;

  abstract getServletRegistration(name: string): ServletRegistration | undefined;

  abstract getFilterRegistration(name: string): FilterRegistration | undefined;

  /** @internal */
  abstract setRootContext(context: ApplicationContext, origin: string): void;
}
