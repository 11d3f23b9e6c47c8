import type { ApplicationContext } from '../context/application-context.js';
import type { ApplicationSettings, SessionSetup } from '../exchange/host.js';
import { type SessionClassCodec, SessionCodec } from '../session/session-codec.js';
import type { Class } from '../support/classes.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';
import { ConfigurationLock } from './configuration-lock.js';
import { ErrorPageTable } from './error-page-table.js';
import { FilterOptions, FilterRegistration, ServletOptions, ServletRegistration } from './registrations.js';
import {
  type Guard,
  type Servlet,
  ServletContext,
  type ServletContextListener,
  type ServletFilter,
} from './servlet-api.js';
import { SessionCookieConfig } from './session-cookie-config.js';

export interface DeclaredServlet {
  readonly servlet: Servlet;
  readonly options: ServletOptions;
  readonly registration: ServletRegistration;
}

export interface DeclaredFilter {
  readonly filter: ServletFilter;
  readonly options: FilterOptions;
  readonly registration: FilterRegistration;
}

function checkUnused(kind: string, name: string, taken: ReadonlyMap<string, unknown>): void {
  if (!taken.has(name)) return;
  const hint = kind === 'servlet' ? ', as by overriding getServletName()' : '';
  throw new StartupError('MVC_DUPLICATE_NAME', `Two ${kind}s are named "${name}". Give one another name${hint}.`);
}

function hasMethod(value: unknown, ...names: string[]): boolean {
  return (
    typeof value === 'object' && value !== null && names.some((name) => typeof Reflect.get(value, name) === 'function')
  );
}

/** Keeps what the initializers declare, for the container to deploy. */
export class StandardServletContext extends ServletContext {
  readonly lock: ConfigurationLock;
  readonly servlets = new Map<string, DeclaredServlet>();
  readonly filters = new Map<string, DeclaredFilter>();
  readonly guards = new Map<string, Guard>();
  readonly listeners: ServletContextListener[] = [];
  readonly errorPages = new ErrorPageTable();
  readonly addedRootConfig: Class[] = [];
  readonly sessions: SessionSetup = {
    codec: new SessionCodec(),
    timeout: 30 * 60,
    cookie: { name: 'SESSION', options: { httpOnly: true, sameSite: 'Lax' } },
  };
  readonly #cookieConfig: SessionCookieConfig;
  #root: { readonly context: ApplicationContext; readonly origin: string } | undefined;

  constructor(settings: ApplicationSettings) {
    const lock = new ConfigurationLock();
    super(settings, lock);
    this.lock = lock;
    this.#cookieConfig = new SessionCookieConfig(this.sessions.cookie, lock);
  }

  /** Undefined until an initializer or the start has made one. */
  get rootContext(): ApplicationContext | undefined {
    return this.#root?.context;
  }

  addServlet(name: string, servlet: Servlet): ServletRegistration {
    this.lock.check('addServlet');
    checkUnused('servlet', name, this.servlets);
    if (!hasMethod(servlet, 'service', 'fetch')) {
      throw invalidConfiguration(`The servlet "${name}" has no fetch method. Pass a DispatcherServlet or a Hono app.`);
    }
    const options = new ServletOptions(name);
    const registration = new ServletRegistration(options, this.lock);
    this.servlets.set(name, { servlet, options, registration });
    return registration;
  }

  addFilter(name: string, filter: ServletFilter): FilterRegistration {
    this.lock.check('addFilter');
    checkUnused('filter', name, this.filters);
    if (typeof filter === 'function' ? filter.prototype?.doFilter : !hasMethod(filter, 'doFilter')) {
      throw invalidConfiguration(`"${name}" is not a filter. Pass a Hono middleware, or an instance with doFilter.`);
    }
    const options = new FilterOptions(name);
    const registration = new FilterRegistration(options, this.lock);
    this.filters.set(name, { filter, options, registration });
    return registration;
  }

  addGuard(name: string, guard: Guard): this {
    this.lock.check('addGuard');
    checkUnused('guard', name, this.guards);
    if (!hasMethod(guard, 'check'))
      throw invalidConfiguration(`"${name}" is not a guard. Pass an instance with check.`);
    this.guards.set(name, guard);
    return this;
  }

  addListener(listener: ServletContextListener): this {
    this.lock.check('addListener');
    if (!hasMethod(listener, 'contextInitialized', 'contextDestroyed')) {
      throw invalidConfiguration(
        'A listener has no hooks. Pass an instance with contextInitialized or contextDestroyed.',
      );
    }
    this.listeners.push(listener);
    return this;
  }

  addErrorPage(cause: number | Class<Error>, path: string): this {
    this.lock.check('addErrorPage');
    this.errorPages.add(cause, path);
    return this;
  }

  addRootConfig(...classes: Class[]): this {
    if (this.#root?.context.factory.isStarted) {
      throw new StartupError(
        'MVC_LATE_CONFIGURATION',
        'addRootConfig was called after the root context had started. Call it in onStartup().',
      );
    }
    this.addedRootConfig.push(...classes);
    return this;
  }

  setSessionTimeout(minutes: number): this {
    this.lock.check('setSessionTimeout');
    if (!(minutes > 0 && Number.isFinite(minutes))) {
      throw invalidConfiguration(
        `The session timeout is ${minutes}. Sessions must expire: give it a number of minutes above zero.`,
      );
    }
    this.sessions.timeout = Math.ceil(minutes * 60);
    return this;
  }

  getSessionCookieConfig(): SessionCookieConfig {
    return this.#cookieConfig;
  }

  addSessionClass<T, Data>(name: string, type: Class<T>, codec?: SessionClassCodec<T, Data>): this {
    this.lock.check('addSessionClass');
    this.sessions.codec.register(name, type, codec);
    return this;
  }

  getServletRegistration(name: string): ServletRegistration | undefined {
    return this.servlets.get(name)?.registration;
  }

  getFilterRegistration(name: string): FilterRegistration | undefined {
    return this.filters.get(name)?.registration;
  }

  setRootContext(context: ApplicationContext, origin: string): void {
    this.lock.check('Setting the root context');
    if (this.#root && this.#root.context !== context) {
      throw new StartupError(
        'MVC_TWO_ROOT_CONTEXTS',
        `${this.#root.origin} and ${origin} each make a root context. List all root configuration in one getRootConfig(), and return null from the other.`,
      );
    }
    this.#root = { context, origin };
  }
}
