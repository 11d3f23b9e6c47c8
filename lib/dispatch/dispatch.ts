import type { Outcome } from '../controller/return-values.js';
import { loadForm } from '../exchange/body-reading.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { RequestBody } from '../http/body/request-body.js';
import { statusOf } from '../http/error-status.js';
import { NoHandlerFoundException } from '../http/errors.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, attempt, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { type DispatchContext, dispatchContextOf } from '../view/dispatch-context.js';
import { type FlashMapManager, saveFlash } from '../view/flash.js';
import type { ViewSetup } from '../view/view.js';
import { withViewName } from '../view/view-names.js';
import { render } from '../view/view-renderer.js';
import { type CorsPolicy, corsRefusal, isPreflight } from './cors.js';
import type { Endpoint, EndpointMapping } from './endpoint.js';
import { type ResolverStep, resolveFailure } from './exception-resolvers.js';
import { InterceptorChain } from './interceptor-chain.js';
import type { MappedInterceptor } from './interceptors.js';
import { DEFAULT_SERVLET } from './static-files.js';

/** All that one dispatcher has decided at start-up. */
export interface DispatcherSetup extends ViewSetup {
  readonly mappings: readonly EndpointMapping[];
  readonly interceptors: readonly MappedInterceptor[];
  /** Undefined if no path has a rule. */
  readonly cors: CorsPolicy | undefined;
  readonly resolvers: readonly ResolverStep[];
  readonly flash: FlashMapManager;
}

/** A failure to read the body is not raised again while an error is being rendered. */
function unreadBodyOf({ exchange }: WebRequest): RequestBody | undefined {
  return exchange.mayHaveBody && !exchange.isHandlingError ? exchange.body : undefined;
}

/** One request's way through a dispatcher. It stays synchronous until a step is not. */
export class Dispatch {
  readonly #setup: DispatcherSetup;
  readonly #request: WebRequest;
  readonly #response: WebResponse;
  readonly #context: DispatchContext;
  #endpoint: Endpoint | undefined;
  #chain: InterceptorChain | undefined;
  /** The error that nothing resolved. */
  #error: Error | undefined;

  constructor(setup: DispatcherSetup, request: WebRequest, response: WebResponse) {
    this.#setup = setup;
    this.#request = request;
    this.#response = response;
    this.#context = dispatchContextOf(request);
    this.#context.setup = setup;
  }

