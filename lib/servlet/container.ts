import { ResponseStatusException } from '../http/errors.js';
import { canonicalPath, type RequestTarget, targetOf } from '../http/request-path.js';
import { encodeUrl } from '../http/urls.js';
import type { SessionStore } from '../session/session-store.js';
import { type Awaitable, andThen, attempt, ignore, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { BackgroundWork } from './background-work.js';
import type { Deployment } from './deployment.js';
import { renderFailure } from './error-pages.js';
import { Exchange } from './exchange.js';
import type { ServletFilter } from './filter.js';
import { runFilter } from './filter-chain.js';
import { shareContext } from './hono-context.js';
import type { Inbound, PlainResponse } from './inbound.js';
import { commitSession } from './request-session.js';
import { endExchange } from './response-end.js';
import type { ServletContext } from './servlet-context.js';
import type { ServletServices } from './servlet-holder.js';
import { executionContextOf } from './shared-start.js';
import { type Destination, type ErrorAttributes, WebRequest } from './web-request.js';
import { WebResponse } from './web-response.js';

type Step = (request: WebRequest, response: WebResponse) => Awaitable<void>;

function callServlet(request: WebRequest, response: WebResponse): Awaitable<void> {
  request.exchange.latestRequest = request;
  return request.destination.match.holder.servlet.service(request, response);
}

function renderIfFailed(request: WebRequest, response: WebResponse): Awaitable<void> {
  return response.failure && renderFailure(request, response, response.failure);
}

/** Runs a step and then `after`, which finds whatever went wrong in the step as the response's failure. */
function guarded(request: WebRequest, response: WebResponse, step: Step, after: Step): Awaitable<void> {
  try {
    const running = step(request, response);
    if (isPromise(running)) return guardedLater(request, response, running, after);
  } catch (error) {
    response.fail(toError(error));
  }
  return after(request, response);
}

function guardedLater(request: WebRequest, response: WebResponse, running: Promise<void>, after: Step): Promise<void> {
  const fail = (error: unknown) => {
    response.fail(toError(error));
    return after(request, response);
  };
  return running.then(() => after(request, response), fail);
}

function saveSession(request: WebRequest, response: WebResponse): Awaitable<void> {
  return request.exchange.session && guarded(request, response, commitSession, renderIfFailed);
}

/** Gives the filters around a step a finished response: its failure rendered, and the session saved. */
function conclude(request: WebRequest, response: WebResponse): Awaitable<void> {
  const rendered = renderIfFailed(request, response);
  return rendered ? rendered.then(() => saveSession(request, response)) : saveSession(request, response);
}

function runChain(
  filters: readonly ServletFilter[],
  index: number,
  request: WebRequest,
  response: WebResponse,
): Awaitable<void> {
  const filter = filters[index];
  if (!filter) return guarded(request, response, callServlet, conclude);
  const rest = (inner: WebResponse) => runChain(filters, index + 1, request, inner);
  return guarded(
    request,
    response,
    () => runFilter(filter, request, response, rest),
    index === 0 ? conclude : renderIfFailed,
  );
}

/** Runs the servlet of the request's destination, behind those of its filters that have not run. */
function filterAndServe(request: WebRequest, response: WebResponse): Awaitable<void> {
  const { exchange, destination, previous } = request;
  const all = destination.match.holder.filtersFor(destination.path);
  const filters = previous ? all.filter((filter) => !exchange.filters.includes(filter)) : all;
  // With no filter in between, an error in a forward's target belongs to whoever forwarded.
  if (previous && filters.length === 0) return callServlet(request, response);
  exchange.filters = previous ? [...exchange.filters, ...filters] : filters;
  return runChain(filters, 0, request, response);
}

/** Takes requests through the filters to the servlets of a started application. */
export class Container {
  readonly deployment: Deployment;
  readonly servletContext: ServletContext;
  readonly work = new BackgroundWork();

  constructor(deployment: Deployment) {
    this.deployment = deployment;
    this.servletContext = deployment.servletContext;
  }

  get rootServices(): ServletServices {
    return this.deployment.rootServices;
  }

  sharedSessionStore(): SessionStore {
    return this.deployment.sharedSessionStore();
  }

  /** @param rawPath the part of the target's path after the context path */
  serve(inbound: Inbound, target: RequestTarget, rawPath: string): Awaitable<Response | PlainResponse> {
    const exchange = new Exchange(this, inbound, target);
    const request = new WebRequest(exchange, this.destinationOf(rawPath, target.query));
    const response = new WebResponse(exchange);
    if (exchange.sharesContext) shareContext(request);
    const running = request.destination.match.holder.start.value
      ? filterAndServe(request, response)
      : guarded(request, response, this.#startAndServe, renderIfFailed);
    if (!running) return endExchange(exchange, response);
    this.work.pending++;
    const finished = this.#finishLater(running, exchange, response);
    // Workers would stop the handler at its next await if the client left, and its beans would never close.
    if (this.servletContext.settings.platform.isEdge) executionContextOf(inbound.c)?.waitUntil(finished.catch(ignore));
    return finished;
  }

  destinationOf(rawPath: string, query: string | undefined): Destination {
    const path = canonicalPath(rawPath);
    const match = path ? this.deployment.mappings.match(path) : this.deployment.unmapped;
    return { path: path ?? rawPath, rawPath, query, match };
  }

  /** Hands the request to another path of the application, behind those of its filters that have not run. */
  forward(from: WebRequest, response: WebResponse, location: string): Awaitable<void> {
    const { maxForwards } = from.exchange.limits;
    if (++from.exchange.forwards > maxForwards) {
      throw new Error(`The forward to ${location} is over the limit of ${maxForwards} (maxForwards); is there a loop?`);
    }
    const request = new WebRequest(from.exchange, this.#resolve(from, location), from);
    return this.#whenStarted(request, response, request.errorAttributes ? callServlet : filterAndServe);
  }

  dispatchError(
    from: WebRequest,
    response: WebResponse,
    location: string,
    attributes: ErrorAttributes,
  ): Awaitable<void> {
    const request = new WebRequest(from.exchange, this.#resolve(from, location), from, attributes);
    return this.#whenStarted(request, response, callServlet);
  }

  async #finishLater(
    running: Promise<void>,
    exchange: Exchange,
    response: WebResponse,
  ): Promise<Response | PlainResponse> {
    try {
      await running;
      const ended = endExchange(exchange, response);
      return isPromise(ended) ? await ended : ended;
    } finally {
      this.work.pending--;
    }
  }

  #resolve(from: WebRequest, location: string): Destination {
    const { rawPath, query } = targetOf(new URL(encodeUrl(location), `http://app${from.destination.rawPath}`).href);
    return this.destinationOf(rawPath, query);
  }

  readonly #startAndServe: Step = (request, response) => this.#whenStarted(request, response, filterAndServe);

  #whenStarted(request: WebRequest, response: WebResponse, step: Step): Awaitable<void> {
    const { holder } = request.destination.match;
    if (holder.start.value) return step(request, response);
    const started = attempt(
      () => this.deployment.startServlet(holder, request.exchange.c),
      (cause) => Promise.reject(new ResponseStatusException(503, 'A servlet failed to start', { cause })),
    );
    return andThen(started, () => step(request, response));
  }
}
