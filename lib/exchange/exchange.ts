import { BeanScope } from '../context/bean-scope.js';
import { RequestBody } from '../http/body/request-body.js';
import { mergeVary } from '../http/headers.js';
import type { Limits } from '../http/limits.js';
import type { RequestTarget } from '../http/path/request-path.js';
import { SessionAccess } from '../session/session-access.js';
import type { SessionStore } from '../session/session-store.js';
import { type Awaitable, ignore, type Surroundings } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { ExchangeBodySource } from './body-source.js';
import { type Cleanup, Cleanups } from './cleanups.js';
import { type CurrentMessage, type HeaderChanges, HonoBridge } from './hono-bridge.js';
import type { ExchangeHost } from './host.js';
import { headerOf, type Inbound } from './inbound.js';
import type { Upgrade } from './upgrade.js';

/** How a proxy says that the client sees the request. */
export interface Forwarding {
  readonly origin: string | undefined;
  readonly contextPath: string | undefined;
  readonly address: string | undefined;
}

/** The class of what a layer above keeps for the length of a request. */
export type StateType<T> = new () => T;

export type CacheLimit = 'private, no-cache' | 'no-store';

/** One request from arrival to its end: what its forwards and its error page share. Most of it is made on demand. */
export class Exchange implements CurrentMessage {
  readonly host: ExchangeHost;
  readonly inbound: Inbound;
  readonly target: RequestTarget;
  /** By the method that the client used. */
  readonly mayHaveBody: boolean;
  #method: string;
  #forwarding: Forwarding | undefined;
  #replacedHeaders: HeaderChanges | undefined;
  #body: RequestBody | undefined;
  #bridge: HonoBridge | undefined;
  #phase: 'running' | 'answered' | 'ended' = 'running';
  #error: Error | undefined;
  #logged: Error[] | undefined;
  #vary: string | undefined;
  #cacheLimit: CacheLimit | undefined;
  #session: SessionAccess | undefined;
  #beans: BeanScope | undefined;
  #attributes: Map<string, unknown> | undefined;
  /** A list, since a request has one or two. */
  #states: object[] | undefined;
  #cleanups: Cleanups | undefined;
  #scope: Surroundings | undefined;
  #upgrade: Upgrade | undefined;
  #interest: AbortController | undefined;

  constructor(host: ExchangeHost, inbound: Inbound, target: RequestTarget) {
    this.host = host;
    this.inbound = inbound;
    this.target = target;
    this.#method = inbound.method;
    this.mayHaveBody = inbound.method !== 'GET' && inbound.method !== 'HEAD';
  }

  get limits(): Limits {
    return this.host.settings.limits;
  }

  /** The method, which `_method` may have replaced. The client's is `inbound.method`. */
  get method(): string {
    return this.#method;
  }

  replaceMethod(method: string): void {
    this.#method = method;
  }

  /** @param name in lower case */
  header(name: string): string | undefined {
    const raw = this.#bridge?.raw;
    return raw && raw !== this.inbound.request ? headerOf(raw.headers, name) : this.inbound.header(name);
  }

  get replacedHeaders(): HeaderChanges | undefined {
    return this.#replacedHeaders;
  }

  /** Has the body's readers, middleware and fetch servlets see the headers that a filter has handed on. */
  replaceHeaders(changes: HeaderChanges): void {
    this.#replacedHeaders = changes;
    if (changes.has('content-type')) this.#body = this.#openBody(this.#body);
  }

  applyForwarding(forwarding: Forwarding): void {
    this.#forwarding = forwarding;
  }

  get forwardedOrigin(): string | undefined {
    return this.#forwarding?.origin;
  }

  get origin(): string {
    return this.#forwarding?.origin ?? (this.#bridge ? new URL(this.raw.url).origin : this.inbound.origin);
  }

  get contextPath(): string {
    return this.#forwarding?.contextPath ?? this.host.settings.contextPath;
  }

