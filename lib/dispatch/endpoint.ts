import type { ControllerBean } from '../controller/controller-bean.js';
import type { Handle } from '../controller/controller-routes.js';
import type { Admission } from '../controller/handler-weaving.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import type { InterceptorPlan } from './interceptors.js';

/** A handler, with all that the dispatcher needs to run it. */
export interface Endpoint {
  /** What interceptors and logs see. */
  readonly handler: unknown;
  readonly interceptors: InterceptorPlan;
  readonly handle: Handle;
  /** For a controller's method: where to look for an exception handler. */
  readonly errorHandlers?: readonly ControllerBean[];
  /** For a controller's method: whether it takes the body as a whole, so that a multipart one must be kept as sent. */
  readonly takesBody?: boolean;
  /** For a controller's method: what is asked before its body and its arguments are read. */
  readonly admit?: Admission | undefined;
}

/** One way of finding the endpoint for a request. It sets the request's pattern and path variables. */
export interface EndpointMapping {
  readonly order: number;
  find(request: WebRequest): Awaitable<Endpoint | undefined>;
}

/** A handler of the framework's own, named for logs. */
export function namedHandler(name: string): object {
  return { toString: () => name };
}

export function answerOptions(
  response: WebResponse,
  methods: readonly string[],
  patchTypes: readonly string[] = [],
): undefined {
  const allowed = new Set([...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS']);
  response.draft.putHeader('allow', [...allowed].sort().join(', '));
  if (patchTypes.length > 0) response.draft.putHeader('accept-patch', patchTypes.join(', '));
  response.draft.setBody(null, undefined);
  return undefined;
}
