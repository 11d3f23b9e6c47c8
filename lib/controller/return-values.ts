import type { BodyWriter } from '../binding/body-writer.js';
import { checkAsyncSupported, isStreamed } from '../binding/stream-writer.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { ErrorStatus } from '../http/error-status.js';
import { ProblemDetail } from '../http/response/problem-detail.js';
import { ResponseEntity } from '../http/response/response-entity.js';
import { isEventStream } from '../http/response/sse.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import { andThen } from '../support/awaitable.js';
import { isJsx, jsxView } from '../view/jsx-view.js';
import { isAttributeSource } from '../view/model.js';
import { ModelAndView, simpleValuesOf } from '../view/model-and-view.js';
import { isView, type View } from '../view/view.js';
import type { ResponseShape } from './decorators.js';
import type { HandlerMethod } from './handler-method.js';
import type { Invocation } from './invocation.js';

/** Lets handlers return values of a kind of your own. Add one in `addReturnValueHandlers`. */
export interface ReturnValueHandler<Value = never> {
  /** Asked of what every handler and exception handler returns. The first that says yes gets the value. */
  supports(value: unknown, handler: HandlerMethod): boolean;
  /** Gives what to treat as the handler's result instead. It may be async. */
  handle(value: Value, request: WebRequest): unknown;
}

/** What `webSocket` gives. It is known by its method, so that a bundle without WebSockets can leave them out. */
export interface SelfAnswering {
  answerHandshake(request: WebRequest, response: WebResponse): void;
}

function isSelfAnswering(value: object): value is SelfAnswering {
  return typeof (value as SelfAnswering).answerHandshake === 'function';
}

/** What is known at start-up about the way a method answers. */
export interface ReturnPlan {
  readonly handler: HandlerMethod;
  readonly customHandlers: readonly ReturnValueHandler[];
  readonly writer: BodyWriter;
  readonly isBody: boolean;
  readonly shape: ResponseShape | undefined;
  readonly status: ErrorStatus | undefined;
  /** From `@ModelAttribute` on the handler itself. */
  readonly attributeName: string | undefined;
  /** Whether it takes the WebResponse, so that returning nothing means that it has answered. */
  readonly takesResponse: boolean;
}

/** Undefined if the response is complete. */
export type Outcome = ModelAndView | undefined;

function withModel({ model, redirectAttributes, pathValues }: Invocation, view?: string | View): ModelAndView {
  const result = new ModelAndView(view);
  result.model = model.asMap();
  result.pathValues = pathValues;
  result.redirectValues = redirectAttributes?.asMap();
  return result;
}

/** A copy, since a handler may return one and the same instance to everyone. */
function mergeModelAndView(call: Invocation, returned: ModelAndView): ModelAndView {
  const result = withModel(call, returned.view ?? returned.viewName).addAllObjects(returned.model);
  result.status = returned.status;
  result.redirectValues = { ...result.redirectValues, ...simpleValuesOf(returned.model) };
  return result;
}

function toView(value: unknown, call: Invocation, plan: ReturnPlan): Outcome {
  if (plan.attributeName !== undefined) return withModel(call).addObject(plan.attributeName, value);
  if (typeof value === 'string') return withModel(call, value);
  if (value === undefined || value === null) {
    return plan.takesResponse || plan.status || call.response.draft.isAnswered ? undefined : withModel(call);
  }
  if (typeof value === 'object' && isView(value)) return withModel(call, value);
  if (isAttributeSource(value)) return withModel(call).addAllObjects(value);
  throw new TypeError(
    `${call.request.handler} returned something that is neither a view nor a model. To send it as the body, add @ResponseBody()`,
  );
}

/** A `Headers` or a problem is a whole answer, as an entity is. */
function toEntity(value: object, status: number): ResponseEntity | undefined {
  if (value instanceof ResponseEntity) return value;
  if (value instanceof ProblemDetail) return ResponseEntity.status(value.status).body(value);
  return value instanceof Headers ? ResponseEntity.status(status).headers(value) : undefined;
}

function answerWith(value: unknown, call: Invocation, plan: ReturnPlan): Awaitable<Outcome | void> {
  const { request, response } = call;
  const { draft } = response;
  const { status, writer } = plan;
  if (status?.reason) return response.sendError(status.status, status.reason);
  if (draft.failure) return undefined;
  if (status) response.setStatus(status.status);
  // As in Spring, a redirect that the handler has sent stands, unless it returns a whole answer.
  const isRedirected = draft.content.kind === 'redirect';
  if (typeof value === 'object' && value !== null && value.constructor !== Object && !Array.isArray(value)) {
    const entity = toEntity(value, response.status);
    const body = entity?.getBody();
    if (entity && typeof body === 'object' && body !== null && isJsx(body))
      return andThen(writer.writeEntity(entity.body(null), request, response), () => withModel(call, jsxView(body)));
    if (entity) return writer.writeEntity(entity, request, response);
    if (value instanceof ModelAndView) return mergeModelAndView(call, value);
    if (isJsx(value)) return withModel(call, jsxView(value));
    if (value instanceof Response) {
      draft.send(value);
      if (isEventStream(value.headers.get('content-type'))) checkAsyncSupported(request);
      return undefined;
    }
    if (isStreamed(value) && !isRedirected) return writer.write(value, request, response);
    if (isSelfAnswering(value) && !isRedirected) return value.answerHandshake(request, response);
  }
  if (!plan.isBody) return toView(value, call, plan);
  return isRedirected ? undefined : writer.write(value, request, response);
}

function answerThroughHandlers(value: unknown, call: Invocation, plan: ReturnPlan): Awaitable<Outcome | void> {
  const { customHandlers, handler } = plan;
  const custom = customHandlers.length > 0 && customHandlers.find((candidate) => candidate.supports(value, handler));
  if (!custom) return answerWith(value, call, plan);
  return andThen(custom.handle(value as never, call.request), (result) => answerWith(result, call, plan));
}

export function handleReturnValue(value: unknown, call: Invocation, plan: ReturnPlan): Awaitable<Outcome | void> {
  if (!plan.shape) return answerThroughHandlers(value, call, plan);
  return andThen(plan.shape.apply(value, call, plan.handler), (shaped) => answerThroughHandlers(shaped, call, plan));
}
