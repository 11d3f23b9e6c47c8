import type { Context } from 'hono';
import { parse as parseCookies } from 'hono/utils/cookie';
import type { BeanScope } from '../context/bean-scope.js';
import { mergeVary } from '../http/headers.js';
import type { Limits } from '../http/limits.js';
import { type BodySource, RequestBody } from '../http/request-body.js';
import type { RequestTarget } from '../http/request-path.js';
import type { SessionAccess } from '../session/session-access.js';
import { type Awaitable, attempt, ignore, mapInOrder } from '../support/awaitable.js';
import type { Container } from './container.js';
import type { ServletFilter } from './filter.js';
import type { Inbound } from './inbound.js';
import { executionContextOf } from './shared-start.js';
import type { WebRequest } from './web-request.js';

/** Gets the error that broke the response's stream, if one did. */
export type Cleanup = (streamError: Error | undefined) => Awaitable<unknown>;

/** What dispatchers keep for the length of a request. The layers above declare its members. */
export interface DispatchRecord {
  /** The flash attributes that came with the request, once they have been looked for. */
  inputFlash?: Readonly<Record<string, unknown>>;
  /** The flash attributes for the redirect that this request may end in. */
  outputFlash?: Record<string, unknown>;
  isFlashSaved?: boolean;
}

const NO_FILTERS: readonly ServletFilter[] = [];

/** One request from arrival to its end: what its forwards and its error page share. Most of it is made on demand. */
export class Exchange implements BodySource {
  readonly container: Container;
  readonly inbound: Inbound;
  readonly target: RequestTarget;
  /** The method that the client used; `method` is the one that `_method` may have replaced it with. */
  readonly realMethod: string;
  method: string;
  /** As clients see it, which a proxy may have changed. */
  contextPath: string;
  forwardedOrigin: string | undefined;
  /** Whether others have had the Hono context, and may have set headers on it. */
  sharesContext: boolean;
  /** Whether Hono's body methods have been pointed at our own reading. */
  sharesBody = false;
  /** The dispatch that last reached a servlet. */
  latestRequest: WebRequest | undefined;
  /** The filters that have run, or are running. */
  filters: readonly ServletFilter[] = NO_FILTERS;
  /** Whether the response has been handed over, so that nothing can be added to it. */
  hasAnswered = false;
  /** Whether the cleanups have run. */
  hasEnded = false;
  forwards = 0;
  vary: string | undefined;
  /** Whether we made the response's body a stream, whose end is then the request's. */
  streams = false;
  /** Whether user code gave a finished `Response`, whose body may or may not be a stream. */
  hasForeignResponse = false;
  /** The latest error, whether or not something rendered it. */
  error: Error | undefined;
  /** The locale that this request has changed to, which a cookie that it came with does not know yet. */
  chosenLocale: Intl.Locale | undefined;
  attributes: Map<string, unknown> | undefined;
  session: SessionAccess | undefined;
  beans: BeanScope | undefined;
  /** Work that a filter gave up waiting for, and that may still use the request's beans. */
  abandoned: Promise<unknown> | undefined;
  readonly record: DispatchRecord = {};
  #body: RequestBody | undefined;
  #cleanups: Cleanup[] | undefined;
  #earlyCleanups = 0;
  #logged: Error[] | undefined;

  constructor(container: Container, inbound: Inbound, target: RequestTarget) {
    this.container = container;
    this.inbound = inbound;
    this.target = target;
    this.realMethod = inbound.method;
    this.method = this.realMethod;
    this.contextPath = container.servletContext.contextPath;
    this.sharesContext = inbound.followsMiddleware;
  }

  get c(): Context {
    return this.inbound.c;
  }

  get raw(): Request {
    return this.c.req.raw;
  }

  get limits(): Limits {
    return this.container.servletContext.settings.limits;
  }

  get mayHaveBody(): boolean {
    return this.realMethod !== 'GET' && this.realMethod !== 'HEAD';
  }

  get body(): RequestBody {
    this.#body ??= new RequestBody(this);
    return this.#body;
  }

  get origin(): string {
    return this.forwardedOrigin ?? new URL(this.raw.url).origin;
  }

  get isSecure(): boolean {
    return this.forwardedOrigin?.startsWith('https:') ?? this.inbound.isSecure;
  }

  get hasCleanups(): boolean {
    return this.#cleanups !== undefined;
  }

  readEarlier(): Promise<ArrayBuffer> | undefined {
    if (!this.inbound.followsMiddleware || this.sharesBody) return undefined;
    const { req } = this.c;
    const cached = Object.keys(req.bodyCache);
    if (cached[0] !== 'formData') return cached.length > 0 ? req.arrayBuffer() : undefined;
    throw new Error("A parent app's middleware lost the body's bytes in c.req.formData(). Use c.req.parseBody() there");
  }

  /** Whether Hono's request can no longer give the body. */
  get isRawSpent(): boolean {
    return this.raw.bodyUsed || this.inbound.hasDrained?.(this.raw) === true;
  }

  cookie(name: string): string | undefined {
    const header = this.inbound.header('cookie');
    const cookies = header ? parseCookies(header, name) : undefined;
    return cookies && Object.hasOwn(cookies, name) ? cookies[name] : undefined;
  }

  varyOn(header: string): void {
    this.vary = mergeVary(this.vary, header);
  }

  /** Logs an error, unless this request has logged it already. */
  logOnce(error: Error, what = 'failed'): void {
    if (this.#logged?.includes(error)) return;
    this.#logged = [...(this.#logged ?? []), error];
    this.container.servletContext.logger.error(error, `${this.realMethod} ${this.target.rawPath} ${what}`);
  }

  /** Lets a task outlive the response. Closing the application waits for it. */
  waitUntil(task: Promise<unknown>): void {
    const { work } = this.container;
    work.pending++;
    const done = task
      .then(ignore, (error: Error) => this.logOnce(error, 'left a task that failed'))
      .finally(() => work.pending--);
    executionContextOf(this.c)?.waitUntil(done);
  }

  /** Adds a step to the request's end. An early one runs while the request's beans and files are still there. */
  onEnd(cleanup: Cleanup, isEarly = false): void {
    this.#cleanups ??= [];
    this.#cleanups.splice(isEarly ? this.#earlyCleanups++ : this.#cleanups.length, 0, cleanup);
  }

  end(streamError?: Error): Awaitable<unknown> {
    const cleanups = this.#cleanups;
    this.hasEnded = !cleanups;
    if (!cleanups) return undefined;
    cleanups.splice(this.#earlyCleanups, 0, () => {
      this.hasEnded = true;
    });
    // A cleanup may add another, and mapInOrder sees those too.
    return mapInOrder(cleanups, (cleanup) =>
      attempt(
        () => cleanup(streamError),
        (error) => this.logOnce(error as Error, 'failed to clean up'),
      ),
    );
  }
}
