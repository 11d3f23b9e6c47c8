// How the container runs a filter or a servlet so that the filters around it get a finished response.

import { commitSession } from '../exchange/request-session.js';
import type { WebResponse } from '../exchange/web-response.js';
import { withoutStaleHeaders } from '../http/response/fetched-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';

export type Step = (request: WebRequest, response: WebResponse) => Awaitable<void>;

/** Runs a step and then `after`, which finds whatever went wrong in the step as the response's failure. */
export function runStep(request: WebRequest, response: WebResponse, step: Step, after: Step): Awaitable<void> {
  try {
    const running = step(request, response);
    if (isPromise(running)) return finishLater(request, response, running, after);
  } catch (error) {
    response.draft.fail(toError(error));
  }
  return after(request, response);
}

function finishLater(request: WebRequest, response: WebResponse, running: Promise<void>, after: Step): Promise<void> {
  const fail = (error: unknown) => {
    response.draft.fail(toError(error));
    return after(request, response);
  };
  return Promise.resolve(running).then(() => after(request, response), fail);
}

/** Makes a response from `fetch` fit to be sent on. */
export function relayIfFetched({ draft }: WebResponse): Awaitable<void> {
  const { content } = draft;
  const relayed = content.kind === 'response' && content.isForeign && withoutStaleHeaders(content.response);
  if (relayed) return andThen(relayed, (response) => draft.exchangeContent({ ...content, response }));
}

/** What a handler does to the session after a filter has given up on it is dropped. */
export function saveSession({ exchange }: WebRequest, response: WebResponse): Awaitable<void> {
  const { session } = exchange;
  if (session && !response.draft.isAbandoned) return commitSession(session, exchange, response);
}
