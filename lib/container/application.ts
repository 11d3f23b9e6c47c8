import type { Context, Hono, Next } from 'hono';
import { routePath } from 'hono/route';
import { DEFAULT_PATIENCE } from '../context/closing.js';
import type { Variables } from '../context/environment.js';
import type { Logger } from '../context/logger.js';
import type { Token } from '../context/token.js';
import { POLL_INTERVAL, sleep } from '../exchange/background-work.js';
import { executionContextOf, HonoInbound } from '../exchange/fetch-inbound.js';
import { canonicalPath, isWithin, type RequestTarget, targetOf } from '../http/path/request-path.js';
import { encodeUrl } from '../http/path/urls.js';
import type { BunSocketHandlers } from '../resource/platform.js';
import type { StandardServletContext } from '../servlet/standard-servlet-context.js';
import type { Awaitable } from '../support/awaitable.js';
import { StartupError } from '../support/startup-error.js';
import { Container } from './container.js';
import { Deployment } from './deployment.js';
import { defaultErrorDocument } from './error-document.js';
import { SharedStart } from './shared-start.js';

/** The options of `app.start()`. */
export interface StartOptions {
  /** A Worker's `env`, which `Environment` then gives. A request brings its own. */
  readonly bindings?: object | undefined;
}

/** What `createApp` returns: a Hono app that can be started and closed. */
export interface WebApplication extends Hono {
  /**
   * Runs the initializers and makes the beans, unless that has been done. `serve` calls it; otherwise the first
   * request does.
   * @example
   * async scheduled(_controller, env) {
   *   await app.start({ bindings: env })
   *   await app.getBean(Reports).send()
   * }
   */
  start(options?: StartOptions): Promise<void>;
  /** A bean of the root context of an app that has started, for work outside a request. */
  getBean<T>(token: Token<T>): T;
  /** Ends open streams, waits up to five seconds for work in progress, and closes the beans, newest first. */
  close(): Promise<void>;
  /** On Bun, what opens WebSockets: `Bun.serve({ fetch: app.fetch, websocket: app.websocket })`. */
  readonly websocket: BunSocketHandlers;
}

/** How an application gets from its initializers to a ServletContext. */
export interface Blueprint {
  readonly contextPath: string;
  readonly logger: Logger;
  /** Called anew for each attempt to start. */
  configure(bindings: Variables): Promise<StandardServletContext>;
  afterStart(servletContext: StandardServletContext): void;
}

const CLOSE_TIMEOUT = 5000;

/** On Node, Hono's `env` holds the request and the response, and no settings. */
function bindingsOf({ env }: Context): Variables {
  return typeof env === 'object' && env !== null && !('incoming' in env) ? env : {};
}

function unavailable(c: Context, { rawPath }: RequestTarget): Response {
  const { text, contentType } = defaultErrorDocument({ status: 503 }, rawPath, c.req.header('accept'));
  return c.body(text, 503, { 'content-type': contentType, 'retry-after': '1', vary: 'Accept' });
}

/** The life of one application: not started, running, or closed. */
export class Application {
  readonly #blueprint: Blueprint;
  readonly #start = new SharedStart<Container>();
  readonly #contextDepth: number;
  readonly #canonicalContext: string;
  #hasCheckedMount = false;
  #closing: Promise<void> | undefined;
  /** Set while it starts. */
  #starting: { readonly interruption: AbortController; deployment?: Deployment } | undefined;

  constructor(blueprint: Blueprint) {
    this.#blueprint = blueprint;
    this.#contextDepth = blueprint.contextPath.split('/').length;
    this.#canonicalContext = canonicalPath(blueprint.contextPath) ?? '';
  }

  get logger(): Logger {
    return this.#blueprint.logger;
  }

  /** Set while it runs. */
  get container(): Container | undefined {
    return this.#start.value;
  }

  get isClosing(): boolean {
    return this.#closing !== undefined;
  }

