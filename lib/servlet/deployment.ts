import type { Context } from 'hono';
import { AnnotationConfigWebApplicationContext, type ApplicationContext } from '../context/application-context.js';
import type { ContextHost } from '../context/bean-registry.js';
import { Environment } from '../context/environment.js';
import { Logger } from '../context/logger.js';
import type { Token } from '../context/token.js';
import { MultipartResolver } from '../http/multipart.js';
import { StandardMultipartResolver } from '../http/standard-multipart-resolver.js';
import { MessageSource } from '../messages/message-source.js';
import { MemorySessionStore } from '../session/memory-session-store.js';
import { SessionStore } from '../session/session-store.js';
import { ignore } from '../support/awaitable.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { ContextLoaderListener } from './context-loader-listener.js';
import { adaptFetchServlet } from './fetch-servlet.js';
import { AcceptHeaderLocaleResolver, LocaleResolver } from './locale-resolver.js';
import type { FilterRegistration, ServletRegistration } from './registrations.js';
import type { InitConfig, Lifecycle } from './servlet.js';
import { ServletContext } from './servlet-context.js';
import { ServletHolder, type ServletServices } from './servlet-holder.js';
import { ServletMappings, type ServletMatch } from './servlet-mappings.js';
import { unmappedServlet } from './unmapped-servlet.js';
import { WebRequest } from './web-request.js';

function checkFilter(
  { name, patterns, servletNames }: FilterRegistration,
  servlets: ReadonlyMap<string, unknown>,
): void {
  const unknown = servletNames.find((servlet) => servlet !== '*' && !servlets.has(servlet));
  if (unknown !== undefined) {
    throw invalidConfiguration(
      `The filter "${name}" is mapped to "${unknown}". Name a servlet: ${[...servlets.keys()].join(', ')}.`,
    );
  }
  if (patterns.length + servletNames.length === 0) {
    throw invalidConfiguration(
      `The filter "${name}" would never run. Call addMappingForUrlPatterns('/*') on its registration.`,
    );
  }
}

/** Starts what a ServletContext declares, in order, and closes it in reverse. */
export class Deployment {
  readonly servletContext: ServletContext;
  holders: readonly ServletHolder[] = [];
  mappings!: ServletMappings;
  unmapped!: ServletMatch;
  rootServices!: ServletServices;
  readonly #closers: { label: string; close(): unknown }[] = [];
  readonly #defaultMessages: MessageSource;
  readonly #loadedMessages = new Set<MessageSource>();
  #sessionStore: SessionStore | undefined;

  constructor(servletContext: ServletContext) {
    this.servletContext = servletContext;
    this.#defaultMessages = servletContext.settings.defaultMessages;
  }

  async start(): Promise<void> {
    const { servletContext } = this;
    const loaders = servletContext.listeners.filter((listener) => listener instanceof ContextLoaderListener);
    for (const loader of loaders) loader.contextInitialized(servletContext);
    await this.#startRoot();
    // A listener may add servlets, filters and other listeners.
    for (const listener of servletContext.listeners) {
      if (listener instanceof ContextLoaderListener) continue;
      await listener.contextInitialized?.(servletContext);
      this.#closers.push({ label: 'a listener', close: () => listener.contextDestroyed?.(servletContext) });
    }
    servletContext.lock.isClosed = true;
    this.#mapServlets();
    await this.#startFilters();
    const orderOf = (holder: ServletHolder) => holder.registration?.loadOnStartup ?? 0;
    const eager = this.holders.filter((holder) => orderOf(holder) >= 0).sort((a, b) => orderOf(a) - orderOf(b));
    for (const holder of eager) await this.startServlet(holder);
  }

