import type { Outcome } from '../controller/return-values.js';
import { statusOf } from '../http/error-status.js';
import { NoHandlerFoundException } from '../http/errors.js';
import type { WebRequest } from '../servlet/web-request.js';
import type { WebResponse } from '../servlet/web-response.js';
import { type Awaitable, andThen, attempt, firstOf, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { type FlashMapManager, saveFlash } from '../view/flash.js';
import { REDIRECT } from '../view/model-and-view.js';
import type { ViewSetup } from '../view/view.js';
import { render } from '../view/view-renderer.js';
import { applyCors, type CorsRule, corsRefusal, isPreflight } from './cors.js';
import type { Endpoint, EndpointMapping } from './endpoint.js';
import type { ResolverStep } from './exception-resolvers.js';
import type { HandlerInterceptor, MappedInterceptor } from './interceptors.js';
import { DEFAULT_SERVLET } from './static-files.js';

/** All that one dispatcher has decided at start-up. */
export interface DispatcherSetup extends ViewSetup {
  readonly mappings: readonly EndpointMapping[];
  readonly interceptors: readonly MappedInterceptor[];
  readonly cors: readonly CorsRule[];
  readonly resolvers: readonly ResolverStep[];
  readonly flash: FlashMapManager;
}

const NO_INTERCEPTORS: readonly HandlerInterceptor[] = [];

/** One request's way through a dispatcher. It stays synchronous until a step is not. */
export class Dispatch {
  readonly #setup: DispatcherSetup;
  readonly #request: WebRequest;
  readonly #response: WebResponse;
  #endpoint: Endpoint | undefined;
  #interceptors = NO_INTERCEPTORS;
  /** How many interceptors have admitted the request, and so must be told of its completion. */
  #entered = 0;
  /** The error that nothing resolved. */
  #error: Error | undefined;

  constructor(setup: DispatcherSetup, request: WebRequest, response: WebResponse) {
    this.#setup = setup;
    this.#request = request;
    this.#response = response;
    request.dispatcherSetup = setup;
  }

  run(): Awaitable<void> {
    let handled: Awaitable<Outcome | void>;
    try {
      handled = this.#begin();
    } catch (error) {
      return this.#recover(error);
    }
    if (!isPromise(handled)) return this.#finish(handled);
    return handled.then(
      (outcome) => this.#finish(outcome),
      (error) => this.#recover(error),
    );
  }

  #begin(): Awaitable<Outcome | void> {
    const { cors } = this.#setup;
    const { exchange } = this.#request;
    if (cors.length > 0 && applyCors(cors, this.#request, this.#response)) return undefined;
    const loading = exchange.mayHaveBody && !exchange.error ? exchange.body.loadForm() : undefined;
    return loading ? loading.then(() => this.#route()) : this.#route();
  }

  #route(): Awaitable<Outcome | void> {
    const request = this.#request;
    const failure = this.#bodyFailure();
    const find = () => firstOf(this.#setup.mappings, (mapping) => mapping.find(request));
    // A body that could not be read may have held the `_method`, so its failure outranks a failure to map.
    const found = failure ? attempt(find, () => undefined) : find();
    return andThen(found, (endpoint) => {
      if (failure && !endpoint?.errorHandlers) throw failure;
      if (!endpoint) throw new NoHandlerFoundException(request.method, request.requestURI);
      if (endpoint !== DEFAULT_SERVLET && isPreflight(request)) throw corsRefusal('the path has no CORS mapping');
      this.#endpoint = endpoint;
      request.handler = endpoint.handler;
      this.#interceptors = endpoint.interceptors(request);
      return this.#enter(endpoint);
    });
  }

  #bodyFailure(): Error | undefined {
    const { exchange } = this.#request;
    return exchange.mayHaveBody && !exchange.error ? exchange.body.failure : undefined;
  }

  #enter(endpoint: Endpoint): Awaitable<Outcome | void> {
    while (this.#entered < this.#interceptors.length) {
      const interceptor = this.#interceptors[this.#entered] as HandlerInterceptor;
      const verdict = interceptor.preHandle
        ? interceptor.preHandle(this.#request, this.#response, endpoint.handler)
        : true;
      if (isPromise(verdict))
        return Promise.resolve(verdict).then((settled) => (this.#admits(settled) ? this.#enter(endpoint) : undefined));
      if (!this.#admits(verdict)) return undefined;
    }
    const reading = this.#readParts(endpoint);
    return reading ? reading.then(() => this.#handle(endpoint)) : this.#handle(endpoint);
  }

  #admits(verdict: unknown): boolean {
    if (verdict === true) this.#entered++;
    else if (verdict instanceof Response) this.#response.send(verdict);
    else if (verdict !== false) {
      const name = this.#interceptors[this.#entered]?.constructor.name;
      throw new TypeError(`preHandle of ${name} returned ${String(verdict)}. Return true, false or a Response`);
    }
    return verdict === true;
  }

  #readParts({ takesBody, handler }: Endpoint): Promise<unknown> | undefined {
    const request = this.#request;
    const { exchange } = request;
    if (!exchange.mayHaveBody || exchange.error) return undefined;
    const { body } = exchange;
    if (body.failure) throw body.failure;
    if (!body.isMultipart || handler === DEFAULT_SERVLET.handler) return undefined;
    return takesBody ? body.bytes().then(() => request.readParts()) : request.readParts();
  }

  #handle(endpoint: Endpoint): Awaitable<Outcome | void> {
    const outcome = endpoint.handle(this.#request, this.#response);
    return isPromise(outcome) ? outcome.then((settled) => this.#leave(settled)) : this.#leave(outcome);
  }

  /** Runs `postHandle`, from the interceptor before `end` back to the first. */
  #leave(result: Outcome | void, end = this.#entered): Awaitable<Outcome> {
    const outcome = this.#named(result ?? undefined);
    for (let index = end - 1; index >= 0; index--) {
      const running = this.#interceptors[index]?.postHandle?.(
        this.#request,
        this.#response,
        this.#endpoint?.handler,
        outcome,
      );
      if (isPromise(running)) return Promise.resolve(running).then(() => this.#leave(outcome, index));
    }
    return outcome;
  }

  #named(outcome: Outcome): Outcome {
    if (!outcome || outcome.view || outcome.viewName !== undefined) return outcome;
    outcome.viewName = this.#setup.translator.getViewName(this.#request);
    if (/[{*?]/.test(this.#request.bestMatchingPattern ?? '')) outcome.nameFromPath = outcome.viewName;
    return outcome;
  }

  #recover(thrown: unknown): Awaitable<void> {
    const resolved = attempt(
      () => this.#resolve(toError(thrown)),
      (error) => this.#fail(error),
    );
    return andThen(resolved, (outcome) => this.#finish(outcome));
  }

  #resolve(error: Error): Awaitable<Outcome> {
    const request = this.#request;
    const response = this.#response;
    const { exchange } = request;
    // An error page that fails gets the default document, and no second round of handlers.
    if (request.errorAttributes) throw error;
    exchange.error = error;
    exchange.record.outputFlash = undefined;
    response.reset();
    const failure = { request, response, endpoint: this.#endpoint, error };
    return andThen(
      firstOf(this.#setup.resolvers, (step) => step(failure)),
      (resolution) => {
        if (!resolution) throw error;
        const outcome = this.#named(resolution.outcome);
        const needsStatus = outcome && !response.hasStatus && !outcome.viewName?.startsWith(REDIRECT);
        if (needsStatus) prepareErrorView(response, outcome.status, error);
        if (!response.failure && (outcome?.status ?? response.status) >= 500) exchange.logOnce(error);
        return outcome;
      },
    );
  }

  #fail(thrown: unknown): undefined {
    const { error: earlier } = this.#request.exchange;
    this.#error = this.#response.fail(toError(thrown));
    // A resolver or an error view has failed, and the error that it was for must not go unheard.
    if (earlier && earlier !== this.#error && !statusOf(earlier)) this.#request.exchange.logOnce(earlier);
    return undefined;
  }

  #finish(outcome: Outcome | void): Awaitable<void> {
    const hasWork = outcome || this.#request.exchange.record.outputFlash;
    if (!hasWork) return this.#complete();
    const rendered = attempt(
      () => this.#render(outcome ?? undefined),
      (error) => this.#fail(error),
    );
    return rendered ? rendered.then(() => this.#complete()) : this.#complete();
  }

  #render(outcome: Outcome): Awaitable<void> {
    const request = this.#request;
    const response = this.#response;
    const { record } = request.exchange;
    const flash = record.outputFlash;
    const rendered = outcome && !response.failure ? render(outcome, request, response, this.#setup) : undefined;
    return flash ? andThen(rendered, () => saveFlash(this.#setup.flash, flash, request, response)) : rendered;
  }

  #complete(): Awaitable<void> {
    const error = this.#error;
    const rethrow = () => {
      if (error) throw error;
    };
    if (this.#entered === 0) return rethrow();
    if (error || !this.#response.outlivesHandler) return andThen(this.#tellInterceptors(error), rethrow);
    this.#request.exchange.onEnd((streamError) => this.#tellInterceptors(streamError), true);
  }

  #tellInterceptors(error: Error | undefined, end = this.#entered): Awaitable<void> {
    const request = this.#request;
    const report = (thrown: unknown) => request.exchange.logOnce(toError(thrown), 'failed in afterCompletion');
    for (let index = end - 1; index >= 0; index--) {
      try {
        const running = this.#interceptors[index]?.afterCompletion?.(
          request,
          this.#response,
          this.#endpoint?.handler,
          error,
        );
        if (isPromise(running))
          return Promise.resolve(running)
            .catch(report)
            .then(() => this.#tellInterceptors(error, index));
      } catch (thrown) {
        report(thrown);
      }
    }
  }
}

/** An error view without a status of its own takes the error's, with the headers that go with it, such as Allow. */
function prepareErrorView(response: WebResponse, viewStatus: number | undefined, error: Error): void {
  const { status = 500, headers = {} } = statusOf(error) ?? {};
  if (viewStatus !== undefined && viewStatus !== status) return;
  response.setStatus(status);
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
}