  async start(bindings: object = {}): Promise<Container> {
    if (this.#closing) {
      await this.#closing;
      this.#closing = undefined;
    }
    return this.#start.run(() => this.#deploy(bindings as Variables));
  }

  getBean<T>(token: Token<T>): T {
    const beans = this.container?.deployment.rootServices.beans;
    if (beans) return beans.getBean(token);
    throw new StartupError(
      'MVC_LATE_CONFIGURATION',
      'The app has not started, and has no beans. First await app.start().',
    );
  }

  /**
   * @param timeout how long work in progress may take
   * @param patience how long each bean may take to close
   */
  close(timeout = CLOSE_TIMEOUT, patience = DEFAULT_PATIENCE): Promise<void> {
    this.#closing ??= this.#close(timeout, patience);
    return this.#closing;
  }

  handle(c: Context, next: Next): Awaitable<Response | void> {
    if (!this.#hasCheckedMount) this.#checkMount(c);
    const target = targetOf(c.req.raw.url);
    const path = this.pathWithinContext(target.rawPath);
    if (path === undefined) return next();
    if (this.#closing) return unavailable(c, target);
    const container = this.#start.value;
    if (container) return container.serve(new HonoInbound(c), target, path) as Awaitable<Response>;
    const start = () =>
      this.#deploy(bindingsOf(c)).catch((error) => {
        this.logger.error(error, 'The application failed to start');
        throw error;
      });
    return this.#start.run(start, executionContextOf(c)).then(
      (started) => started.serve(new HonoInbound(c), target, path) as Awaitable<Response>,
      () => unavailable(c, target),
    );
  }

  /** Undefined for a path outside the context path. */
  pathWithinContext(rawPath: string): string | undefined {
    const { contextPath } = this.#blueprint;
    if (contextPath === '') return rawPath;
    if (isWithin(rawPath, contextPath)) return rawPath.slice(contextPath.length);
    const start = rawPath.split('/', this.#contextDepth).join('/');
    return canonicalPath(start) === this.#canonicalContext ? rawPath.slice(start.length) : undefined;
  }

  #checkMount(c: Context): void {
    this.#hasCheckedMount = true;
    const prefix = routePath(c).replace(/\/?\*$/, '');
    if (isWithin(this.#blueprint.contextPath, encodeUrl(prefix))) return;
    this.logger.warn(
      `The app is mounted at ${prefix}, but matches whole paths. Give createApp the contextPath '${prefix}'.`,
    );
  }

  async #deploy(bindings: Variables): Promise<Container> {
    const interruption = new AbortController();
    this.#starting = { interruption };
    const deployment = new Deployment(await this.#blueprint.configure(bindings), interruption.signal);
    this.#starting = { interruption, deployment };
    try {
      await deployment.start();
      interruption.signal.throwIfAborted();
      this.#blueprint.afterStart(deployment.servletContext);
      return new Container(deployment);
    } catch (error) {
      await deployment.close();
      throw error;
    } finally {
      this.#starting = undefined;
    }
  }

  async #close(timeout: number, patience: number): Promise<void> {
    await this.#outwaitStart(timeout, patience);
    const deployment = this.#start.value?.deployment;
    if (!deployment) return;
    if (!(await deployment.work.drain(timeout))) {
      this.logger.warn(`Closing with ${deployment.work.pending} requests or tasks still in progress`);
    }
    await deployment.close(patience);
    this.#start.reset();
  }

  /** A start that does not end in time is given up, and what it has made is closed. */
  async #outwaitStart(timeout: number, patience: number): Promise<void> {
    const deadline = Date.now() + timeout;
    while (this.#start.running && Date.now() < deadline) await sleep(POLL_INTERVAL);
    if (!this.#start.running) return;
    this.logger.warn('Closing an application that has not finished starting');
    this.#starting?.interruption.abort(new Error('The application was closed while it started'));
    await this.#starting?.deployment?.close(patience);
  }
}
