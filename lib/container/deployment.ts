import type { ExecutionContext } from 'hono';
import { AnnotationConfigWebApplicationContext } from '../context/application-context.js';
import type { BeanFactory, RefreshOptions } from '../context/bean-factory.js';
import { closeInReverse } from '../context/closing.js';
import type { Environment } from '../context/environment.js';
import { BackgroundWork } from '../exchange/background-work.js';
import type { ApplicationSettings, ExchangeHost, SessionSetup } from '../exchange/host.js';
import { MultipartResolver } from '../http/body/multipart.js';
import { StandardMultipartResolver } from '../http/body/standard-multipart-resolver.js';
import { MessageSource } from '../messages/message-source.js';
import { ContextLoaderListener } from '../servlet/context-loader-listener.js';
import { AcceptHeaderLocaleResolver } from '../servlet/locale-resolver.js';
import type { FilterOptions, ServletOptions } from '../servlet/registrations.js';
import { RegistrationOptions } from '../servlet/registrations.js';
import { type Guard, type Lifecycle, LocaleResolver, type ServletServices } from '../servlet/servlet-api.js';
import type { StandardServletContext } from '../servlet/standard-servlet-context.js';
import { MemorySessionStore } from '../session/memory-session-store.js';
import { SessionStore } from '../session/session-store.js';
import { ignore } from '../support/awaitable.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { contextHostFor } from './context-host.js';
import { adaptFetchServlet } from './fetch-servlet.js';
import { ServletHolder } from './servlet-holder.js';
import { ServletMappings } from './servlet-mappings.js';
import { unmappedServlet } from './unmapped-servlet.js';

function checkFilter({ name, patterns, servletNames }: FilterOptions, servlets: ReadonlyMap<string, unknown>): void {
  const unknown = servletNames.find((servlet) => servlet !== '*' && !servlets.has(servlet));
  if (unknown !== undefined) {
    throw invalidConfiguration(
      `The filter "${name}" is mapped to "${unknown}", and there is no such servlet. Name one of these: ${[...servlets.keys()].join(', ')}.`,
    );
  }
  if (patterns.length + servletNames.length === 0) {
    throw invalidConfiguration(
      `The filter "${name}" would never run. Call addMappingForUrlPatterns('/*') on its registration.`,
    );
  }
}

/** Starts what a ServletContext declares, in order, and closes it in reverse. */
export class Deployment implements ExchangeHost {
  readonly servletContext: StandardServletContext;
  readonly settings: ApplicationSettings;
  readonly sessions: SessionSetup;
  readonly work = new BackgroundWork();
  holders: readonly ServletHolder[] = [];
  guards: readonly Guard[] = [];
  mappings!: ServletMappings;
  rootServices!: ServletServices;
  readonly #signal: AbortSignal;
  /** Each is given the time that one thing may take to close. */
  readonly #closers: ((patience?: number) => unknown)[] = [];
  readonly #refreshed = new Set<BeanFactory>();
  readonly #loadedMessages = new Set<MessageSource>();
  #sessionStore: SessionStore | undefined;

