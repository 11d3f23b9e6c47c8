import type { Context, Hono, Next } from 'hono';
import { routePath } from 'hono/route';
import type { Variables } from '../context/environment.js';
import type { Logger } from '../context/logger.js';
import { canonicalPath, isWithin, type RequestTarget, targetOf } from '../http/request-path.js';
import { encodeUrl } from '../http/urls.js';
import { type Awaitable, ignore } from '../support/awaitable.js';
import { Container } from './container.js';
import { Deployment } from './deployment.js';
import { defaultErrorDocument } from './error-document.js';
import { HonoInbound } from './inbound.js';
import type { ServletContext } from './servlet-context.js';
import { SharedStart } from './shared-start.js';

/** What `createApp` returns: a Hono app that can be started and closed. */
export interface WebApplication extends Hono {
  /** Runs the initializers and makes the beans. `serve` calls it; otherwise the first request does. */
  start(): Promise<void>;
  /** Ends open streams, waits up to five seconds for work in progress, and closes the beans, newest first. */
  close(): Promise<void>;
}

/** How an application gets from its initializers to a ServletContext. */
export interface Blueprint {
  readonly contextPath: string;
  readonly logger: Logger;
  /** Called anew for each attempt to start. */
  configure(bindings: Variables): Promise<ServletContext>;
  afterStart(servletContext: ServletContext): void;
}

/** Under `Symbol.for`, so that the command line works with an app that has its own copy of this package. */
export const APPLICATION = Symbol.for('hono-webmvc.application');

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
  /** The Hono app's `fetch` as it was made, by which a server can tell that nothing has wrapped it. */
  ownFetch: unknown;
  readonly #blueprint: Blueprint;
  readonly #start = new SharedStart<Container>();
  readonly #contextDepth: number;
  readonly #canonicalContext: string;
  #hasCheckedMount = false;
  #closing: Promise<void> | undefined;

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

  async start(): Promise<Container> {
    if (this.#closing) {
      await this.#closing;
      this.#closing = undefined;
    }
    return this.#start.run(() => this.#deploy({}));
  }

  close(timeout = CLOSE_TIMEOUT): Promise<void> {
    this.#closing ??= this.#close(timeout);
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
    return this.#start.run(start, c).then(
      (started) => started.serve(new HonoInbound(c), target, path) as Awaitable<Response>,
      () => unavailable(c, target),
    );
  }

  /** Undefined for a path outside the context path. */
  pathWithinContext(rawPath: string): string | undefined {
    const { contextPath } = this.#blueprint;
    if (isWithin(rawPath, contextPath)) return contextPath ? rawPath.slice(contextPath.length) : rawPath;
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
    const deployment = new Deployment(await this.#blueprint.configure(bindings));
    try {
      await deployment.start();
      this.#blueprint.afterStart(deployment.servletContext);
      return new Container(deployment);
    } catch (error) {
      await deployment.close();
      throw error;
    }
  }

  async #close(timeout: number): Promise<void> {
    await this.#start.running?.catch(ignore);
    const container = this.#start.value;
    if (!container) return;
    if (!(await container.work.drain(timeout))) {
      this.logger.warn(`Closing with ${container.work.pending} requests or tasks still in progress`);
    }
    await container.deployment.close();
    this.#start.value = undefined;
  }
}

export function applicationOf(app: object): Application | undefined {
  return Reflect.get(app, APPLICATION);
}
