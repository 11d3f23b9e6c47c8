import type { ApplicationContext } from '../context/application-context.js';
import type { Environment } from '../context/environment.js';
import type { Logger } from '../context/logger.js';
import type { Token } from '../context/token.js';
import type { Limits } from '../http/limits.js';
import { baseName } from '../http/response-entity.js';
import type { MessageSource } from '../messages/message-source.js';
import type { Platform } from '../resource/platform.js';
import { isHiddenPath, type Resources } from '../resource/resources.js';
import { type SessionClassCodec, SessionCodec } from '../session/session-codec.js';
import type { Class } from '../support/classes.js';
import type { WarnOnce } from '../support/development.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';
import { contentTypeOf } from './content-type.js';
import { ErrorPageTable } from './error-page-table.js';
import type { ServletFilter } from './filter.js';
import { ConfigurationLock, FilterRegistration, ServletRegistration } from './registrations.js';
import type { Servlet, ServletContextListener } from './servlet.js';
import { SessionCookieConfig } from './session-cookie-config.js';

/** What `createApp` settles for one run of the application. */
export interface ApplicationSettings {
  readonly contextPath: string;
  readonly environment: Environment;
  readonly logger: Logger;
  readonly limits: Limits;
  readonly overrides: ReadonlyMap<Token, unknown>;
  readonly platform: Platform;
  readonly resources: Resources;
  readonly defaultMessages: MessageSource;
  readonly showsErrorDetails: boolean;
  /** Undefined outside development. */
  readonly warnOnce: WarnOnce | undefined;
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

/** The application as a whole: what a deployment descriptor would declare, and the application scope. */
export class ServletContext {
  /** The prefix of all the application's paths: empty, or like `/shop`. */
  readonly contextPath: string;
  /** The settings, for an initializer that configures by them. */
  readonly environment: Environment;
  readonly logger: Logger;
  /** @internal */
  readonly settings: ApplicationSettings;
  /** @internal */
  readonly lock = new ConfigurationLock();
  /** @internal */
  readonly servlets = new Map<string, ServletRegistration>();
  /** @internal */
  readonly filters = new Map<string, FilterRegistration>();
  /** @internal */
  readonly listeners: ServletContextListener[] = [];
  /** @internal */
  readonly errorPages = new ErrorPageTable();
  /** @internal */
  readonly attributes = new Map<string, unknown>();
  /** @internal */
  readonly sessions = { codec: new SessionCodec(), timeout: 30 * 60, cookie: new SessionCookieConfig(this.lock) };
  /** @internal */
  root: { readonly context: ApplicationContext; readonly origin: string } | undefined;
  readonly #initParameters: Record<string, string> = Object.create(null);

  /** @internal */
  constructor(settings: ApplicationSettings) {
    this.settings = settings;
    this.contextPath = settings.contextPath;
    this.environment = settings.environment.over(this.#initParameters);
    this.logger = settings.logger;
  }

  /** Adds a DispatcherServlet, or anything with `fetch`, such as another Hono app. */
  addServlet(name: string, servlet: Servlet): ServletRegistration {
    this.lock.check('addServlet');
    checkUnused('servlet', name, this.servlets);
    if (!hasMethod(servlet, 'service', 'fetch')) {
      throw invalidConfiguration(`The servlet "${name}" has no fetch method. Pass a DispatcherServlet or a Hono app.`);
    }
    const registration = new ServletRegistration(name, servlet, this.lock);
    this.servlets.set(name, registration);
    return registration;
  }

  /** Adds a Hono middleware, or an object with `doFilter`. Map it through the registration. */
  addFilter(name: string, filter: ServletFilter): FilterRegistration {
    this.lock.check('addFilter');
    checkUnused('filter', name, this.filters);
    if (typeof filter === 'function' ? filter.prototype?.doFilter : !hasMethod(filter, 'doFilter')) {
      throw invalidConfiguration(`"${name}" is not a filter. Pass a Hono middleware, or an instance with doFilter.`);
    }
    const registration = new FilterRegistration(name, filter, this.lock);
    this.filters.set(name, registration);
    return registration;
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

  /** Has the application's own `path` render a status, or an error of a class that no resolver rendered. */
  addErrorPage(cause: number | Class<Error>, path: string): this {
    this.lock.check('addErrorPage');
    this.errorPages.add(cause, path);
    return this;
  }

  /** Minutes without a request after which a session expires. 30 by default. */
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
    return this.sessions.cookie;
  }

  /** Lets sessions hold instances of a class. Stored sessions refer to it by `name`, so never change that. */
  addSessionClass<T, Data>(name: string, type: Class<T>, codec?: SessionClassCodec<T, Data>): this {
    this.lock.check('addSessionClass');
    this.sessions.codec.register(name, type, codec);
    return this;
  }

  /** Sets a value that `Environment` gives when nothing else defines the name. */
  setInitParameter(name: string, value: string): this {
    this.lock.check('setInitParameter');
    this.#initParameters[name] = value;
    return this;
  }

  getInitParameter(name: string): string | undefined {
    return this.#initParameters[name];
  }

  getServletRegistration(name: string): ServletRegistration | undefined {
    return this.servlets.get(name);
  }

  getAttribute<T = unknown>(name: string): T | undefined {
    return this.attributes.get(name) as T | undefined;
  }

  setAttribute(name: string, value: unknown): void {
    this.attributes.set(name, value);
  }

  removeAttribute(name: string): void {
    this.attributes.delete(name);
  }

  getAttributeNames(): string[] {
    return [...this.attributes.keys()];
  }

  /** A file under the root, else under `public/`, read whole from disk or from the embedded resources. */
  getResource(path: string): File | undefined {
    const relative = path.replace(/^\//, '');
    const { resources } = this.settings;
    const found = resources.find('', relative) ?? resources.find('public', relative);
    if (!found || isHiddenPath(found.path)) return undefined;
    return new File([found.bytes()], baseName(path), { type: contentTypeOf(path), lastModified: found.lastModified });
  }

  /** @internal */
  setRootContext(context: ApplicationContext, origin: string): void {
    this.lock.check('Setting the root context');
    if (this.root && this.root.context !== context) {
      throw new StartupError(
        'MVC_TWO_ROOT_CONTEXTS',
        `${this.root.origin} and ${origin} each make a root context. List all root configuration in one getRootConfig(), and return null from the other.`,
      );
    }
    this.root = { context, origin };
  }
}