  /** @param signal ends the start between two of its steps */
  constructor(servletContext: StandardServletContext, signal: AbortSignal) {
    this.servletContext = servletContext;
    this.settings = servletContext.settings;
    this.sessions = servletContext.sessions;
    this.#signal = signal;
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
      this.#onClose('a listener', () => listener.contextDestroyed?.(servletContext));
    }
    servletContext.lock.close();
    this.#mapServlets();
    await this.#startFiltersAndGuards();
    const orderOf = (holder: ServletHolder) => holder.options?.loadOnStartup ?? 0;
    const eager = this.holders.filter((holder) => orderOf(holder) >= 0).sort((a, b) => orderOf(a) - orderOf(b));
    for (const holder of eager) await this.startServlet(holder);
  }

  startServlet(holder: ServletHolder, executionContext?: ExecutionContext): Promise<ServletServices> {
    return holder.start.run(() => this.#startServlet(holder), executionContext);
  }

  /** Sessions are shared by all servlets: those that declare no store use the first that another has declared. */
  sharedSessionStore(): SessionStore {
    if (!this.#sessionStore && this.settings.platform.isEdge) {
      this.settings.logger.warn(
        'Sessions are in the memory of one isolate, and will be lost. Declare a SessionStore bean, such as a CookieSessionStore.',
      );
    }
    this.#sessionStore ??= new MemorySessionStore();
    return this.#sessionStore;
  }

  /** Can be called again, for what a start that was under way has added since. */
  async close(patience?: number): Promise<void> {
    for (const close of this.#closers.splice(0).reverse()) await close(patience);
  }

  #onClose(label: string, close: () => unknown): void {
    this.#closers.push((patience) => closeInReverse([{ label, close }], this.settings.logger, patience));
  }

  async #startRoot(): Promise<void> {
    const { servletContext } = this;
    const { defaultMessages } = this.settings;
    const root = servletContext.rootContext ?? new AnnotationConfigWebApplicationContext();
    // Fixes it, so that servlets and libraries see the same one.
    servletContext.setRootContext(root, 'the application');
    // Loaded first, so that a bean can use it as it starts. A failure only counts once a servlet turns out to use it.
    await this.#loadMessages(defaultMessages).catch(ignore);
    await this.#refresh(root.factory, servletContext.environment, { added: servletContext.addedRootConfig });
    this.rootServices = this.#servicesOf(root.factory);
    if (this.rootServices.messageSource !== defaultMessages) await this.#loadMessages(this.rootServices.messageSource);
  }

  #refresh(beans: BeanFactory, environment: Environment, options: RefreshOptions): Promise<void> {
    // Before the refresh, so that a start that never ends can still be closed. A servlet may be tried many times.
    if (!this.#refreshed.has(beans)) this.#closers.push((patience) => beans.close(patience));
    this.#refreshed.add(beans);
    return beans.refresh(contextHostFor(this.servletContext, environment, this.#signal), options);
  }

  #mapServlets(): void {
    const { rootServices, servletContext } = this;
    const filters = [...servletContext.filters.values()];
    for (const { options } of filters) checkFilter(options, servletContext.servlets);
    this.holders = [...servletContext.servlets.values()].map(({ servlet, options }) => {
      const adapted = 'service' in servlet ? servlet : adaptFetchServlet(servlet);
      return new ServletHolder({ options, servlet: adapted, filters, rootServices });
    });
    const unmapped = new ServletHolder({ options: undefined, servlet: unmappedServlet, filters, rootServices });
    this.mappings = new ServletMappings(this.holders, unmapped);
  }

  async #startFiltersAndGuards(): Promise<void> {
    const { filters, guards } = this.servletContext;
    const started = new Set<unknown>();
    for (const { filter, options } of filters.values()) {
      if (typeof filter !== 'function' && !started.has(filter)) await this.#init(filter, options);
      started.add(filter);
    }
    for (const [name, guard] of guards) if (!started.has(guard)) await this.#init(guard, new RegistrationOptions(name));
    this.guards = [...guards.values()];
  }

  async #startServlet({ servlet, options }: ServletHolder): Promise<ServletServices> {
    const beans = servlet.getWebApplicationContext?.().factory;
    const isOwn = beans !== undefined && !beans.isStarted;
    const environment = this.servletContext.environment.over(options?.initParameters ?? {}, -1);
    if (isOwn) await this.#refresh(beans, environment, { parent: this.rootServices.beans });
    try {
      const services = beans ? this.#servicesOf(beans) : this.rootServices;
      if (beans) await this.#loadMessages(services.messageSource);
      await this.#init(servlet, options as ServletOptions);
      return services;
    } catch (error) {
      if (isOwn) await beans.close();
      throw error;
    }
  }

  async #init(target: Lifecycle, { name, initParameters }: RegistrationOptions): Promise<void> {
    this.#signal.throwIfAborted();
    await target.init?.({ name, servletContext: this.servletContext, getInitParameter: (key) => initParameters[key] });
    this.#onClose(`"${name}"`, () => target.destroy?.());
  }

  #servicesOf(beans: BeanFactory): ServletServices {
    const sessionStore = beans.optionalBean(SessionStore);
    this.#sessionStore ??= sessionStore;
    const localeResolver = beans.optionalBean(LocaleResolver);
    return {
      beans,
      messageSource: beans.getBean(MessageSource),
      sessionStore,
      multipartResolver: beans.optionalBean(MultipartResolver) ?? new StandardMultipartResolver(),
      localeResolver: localeResolver ?? new AcceptHeaderLocaleResolver(),
      declaresLocales: localeResolver !== undefined,
    };
  }

  async #loadMessages(source: MessageSource): Promise<void> {
    if (!source.loadFiles || this.#loadedMessages.has(source)) return;
    await source.loadFiles(this.settings);
    this.#loadedMessages.add(source);
  }
}
