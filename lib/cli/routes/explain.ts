// The request goes through the real container's lookup and a real dispatch, in which every endpoint that would run the
// user's code is replaced by one that does not.

import { type Context, Hono } from 'hono';
import type { Application } from '../../container/application.js';
import { Dispatch, type DispatcherSetup } from '../../dispatch/dispatch.js';
import type { Endpoint, EndpointMapping } from '../../dispatch/endpoint.js';
import { answerOtherMethods } from '../../dispatch/path-mapping.js';
import { DEFAULT_SERVLET, defaultServletMapping } from '../../dispatch/static-files.js';
import { HonoInbound } from '../../exchange/fetch-inbound.js';
import type { WebResponse } from '../../exchange/web-response.js';
import { targetOf } from '../../http/path/request-path.js';
import { dispatcherOf, entriesOf } from '../../openapi/dispatchers.js';
import type { WebRequest } from '../../servlet/servlet-api.js';
import type { Awaitable } from '../../support/awaitable.js';
import { UNORDERED } from '../../support/collections.js';
import { dispatchContextOf } from '../../view/dispatch-context.js';
import { asAnnotated, summaryOf } from './access.js';
import { filtersAt, interceptorName, isDefaultServlet, type RouteListing, routeOf } from './listing.js';

/** What a request would meet, as far as it gets. */
export interface Explanation {
  servlet?: string;
  filters: string[];
  /** What the guards ask of it. They are not run. */
  access?: string | undefined;
  interceptors: string[];
  handler?: string;
  pattern?: string;
  pathVariables?: Readonly<Record<string, string>>;
  /** Set if the framework itself answers. */
  status?: number;
  reason?: string;
  /** If no route takes the request: those that have its path, but ask for something else. */
  candidates?: RouteListing[];
}

/** The part of the endpoint's work that is the framework's alone. */
function harmlessHandle(mapping: EndpointMapping, endpoint: Endpoint): Endpoint['handle'] {
  const isFilesOrRedirect = mapping.order > UNORDERED && mapping.order < defaultServletMapping.order;
  if (isFilesOrRedirect) return endpoint.handle;
  const isUsers = entriesOf(mapping).length === 0 || endpoint.errorHandlers !== undefined;
  if (isUsers) return () => undefined;
  // A view controller would take the flash from the session. What is left is the answer to OPTIONS.
  return 'pattern' in endpoint ? (request, response) => void answerOtherMethods(request, response) : endpoint.handle;
}

function disarmed(setup: DispatcherSetup, found: Explanation): DispatcherSetup {
  const mappings = setup.mappings.map((mapping) => ({
    order: mapping.order,
    async find(request: WebRequest): Promise<Endpoint | undefined> {
      const endpoint = await mapping.find(request);
      // The dispatch knows the default servlet by its identity, and the app's may be of another copy of this package.
      if (!endpoint || isDefaultServlet(mapping)) return endpoint && DEFAULT_SERVLET;
      const interceptors = () => {
        found.interceptors = endpoint.interceptors(request).map((interceptor) => interceptorName(interceptor, setup));
        return [];
      };
      return { ...endpoint, interceptors, handle: harmlessHandle(mapping, endpoint) };
    },
  }));
  return { ...setup, mappings, resolvers: [] };
}

/** The status and the reason of what the framework answers in this step, if it does. */
async function answerOf(step: () => Awaitable<void>, response: WebResponse): Promise<Partial<Explanation>> {
  try {
    await step();
  } catch (error) {
    const { status, message } = error as Error & { status?: number };
    if (status === undefined) throw error;
    return { status, reason: message };
  }
  const { status } = response;
  const [location, allow] = [response.getHeader('location'), response.getHeader('allow')];
  if (location) return { status, reason: `A redirect to ${location}` };
  if (allow) return { status, reason: `The path allows ${allow}` };
  if (response.getHeader('access-control-allow-methods')) return { status, reason: 'The CORS preflight is granted' };
  return {};
}

/** Keeps a handler of the user's own kind, which may be any value, to one line. */
function handlerName(handler: unknown): string {
  if (typeof handler === 'function') return handler.name || 'a function';
  const { toString: print, constructor: type } = Object(handler);
  return print && print !== Object.prototype.toString ? String(handler) : (type?.name ?? 'Object');
}

/** The command and the app each have a copy of this package, and both must find the one dispatch context. */
function shareDispatchContext(request: WebRequest): void {
  const { exchange } = request;
  const context = dispatchContextOf(request);
  const findState = exchange.findState.bind(exchange);
  exchange.findState = <T>(type: new () => T) =>
    ('startView' satisfies keyof typeof context) in type.prototype ? (context as T) : findState(type);
}

async function explainDispatch(setup: DispatcherSetup, request: WebRequest, response: WebResponse, found: Explanation) {
  shareDispatchContext(request);
  const answer = await answerOf(() => new Dispatch(disarmed(setup, found), request, response).run(), response);
  const { handler, bestMatchingPattern: pattern, pathVariables } = request;
  if (handler !== undefined) found.handler = handlerName(handler);
  if (pattern) Object.assign(found, { pattern, pathVariables });
  Object.assign(found, answer);
  if (handler !== undefined && answer.status === 404) found.reason = 'There is no such file';
  if (pattern || (answer.status ?? 0) < 400) return;
  const atPath = setup.mappings
    .flatMap(entriesOf)
    .filter((entry) => entry.pattern.match(request.destination.lookupSegments));
  found.candidates = atPath.map((entry) => routeOf(entry, setup));
}

async function explainIn(c: Context, application: Application): Promise<Explanation> {
  const container = await application.start();
  const target = targetOf(c.req.url);
  const rawPath = application.pathWithinContext(target.rawPath);
  if (rawPath === undefined) {
    const reason = `${target.rawPath} is outside the context path ${container.deployment.settings.contextPath}`;
    return { filters: [], interceptors: [], status: 404, reason };
  }
  const { exchange, request, response, holder } = container.open(new HonoInbound(c), target, rawPath);
  const { path } = request.destination;
  const filters = filtersAt(holder, path).map(({ options }) => options.name);
  const found: Explanation = { servlet: holder.name, filters, interceptors: [] };
  const { guards } = container.deployment;
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  const describeAccess = () =>
    summaryOf({ method, path, isPattern: false, handler: asAnnotated(request.handler) }, guards);
  found.access = describeAccess();
  const own = guards
    .flatMap(({ routes }) => routes ?? [])
    .find((route) => route.method === method && route.path === path);
  if (own) return { ...found, handler: own.name };
  if (!holder.options) {
    const answer = await answerOf(() => holder.servlet.service(request, response), response);
    return { ...found, ...answer, ...(answer.status === 404 && { reason: `No servlet is mapped to ${path}` }) };
  }
  const setup = await dispatcherOf(holder, container.deployment);
  if (!setup) return { ...found, handler: 'the servlet itself, which is no dispatcher' };
  await explainDispatch(setup, request, response, found);
  await exchange.end();
  // Again, now that the handler and its decorators are known.
  return { ...found, access: describeAccess() };
}

export function explain(application: Application, request: Request): Promise<Explanation> {
  return new Promise((resolve, reject) => {
    const contextMaker = new Hono().all('*', (c) => {
      explainIn(c, application).then(resolve, reject);
      return new Response();
    });
    contextMaker.fetch(request);
  });
}
