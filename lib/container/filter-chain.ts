import type { MiddlewareHandler } from 'hono';
import { withFormLoaded } from '../exchange/body-reading.js';
import { shareWithHono } from '../exchange/exchange-request.js';
import { toResponse } from '../exchange/response-output.js';
import { WebResponse } from '../exchange/web-response.js';
import type { Filter, ServletFilter, WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, ignore, isPromise } from '../support/awaitable.js';
import type { Step } from './steps.js';

/** One filter's place in a request. */
export interface FilterCall {
  readonly request: WebRequest;
  readonly response: WebResponse;
  /** The rest of the chain. It never throws: whatever fails in it has been rendered by the time it settles. */
  readonly rest: Step;
  readonly passage: { abandon(work: Promise<unknown>): void };
}

function calledTwice(): Error {
  return new Error('A filter continued the chain twice');
}

/** The filters that have been told that what they hand on is ignored. */
const warned = new WeakSet<Filter>();

function requestToHandOn(given: unknown, filter: Filter, own: WebRequest): WebRequest {
  if (given === undefined || given === own) return own;
  if (own.isSameDispatch(given)) {
    const headers = given.descent?.replacements?.headers;
    if (headers?.size) own.exchange.replaceHeaders(headers);
    return given;
  }
  if (!warned.has(filter)) {
    own.servletContext.logger.warn(
      `${filter.constructor.name} gives chain.doFilter() an object of its own, which is ignored. Give it request.with({ headers, parameters }).`,
    );
  }
  warned.add(filter);
  return own;
}

function runObject(filter: Filter, { request, response, rest }: FilterCall): Awaitable<void> {
  let hasContinued = false;
  let running: Awaitable<void>;
  const doFilter = (given?: WebRequest) => {
    if (hasContinued) throw calledTwice();
    hasContinued = true;
    running = rest(requestToHandOn(given, filter, request), response);
    return running;
  };
  // Waits for the chain even if the filter, written as it would be in Java, does not.
  const finish = (returned: unknown) =>
    andThen(running, () => void (returned && returned instanceof Response && response.draft.send(returned)));
  const fail = (error: unknown) => andThen(running, () => Promise.reject(error));
  try {
    const returned = filter.doFilter(request, response, { doFilter });
    return isPromise(returned) ? Promise.resolve(returned).then(finish, fail) : finish(returned);
  } catch (error) {
    return fail(error);
  }
}

async function runMiddleware(middleware: MiddlewareHandler, { request, response, rest, passage }: FilterCall) {
  const { exchange } = request;
  const bridge = shareWithHono(request);
  const { c } = bridge;
  const inner = response.draft.fork();
  let running: Promise<void> | undefined;
  let hasFinished = false;
  const finish = () => {
    if (inner.isAbandoned) return;
    bridge.publish(toResponse(inner), exchange.error);
    hasFinished = true;
  };
  const next = () => {
    if (running) return Promise.reject(calledTwice());
    running = Promise.resolve(andThen(rest(request, new WebResponse(inner)), finish));
    return running;
  };
  bridge.refresh();
  try {
    const returned = await middleware(c, next);
    if (hasFinished) return;
    const answer = returned ?? (c.finalized ? c.res : undefined);
    if (!(answer instanceof Response))
      throw new Error('A middleware among the filters neither awaited next() nor returned a Response');
    response.draft.send(answer);
  } finally {
    if (hasFinished) response.draft.resume(c.res, inner);
    else if (running) {
      // As after Hono's timeout: the handler runs on, but its response is no longer wanted.
      inner.abandon();
      exchange.session?.current?.detachValues();
      passage.abandon(running.catch(ignore));
    }
  }
}

export function runFilter(filter: ServletFilter, call: FilterCall): Awaitable<void> {
  if (typeof filter === 'function') return runMiddleware(filter, call);
  return withFormLoaded(call.request, () => runObject(filter, call));
}
