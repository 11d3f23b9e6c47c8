import type { BodyWriter } from '../binding/body-writer.js';
import { checkAsyncSupported, isStreamed } from '../binding/stream-writer.js';
import type { ErrorStatus } from '../http/error-status.js';
import { ResponseEntity } from '../http/response-entity.js';
import { isEventStream } from '../http/sse.js';
import type { Awaitable } from '../support/awaitable.js';
import { isAttributeSource } from '../view/model.js';
import { ModelAndView, simpleValuesOf } from '../view/model-and-view.js';
import { isView, type View } from '../view/view.js';
import type { Invocation } from './invocation.js';

/** What is known at start-up about the way a method answers. */
export interface ReturnPlan {
  readonly writer: BodyWriter;
  readonly isBody: boolean;
  readonly status: ErrorStatus | undefined;
  /** From `@ModelAttribute` on the handler itself. */
  readonly attributeName: string | undefined;
  /** Whether it takes the WebResponse, so that returning nothing means that it has answered. */
  readonly takesResponse: boolean;
}

/** Undefined if the response is complete. */
export type Outcome = ModelAndView | undefined;

function withModel({ model, redirectAttributes }: Invocation, view?: string | View): ModelAndView {
  const result = new ModelAndView(view);
  result.model = model.asMap();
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
    return plan.takesResponse || plan.status || call.response.isAnswered ? undefined : withModel(call);
  }
  if (typeof value === 'object' && isView(value)) return withModel(call, value);
  if (isAttributeSource(value)) return withModel(call).addAllObjects(value);
  throw new TypeError(
    `${call.request.handler} returned a value that is no view or model. To send it, add @ResponseBody()`,
  );
}

export function handleReturnValue(value: unknown, call: Invocation, plan: ReturnPlan): Awaitable<Outcome | void> {
  const { request, response } = call;
  const { status, writer } = plan;
  if (status?.reason) return response.sendError(status.status, status.reason);
  if (response.failure) return undefined;
  if (status) response.setStatus(status.status);
  if (typeof value === 'object' && value !== null && value.constructor !== Object) {
    if (value instanceof ResponseEntity) return writer.writeEntity(value, request, response);
    if (value instanceof ModelAndView) return mergeModelAndView(call, value);
    if (value instanceof Response) {
      response.send(value);
      if (isEventStream(value.headers.get('content-type'))) checkAsyncSupported(request);
      return undefined;
    }
    if (isStreamed(value)) return writer.write(value, request, response);
  }
  return plan.isBody ? writer.write(value, request, response) : toView(value, call, plan);
}