  startServlet(holder: ServletHolder, c?: Context): Promise<ServletServices> {
    return holder.start.run(() => this.#startServlet(holder), c);
  }

  /** Sessions are shared by all servlets: those that declare no store use the first that another has declared. */
  sharedSessionStore(): SessionStore {
    if (!this.#sessionStore && this.servletContext.settings.platform.isEdge) {
      this.servletContext.logger.warn(
        'Sessions are in the memory of one isolate, and will be lost. Declare a SessionStore bean, such as a CookieSessionStore.',
      );
    }
    this.#sessionStore ??= new MemorySessionStore();
    return this.#sessionStore;
  }

  async close(): Promise<void> {
    for (const { label, close } of this.#closers.splice(0).reverse()) {
      try {
        await close();
      } catch (error) {
        this.servletContext.logger.error(error, `Closing ${label} failed`);
      }
    }
  }

  async #startRoot(): Promise<void> {
    const root = this.servletContext.root?.context ?? new AnnotationConfigWebApplicationContext();
    // Loaded first, so that a bean can use it as it starts. A failure only counts once a servlet turns out to use it.
    await this.#loadMessages(this.#defaultMessages).catch(ignore);
    await root.refresh(this.#hostFor(this.servletContext.environment));
    this.#closers.push({ label: 'the root context', close: () => root.close() });
    this.rootServices = this.#servicesOf(root);
    if (this.rootServices.messageSource !== this.#defaultMessages)
      await this.#loadMessages(this.rootServices.messageSource);
  }

  #mapServlets(): void {
    const { servlets, filters } = this.servletContext;
    const all = [...filters.values()];
    for (const filter of all) checkFilter(filter, servlets);
    this.holders = [...servlets.values()].map((registration) => {
      const { servlet } = registration;
      return new ServletHolder(registration, 'service' in servlet ? servlet : adaptFetchServlet(servlet), all);
    });
    const holder = new ServletHolder(undefined, unmappedServlet, all);
    holder.start.value = this.rootServices;
    this.unmapped = { holder, prefix: undefined };
    this.mappings = new ServletMappings(this.holders, holder);
  }

  async #startFilters(): Promise<void> {
    const started = new Set<unknown>();
    for (const registration of this.servletContext.filters.values()) {
      const { filter } = registration;
      if (typeof filter !== 'function' && !started.has(filter)) await this.#init(filter, registration);
      started.add(filter);
    }
  }

  async #startServlet({ servlet, registration }: ServletHolder): Promise<ServletServices> {
    const context = servlet.getWebApplicationContext?.();
    const isOwn = context !== undefined && !context.isStarted;
    const environment = this.servletContext.environment.over(registration?.initParameters ?? {}, -1);
    if (isOwn) await context.refresh(this.#hostFor(environment), this.servletContext.root?.context);
    const position = this.#closers.length;
    try {
      const services = context ? this.#servicesOf(context) : this.rootServices;
      if (context) await this.#loadMessages(services.messageSource);
      await this.#init(servlet, registration as ServletRegistration);
      if (isOwn) this.#closers.splice(position, 0, { label: 'a context', close: () => context.close() });
      return services;
    } catch (error) {
      if (isOwn) await context.close();
      throw error;
    }
  }

  async #init(target: Lifecycle, registration: ServletRegistration | FilterRegistration): Promise<void> {
    const { name } = registration;
    const { servletContext } = this;
    const config: InitConfig = { name, servletContext, getInitParameter: (key) => registration.getInitParameter(key) };
    await target.init?.(config);
    this.#closers.push({ label: `"${name}"`, close: () => target.destroy?.() });
  }

  #hostFor(environment: Environment): ContextHost {
    const { servletContext } = this;
    const { logger, overrides } = servletContext.settings;
    const builtIns = new Map<Token, unknown>([
      [Environment, environment],
      [Logger, logger],
      [ServletContext, servletContext],
      [MessageSource, this.#defaultMessages],
    ]);
    return {
      environment,
      logger,
      overrides,
      builtIns,
      requestToken: WebRequest,
      holderOf: (token) => this.#holderOf(token),
    };
  }

  #holderOf(token: Token): string | undefined {
    const { servlets, environment } = this.servletContext;
    return [...servlets.values()].find(
      ({ servlet }) => 'service' in servlet && servlet.getWebApplicationContext?.().declares(token, environment),
    )?.name;
  }

  #servicesOf(beans: ApplicationContext): ServletServices {
    const sessionStore = beans.optionalBean(SessionStore);
    this.#sessionStore ??= sessionStore;
    return {
      beans,
      messageSource: beans.getBean(MessageSource),
      sessionStore,
      multipartResolver: beans.optionalBean(MultipartResolver) ?? new StandardMultipartResolver(),
      localeResolver: beans.optionalBean(LocaleResolver) ?? new AcceptHeaderLocaleResolver(),
    };
  }

  async #loadMessages(source: MessageSource): Promise<void> {
    if (!source.loadFiles || this.#loadedMessages.has(source)) return;
    await source.loadFiles(this.servletContext.settings.resources);
    this.#loadedMessages.add(source);
  }
}
