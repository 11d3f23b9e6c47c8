import type { MiddlewareHandler } from 'hono';
import { type Awaitable, andThen, ignore, isPromise } from '../support/awaitable.js';
import type { Filter, ServletFilter } from './filter.js';
import { publish, refreshRawRequest } from './hono-context.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

/** The rest of the chain. It never throws: whatever fails in it has been rendered by the time it settles. */
type Rest = (response: WebResponse) => Awaitable<void>;

function calledTwice(): Error {
  return new Error('A filter continued the chain twice');
}

function runObject(filter: Filter, request: WebRequest, response: WebResponse, rest: Rest): Awaitable<void> {
  let hasContinued = false;
  let running: Awaitable<void>;
  const doFilter = () => {
    if (hasContinued) throw calledTwice();
    hasContinued = true;
    running = rest(response);
    return running;
  };
  // Waits for the chain even if the filter, written as it would be in Java, does not.
  const finish = (returned: unknown) =>
    andThen(running, () => void (returned instanceof Response && response.send(returned)));
  const fail = (error: unknown) => andThen(running, () => Promise.reject(error));
  try {
    const returned = filter.doFilter(request, response, { doFilter });
    return isPromise(returned) ? Promise.resolve(returned).then(finish, fail) : finish(returned);
  } catch (error) {
    return fail(error);
  }
}

async function runMiddleware(middleware: MiddlewareHandler, request: WebRequest, response: WebResponse, rest: Rest) {
  const { exchange, hono: c } = request;
  const inner = response.fork();
  let running: Promise<void> | undefined;
  let hasFinished = false;
  const proceed = async () => {
    const work = rest(inner);
    if (work) await work;
    if (inner.isAbandoned) return;
    publish(exchange, inner.toResponse());
    hasFinished = true;
  };
  const next = () => {
    if (running) return Promise.reject(calledTwice());
    running = proceed();
    return running;
  };
  refreshRawRequest(request);
  try {
    const returned = await middleware(c, next);
    if (hasFinished) return;
    const answer = returned ?? (c.finalized ? c.res : undefined);
    if (!(answer instanceof Response))
      throw new Error('A middleware among the filters neither awaited next() nor returned a Response');
    response.send(answer);
  } finally {
    if (hasFinished) response.resume(c.res);
    else if (running) {
      // As after Hono's timeout: the handler runs on, but its response is no longer wanted.
      inner.abandon();
      exchange.abandoned = Promise.all([exchange.abandoned, running.catch(ignore)]);
    }
  }
}

export function runFilter(
  filter: ServletFilter,
  request: WebRequest,
  response: WebResponse,
  rest: Rest,
): Awaitable<void> {
  if (typeof filter === 'function') return runMiddleware(filter, request, response, rest);
  // A filter object may call getParameter, which cannot wait for the form.
  const { exchange } = request;
  if (!exchange.mayHaveBody || !exchange.body.needsLoading) return runObject(filter, request, response, rest);
  // A failure is kept for the dispatcher to raise.
  const run = () => runObject(filter, request, response, rest);
  return exchange.body.bytes().then(run, run);
}
