import { token } from '../context/token.js';
import type { ControllerBean } from '../controller/controller-bean.js';
import type { Outcome } from '../controller/return-values.js';
import type { WebResponse } from '../exchange/web-response.js';
import { statusOf } from '../http/error-status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, attempt, firstOf } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { dispatchContextOf } from '../view/dispatch-context.js';
import { type ModelAndView, REDIRECT } from '../view/model-and-view.js';
import type { ViewSetup } from '../view/view.js';
import { withViewName } from '../view/view-names.js';
import { toOutcome } from './custom-handlers.js';
import type { Endpoint } from './endpoint.js';

/** Turns an error into a response. A bean comes after the default resolvers, unless its order is negative. */
export interface HandlerExceptionResolver {
  readonly order?: number | undefined;
  /** Returns a view or a `Response`, or writes to the response. Doing neither passes the error on. */
  resolveException(
    request: WebRequest,
    response: WebResponse,
    handler: unknown,
    error: Error,
  ): Awaitable<ModelAndView | Response | undefined | null | void>;
}

export const HandlerExceptionResolver = token<HandlerExceptionResolver>('HandlerExceptionResolver');

export interface Failure {
  readonly request: WebRequest;
  readonly response: WebResponse;
  readonly endpoint: Endpoint | undefined;
  readonly error: Error;
}

/** Gives undefined to pass the error on. */
export type ResolverStep = (failure: Failure) => Awaitable<{ readonly outcome: Outcome } | undefined>;

/** An exception handler that throws is logged, and the first error goes on to the next resolver. */
export function exceptionHandlerStep(advice: readonly ControllerBean[]): ResolverStep {
  const general = advice.filter((bean) => bean.advises(undefined));
  return ({ request, response, endpoint, error }) => {
    const handling = (endpoint?.errorHandlers ?? general).map((bean) => bean.handlingFor(error)).find(Boolean);
    if (!handling) return undefined;
    return attempt(
      () =>
        andThen(
          handling(request, response),
          (outcome): Awaited<ReturnType<ResolverStep>> => ({ outcome: outcome ?? undefined }),
        ),
      (thrown) => {
        if (thrown !== error) request.exchange.logOnce(toError(thrown), 'failed in an exception handler');
        response.draft.reset();
        return undefined;
      },
    );
  };
}

/** For `@ResponseStatus`, ResponseStatusException and the framework's own 4xx, and Hono's HTTPException. */
export const statusStep: ResolverStep = ({ response, error }) => {
  if (!statusOf(error)) return undefined;
  response.draft.fail(error);
  return { outcome: undefined };
};

export function customStep(resolver: HandlerExceptionResolver): ResolverStep {
  return ({ request, response, endpoint, error }) =>
    andThen(resolver.resolveException(request, response, endpoint?.handler, error), (result) => {
      const outcome = toOutcome(result, response);
      if (!outcome) return response.draft.isAnswered ? { outcome } : undefined;
      // As in Spring, an empty ModelAndView says that the response is complete.
      const isEmpty =
        outcome.view === undefined && outcome.viewName === undefined && Object.keys(outcome.model).length === 0;
      if (isEmpty && outcome.status) response.setStatus(outcome.status);
      outcome.redirectValues = undefined;
      return { outcome: isEmpty ? undefined : outcome };
    });
}

/** An error view without a status of its own takes the error's, with the headers that go with it, such as Allow. */
function prepareErrorView(response: WebResponse, viewStatus: number | undefined, error: Error): void {
  const { status = 500, headers = {} } = statusOf(error) ?? {};
  if (viewStatus !== undefined && viewStatus !== status) return;
  response.setStatus(status);
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
}

/** Asks the resolvers in order, and gives the view to render, if any. Throws the error if none of them takes it. */
export function resolveFailure(failure: Failure, steps: readonly ResolverStep[], setup: ViewSetup): Awaitable<Outcome> {
  const { request, response, error } = failure;
  const { exchange } = request;
  // An error page that fails gets the default document, and no second round of handlers.
  if (request.errorAttributes) throw error;
  exchange.beginErrorHandling(error);
  dispatchContextOf(request).outputFlash = undefined;
  response.draft.reset();
  const found = firstOf(steps, (step) => step(failure));
  return andThen(found, (resolution) => {
    if (!resolution) throw error;
    const outcome = resolution.outcome && withViewName(resolution.outcome, request, setup);
    if (outcome && !response.draft.hasStatus && !outcome.viewName?.startsWith(REDIRECT))
      prepareErrorView(response, outcome.status, error);
    if (!response.draft.failure && (outcome?.status ?? response.status) >= 500) exchange.logOnce(error);
    return outcome;
  });
}
