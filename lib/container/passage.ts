import type { Destination } from '../exchange/destination.js';
import type { Exchange } from '../exchange/exchange.js';
import { type ErrorAttributes, shareWithHono } from '../exchange/exchange-request.js';
import { inheritedBy } from '../exchange/replacements.js';
import { ResponseDraft } from '../exchange/response-draft.js';
import { WebResponse } from '../exchange/web-response.js';
import { ResponseStatusException } from '../http/errors.js';
import { encodeUrl } from '../http/path/urls.js';
import { type RequestContainer, type ServletContext, type ServletFilter, WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { Deployment } from './deployment.js';
import { renderFailure } from './error-pages.js';
import { runFilter } from './filter-chain.js';
import { forwardTarget } from './forward-target.js';
import { askGuards } from './guards.js';
import type { ServletHolder } from './servlet-holder.js';
import { relayIfFetched, runStep, type Step, saveSession } from './steps.js';

const NO_FILTERS: readonly ServletFilter[] = [];

function holderOf({ destination }: WebRequest): ServletHolder {
  return destination.servlet as ServletHolder;
}

function passageOf({ container }: WebRequest): Passage {
  return container as Passage;
}

/** One request's way through the container: filters, guards and servlets, with its forwards and its error page. */
export class Passage implements RequestContainer {
  // Steps that every request shares, and so need not make.
  static readonly #serving: Step = (request, response) => passageOf(request).#serve(request, response);
  static readonly #concluding: Step = (request, response) => passageOf(request).#conclude(request, response);
  static readonly #rendering: Step = (request, response) => passageOf(request).#render(request, response);

  readonly exchange: Exchange;
  readonly request: WebRequest;
  readonly response: WebResponse;
  /** The servlet that the client's path leads to. */
  readonly holder: ServletHolder;
  readonly #deployment: Deployment;
  #latestRequest: WebRequest;
  #filters = NO_FILTERS;
  #forwards = 0;
  #abandoned: Promise<unknown> | undefined;

  constructor(deployment: Deployment, exchange: Exchange, destination: Destination<ServletHolder>) {
    this.exchange = exchange;
    this.#deployment = deployment;
    this.holder = destination.servlet;
    this.request = new WebRequest(this, destination);
    this.response = new WebResponse(new ResponseDraft(exchange));
    this.#latestRequest = this.request;
  }

  get servletContext(): ServletContext {
    return this.#deployment.servletContext;
  }

  get filters(): readonly ServletFilter[] {
    return this.#filters;
  }

  get latestRequest(): WebRequest {
    return this.#latestRequest;
  }

  /** Work that a filter gave up waiting for, and that may still use the request's beans. */
  get abandoned(): Promise<unknown> | undefined {
    return this.#abandoned;
  }

  abandon(work: Promise<unknown>): void {
    this.#abandoned = Promise.all([this.#abandoned, work]);
  }

  /** Never throws: when it has settled, the response is ready. */
  run(): Awaitable<void> {
    const { request, response, holder } = this;
    if (this.exchange.inbound.followsMiddleware) shareWithHono(request);
    if (holder.isStarted) return this.#filterAndServe(request, response);
    const step = () => this.#start(holder).then(() => this.#filterAndServe(request, response));
    return runStep(request, response, step, Passage.#rendering);
  }

  /** Hands the request to another path of the application, behind those of its filters that have not run. */
  forward(from: WebRequest, response: WebResponse, location: string, error?: ErrorAttributes): Awaitable<void> {
    const { maxForwards } = this.exchange.limits;
    if (!error && ++this.#forwards > maxForwards) {
      throw new Error(
        `The forward to ${encodeUrl(location)} is over the limit of ${maxForwards} (maxForwards); is there a loop?`,
      );
    }
    const destination = this.#deployment.mappings.destinationOf(forwardTarget(from, location));
    const request = new WebRequest(this, destination, {
      previous: from,
      errorAttributes: error ?? from.errorAttributes,
      replacements: inheritedBy(from.descent?.replacements),
    });
    const holder = destination.servlet;
    const go = () =>
      request.errorAttributes ? this.#serve(request, response) : this.#filterAndServe(request, response);
    return holder.isStarted ? go() : this.#start(holder).then(go);
  }

  #start(holder: ServletHolder): Promise<unknown> {
    return this.#deployment
      .startServlet(holder, this.exchange.inbound.executionContext)
      .catch((cause) => Promise.reject(new ResponseStatusException(503, 'A servlet failed to start', { cause })));
  }

  #filterAndServe(request: WebRequest, response: WebResponse): Awaitable<void> {
    const all = holderOf(request).filtersFor(request.destination.path);
    if (request === this.request) {
      this.#filters = all;
      return this.#runChain(all, 0, request, response);
    }
    const filters = all.filter((filter) => !this.#filters.includes(filter));
    // With no filter in between, an error in a forward's target belongs to whoever forwarded.
    if (filters.length === 0) return this.#serve(request, response);
    this.#filters = [...this.#filters, ...filters];
    return this.#runChain(filters, 0, request, response);
  }

  #runChain(
    filters: readonly ServletFilter[],
    index: number,
    request: WebRequest,
    response: WebResponse,
  ): Awaitable<void> {
    if (index < filters.length) return this.#runFilter(filters, index, request, response);
    return runStep(request, response, Passage.#serving, Passage.#concluding);
  }

  #runFilter(
    filters: readonly ServletFilter[],
    index: number,
    request: WebRequest,
    response: WebResponse,
  ): Awaitable<void> {
    this.#latestRequest = request;
    const rest: Step = (next, inner) => this.#runChain(filters, index + 1, next, inner);
    const step = () => runFilter(filters[index] as ServletFilter, { request, response, rest, passage: this });
    return runStep(request, response, step, index === 0 ? Passage.#concluding : Passage.#rendering);
  }

  #serve(request: WebRequest, response: WebResponse): Awaitable<void> {
    const { servlet } = holderOf(request);
    this.#latestRequest = request;
    const { guards } = this.#deployment;
    if (guards.length === 0) return servlet.service(request, response);
    return andThen(askGuards(guards, servlet, request, response), (isAdmitted) =>
      isAdmitted ? servlet.service(request, response) : undefined,
    );
  }

  /** Gives the filters around a step a finished response: its failure rendered, and the session saved. */
  #conclude(request: WebRequest, response: WebResponse): Awaitable<void> {
    const rendered = this.#render(request, response);
    return rendered ? rendered.then(() => this.#save(request, response)) : this.#save(request, response);
  }

  #save(request: WebRequest, response: WebResponse): Awaitable<void> {
    return this.exchange.session && runStep(request, response, saveSession, Passage.#rendering);
  }

  #render(request: WebRequest, response: WebResponse): Awaitable<void> {
    const { content } = response.draft;
    if (content.kind === 'response' && content.isForeign) {
      const renderFailed = () => response.draft.failure && this.#render(request, response);
      return runStep(request, response, () => relayIfFetched(response), renderFailed);
    }
    if (content.kind !== 'failure') return;
    const tables = [this.holder.options?.errorPages, this.#deployment.servletContext.errorPages];
    return renderFailure(request, response, content.error, {
      find: (error, status) => tables.map((table) => table?.find(error, status)).find(Boolean),
      show: (page, attributes) => this.forward(request, response, page, attributes),
    });
  }
}