  run(): Awaitable<void> {
    let handled: Awaitable<Outcome | void>;
    try {
      handled = loadForm(this.#request)?.then(() => this.#begin()) ?? this.#begin();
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
    if (this.#setup.cors?.apply(this.#request, this.#response)) return undefined;
    const failure = unreadBodyOf(this.#request)?.failure;
    return failure ? this.#routeUnreadable(failure) : this.#route();
  }

  #route(): Awaitable<Outcome | void> {
    const found = this.#find(0);
    return isPromise(found) ? found.then((endpoint) => this.#enter(endpoint)) : this.#enter(found);
  }

  /** The body may have held the `_method`, so its failure outranks a failure to map. A controller's handlers can see it. */
  async #routeUnreadable(failure: Error): Promise<Outcome | void> {
    const endpoint = await attempt(
      () => this.#find(0),
      () => undefined,
    );
    if (!endpoint?.errorHandlers) throw failure;
    return this.#enter(endpoint);
  }

  #find(index: number): Awaitable<Endpoint | undefined> {
    const mapping = this.#setup.mappings[index];
    if (!mapping) return undefined;
    const found = mapping.find(this.#request);
    return isPromise(found)
      ? found.then((endpoint) => endpoint ?? this.#find(index + 1))
      : (found ?? this.#find(index + 1));
  }

  #enter(endpoint: Endpoint | undefined): Awaitable<Outcome | void> {
    const request = this.#request;
    if (!endpoint) throw new NoHandlerFoundException(request.method, request.requestURI);
    if (endpoint !== DEFAULT_SERVLET && isPreflight(request)) throw corsRefusal('the path has no CORS mapping');
    this.#endpoint = endpoint;
    request.handler = endpoint.handler;
    const interceptors = endpoint.interceptors(request);
    if (interceptors.length === 0) return this.#admit(endpoint);
    this.#chain = new InterceptorChain(interceptors, request, this.#response);
    const isAdmitted = this.#chain.preHandle();
    if (isPromise(isAdmitted)) return isAdmitted.then((admits) => (admits ? this.#admit(endpoint) : undefined));
    return isAdmitted ? this.#admit(endpoint) : undefined;
  }

  #admit(endpoint: Endpoint): Awaitable<Outcome | void> {
    return endpoint.admit ? andThen(endpoint.admit(this.#request), () => this.#read(endpoint)) : this.#read(endpoint);
  }

  /** Reads what the handler will need of the body, so that its arguments need not wait one by one. */
  #read(endpoint: Endpoint): Awaitable<Outcome | void> {
    const body = unreadBodyOf(this.#request);
    if (body?.failure) throw body.failure;
    const hasParts = body?.isMultipart && endpoint.handler !== DEFAULT_SERVLET.handler;
    const whole = endpoint.takesBody ? body?.bytes() : undefined;
    const reading: Awaitable<unknown> = hasParts ? andThen(whole, () => this.#request.readParts()) : whole;
    return isPromise(reading) ? reading.then(() => this.#handle(endpoint)) : this.#handle(endpoint);
  }

  #handle(endpoint: Endpoint): Awaitable<Outcome> {
    const outcome = endpoint.handle(this.#request, this.#response);
    return isPromise(outcome) ? outcome.then((settled) => this.#leave(settled)) : this.#leave(outcome);
  }

  #leave(result: Outcome | void): Awaitable<Outcome> {
    const outcome = result ? withViewName(result, this.#request, this.#setup) : undefined;
    const running = this.#chain?.postHandle(outcome);
    return running ? running.then(() => outcome) : outcome;
  }

  #recover(thrown: unknown): Awaitable<void> {
    const failure = {
      request: this.#request,
      response: this.#response,
      endpoint: this.#endpoint,
      error: toError(thrown),
    };
    const resolved = attempt(
      () => resolveFailure(failure, this.#setup.resolvers, this.#setup),
      (error) => this.#fail(error),
    );
    return andThen(resolved, (outcome) => this.#finish(outcome));
  }

  #fail(thrown: unknown): undefined {
    const { error: earlier } = this.#request.exchange;
    this.#error = this.#response.draft.fail(toError(thrown));
    // A resolver or an error view has failed, and the error that it was for must not go unheard.
    if (earlier && earlier !== this.#error && !statusOf(earlier)) this.#request.exchange.logOnce(earlier);
  }

  #finish(outcome: Outcome | void): Awaitable<void> {
    const rendered = outcome || this.#context.outputFlash ? this.#render(outcome ?? undefined) : undefined;
    return rendered ? rendered.then(() => this.#complete()) : this.#complete();
  }

  #render(outcome: Outcome): Awaitable<void> {
    const request = this.#request;
    const response = this.#response;
    const flash = this.#context.outputFlash;
    try {
      const rendered = outcome && !response.draft.failure ? render(outcome, request, response, this.#setup) : undefined;
      const saved = flash ? andThen(rendered, () => saveFlash(this.#setup.flash, flash, request, response)) : rendered;
      return isPromise(saved) ? saved.catch((error) => this.#fail(error)) : undefined;
    } catch (error) {
      return this.#fail(error);
    }
  }

  #complete(): Awaitable<void> {
    const chain = this.#chain;
    const error = this.#error;
    if (error) {
      return andThen(chain?.afterCompletion(error), () => {
        throw error;
      });
    }
    if (!chain || !this.#response.draft.outlivesHandler) return chain?.afterCompletion(undefined);
    this.#request.exchange.onEnd((streamError) => chain.afterCompletion(streamError), true);
  }
}
