import type { Context, Handler, Hono } from 'hono';
import { DirectInbound, type FetchCall } from '../exchange/fetch-inbound.js';
import { targetOf } from '../http/path/request-path.js';
import { type Awaitable, isPromise } from '../support/awaitable.js';
import type { Application } from './application.js';

const directFetches = new WeakSet<object>();

/** Whether it is one of those below, and no wrapper or proxy around one. */
export function isDirectFetch(fetch: object): boolean {
  return directFetches.has(fetch);
}

/**
 * A `fetch` for the application's own Hono app. While that has no routes or middleware of the user's, Hono would only
 * pass a request on, so the request goes to the container directly.
 */
export function directFetchFor(app: Hono, application: Application): Hono['fetch'] {
  const { fetch: throughHono, routes } = app;
  const [ownRoute] = routes;

  /** Has Hono take the request to this handler alone, with the app's own `onError` and `notFound`. */
  const runAlone = ({ request, env, executionContext }: FetchCall, handler: Handler) => {
    const { router } = app;
    app.router = { match: () => [[[[handler, ownRoute], {}]]] } as unknown as Hono['router'];
    try {
      return throughHono(request, env, executionContext);
    } finally {
      app.router = router;
    }
  };
  const contextFor = (call: FetchCall) => runAlone(call, (c) => c as never) as unknown as Context;
  const fail = (call: FetchCall, error: unknown) => runAlone(call, () => Promise.reject(error));

  const fetch: Hono['fetch'] = (request, env, executionContext) => {
    const { container } = application;
    if (!container || application.isClosing || routes.length > 1) return throughHono(request, env, executionContext);
    const { method } = request;
    const target = targetOf(request.url);
    const path = application.pathWithinContext(target.rawPath);
    if (path === undefined || method === 'HEAD') return throughHono(request, env, executionContext);
    const call = { request, env: env as FetchCall['env'], executionContext };
    try {
      const answer = container.serve(new DirectInbound(call, method, contextFor), target, path) as Awaitable<Response>;
      return isPromise(answer) ? answer.catch((error) => fail(call, error)) : answer;
    } catch (error) {
      return fail(call, error);
    }
  };
  directFetches.add(fetch);
  return fetch;
}
