import { token } from '../context/token.js';
import type { Outcome } from '../controller/return-values.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { UNORDERED } from '../support/collections.js';
import { ModelAndView, simpleValuesOf } from '../view/model-and-view.js';
import type { Endpoint, EndpointMapping } from './endpoint.js';
import type { InterceptorPlan } from './interceptors.js';

/** Finds handlers of your own kind. Controllers have order 0 and view controllers 1; files come after any order. */
export interface HandlerMapping {
  readonly order?: number | undefined;
  /** Undefined or null passes the request on to the next mapping. */
  getHandler(request: WebRequest): unknown;
}

export const HandlerMapping = token<HandlerMapping>('HandlerMapping');

/** Runs what a `HandlerMapping` finds. A function of request and response, or an object with `handleRequest`, needs none. */
export interface HandlerAdapter {
  readonly order?: number | undefined;
  supports(handler: unknown): boolean;
  /** Returns nothing if it has written the response. */
  handle(request: WebRequest, response: WebResponse, handler: never): Awaitable<ModelAndView | Response | null | void>;
}

export const HandlerAdapter = token<HandlerAdapter>('HandlerAdapter');

type HandleRequest = (request: WebRequest, response: WebResponse) => ReturnType<HandlerAdapter['handle']>;

const DEFAULT_ADAPTER: HandlerAdapter = {
  supports: (handler) =>
    typeof handler === 'function' || typeof (handler as { handleRequest?: unknown }).handleRequest === 'function',
  handle: (request, response, handler: HandleRequest | { handleRequest: HandleRequest }) =>
    typeof handler === 'function' ? handler(request, response) : handler.handleRequest(request, response),
};

/** Takes what a strategy of the user's returns. A copy, since it may return one instance to everyone. */
export function toOutcome(result: unknown, response: WebResponse): Outcome {
  if (result instanceof Response) response.draft.send(result);
  if (!(result instanceof ModelAndView)) return undefined;
  const copy = new ModelAndView(result.view ?? result.viewName, result.model, result.status);
  copy.redirectValues = simpleValuesOf(result.model);
  return copy;
}

export function customMapping(
  { bean, order }: { bean: HandlerMapping; order: number },
  adapters: readonly HandlerAdapter[],
  interceptors: InterceptorPlan,
): EndpointMapping {
  const endpointFor = (handler: unknown): Endpoint | undefined => {
    if (handler === undefined || handler === null) return undefined;
    const adapter = [...adapters, DEFAULT_ADAPTER].find((candidate) => candidate.supports(handler));
    if (!adapter)
      throw new Error(
        `No HandlerAdapter supports what ${bean.constructor.name} found. Declare a HandlerAdapter bean that does`,
      );
    const handle: Endpoint['handle'] = (request, response) =>
      andThen(adapter.handle(request, response, handler as never), (result) => toOutcome(result, response));
    return { handler, interceptors, handle };
  };
  return { order: Math.min(order, UNORDERED), find: (request) => andThen(bean.getHandler(request), endpointFor) };
}