  get remoteAddress(): string | undefined {
    // A socket that takes both families gives an IPv4 address in its IPv6 form.
    return (this.#forwarding?.address ?? this.inbound.remoteAddress)?.replace(/^::ffff:(?=\d+\.)/i, '');
  }

  get raw(): Request {
    return this.#bridge?.raw ?? this.inbound.request ?? this.inbound.c.req.raw;
  }

  /** Not the server's own signal, which workerd leaves as it is when a stream's client goes. */
  get signal(): AbortSignal {
    if (!this.#interest) {
      this.#interest = new AbortController();
      const { signal } = this.raw;
      if (signal.aborted) this.abort(signal.reason);
      else signal.addEventListener('abort', () => this.abort(signal.reason));
    }
    return this.#interest.signal;
  }

  /** Tells whatever produces the response that it is no longer wanted. */
  abort(reason?: unknown): void {
    this.#interest ??= new AbortController();
    this.#interest.abort(reason);
  }

  get body(): RequestBody {
    this.#body ??= this.#openBody();
    return this.#body;
  }

  /** Set once other code has had Hono's context, and may have set headers on it. */
  get bridge(): HonoBridge | undefined {
    return this.#bridge;
  }

  shareContext(): HonoBridge {
    this.#bridge ??= new HonoBridge(this);
    return this.#bridge;
  }

  /** What the response depends on, for its Vary header. */
  get vary(): string | undefined {
    return this.#vary;
  }

  varyOn(header: string): void {
    this.#vary = mergeVary(this.#vary, header);
  }

  /** The response's Cache-Control, unless the application sets one. */
  get cacheLimit(): CacheLimit | undefined {
    return this.#cacheLimit;
  }

  limitCaching(limit: CacheLimit): void {
    if (this.#cacheLimit !== 'no-store') this.#cacheLimit = limit;
  }

  /** The latest error, whether or not something rendered it. */
  get error(): Error | undefined {
    return this.#error;
  }

  /** Whether the request has failed. What is left is to show that, so input that cannot be read counts as absent. */
  get isHandlingError(): boolean {
    return this.#error !== undefined;
  }

  beginErrorHandling(error: Error): void {
    this.#error = error;
  }

  /** Logs an error, unless this request has logged it already. */
  logOnce(error: Error, what = 'failed'): void {
    if (this.#logged?.includes(error)) return;
    this.#logged = [...(this.#logged ?? []), error];
    this.host.settings.logger.error(error, `${this.inbound.method} ${this.target.rawPath} ${what}`);
  }

  /** Set once something has asked for the session. */
  get session(): SessionAccess | undefined {
    return this.#session;
  }

  openSession(store: SessionStore | undefined, cookies: readonly string[]): SessionAccess {
    const { codec, timeout } = this.host.sessions;
    const settings = { codec, timeout, isSealed: () => this.hasAnswered };
    this.#session ??= new SessionAccess(store ?? this.host.sharedSessionStore(), settings, cookies);
    return this.#session;
  }

  /** @param request what the scope's beans get when they inject the request */
  beanScopeFor(request: unknown): BeanScope {
    this.#beans ??= new BeanScope({
      value: request,
      hasEnded: () => this.#phase === 'ended',
      onFirstBean: () => this.onEnd(() => this.#beans?.close(this.host.settings.logger)),
    });
    return this.#beans;
  }

  /** Undefined until one has been set. */
  get attributes(): ReadonlyMap<string, unknown> | undefined {
    return this.#attributes;
  }

  setAttribute(name: string, value: unknown): void {
    this.#attributes = (this.#attributes ?? new Map()).set(name, value);
  }

  removeAttribute(name: string): void {
    this.#attributes?.delete(name);
  }

  /** This request's one instance of a class, in which a layer above keeps what is its own. */
  state<T extends object>(type: StateType<T>): T {
    const known = this.findState(type);
    if (known) return known;
    const made = new type();
    this.#states = this.#states ? [...this.#states, made] : [made];
    return made;
  }

  findState<T>(type: StateType<T>): T | undefined {
    if (this.#states) for (const state of this.#states) if (state instanceof type) return state;
    return undefined;
  }

  /** Lets a task outlive the response. Closing the application waits for it. */
  waitUntil(task: Promise<unknown>): void {
    const settled = task.then(ignore, (error: unknown) => this.logOnce(toError(error), 'left a task that failed'));
    const done = this.host.work.track(settled);
    this.inbound.executionContext?.waitUntil(done);
  }

  get hasCleanups(): boolean {
    return this.#cleanups !== undefined;
  }

  /** Adds a step to the request's end. An early one runs while the request's beans and files are still there. */
  onEnd(cleanup: Cleanup, isEarly = false): void {
    this.#cleanups ??= new Cleanups();
    this.#cleanups.add(cleanup, isEarly);
  }

  /** Has the request's end run within a scope, such as that of an AsyncLocalStorage. */
  endWithin(scope: Surroundings): void {
    this.#scope = scope;
  }

  withinScope<T>(work: () => T): T {
    return this.#scope ? this.#scope(work) : work();
  }

  /** Set if the handler has answered with a WebSocket. */
  get upgrade(): Upgrade | undefined {
    return this.#upgrade;
  }

  offerUpgrade(upgrade: Upgrade): void {
    this.#upgrade = upgrade;
  }

  /** Whether the response has been handed over, so that nothing can be added to it. */
  get hasAnswered(): boolean {
    return this.#phase !== 'running';
  }

  markAnswered(): void {
    this.#phase = 'answered';
  }

  end(streamError?: Error): Awaitable<unknown> {
    const cleanups = this.#cleanups;
    if (!cleanups) return this.#markEnded();
    const report = (error: unknown) => this.logOnce(toError(error), 'failed to clean up');
    return this.withinScope(() => cleanups.run(streamError, () => this.#markEnded(), report));
  }

  #markEnded(): void {
    this.#phase = 'ended';
  }

  #openBody(earlier?: RequestBody): RequestBody {
    return new RequestBody(new ExchangeBodySource(this, earlier));
  }
}
