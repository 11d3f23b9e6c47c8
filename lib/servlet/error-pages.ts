import { prefersHtml } from '../http/accept.js';
import { type ErrorStatus, statusOf } from '../http/error-status.js';
import { forbidsBody } from '../http/status.js';
import { type Awaitable, andThen, attempt } from '../support/awaitable.js';
import { type Class, lineage } from '../support/classes.js';
import { findInCauses, toError } from '../support/errors.js';
import { defaultErrorDocument, type ErrorDocument, errorDetailsDocument } from './error-document.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

/** By class, nearest first, then by status. A page for all errors does not take those that have a status. */
function pageFor(pages: ReadonlyMap<number | Class, string>, error: Error, answer: ErrorStatus | undefined) {
  const byClass = (candidate: Error) =>
    lineage(candidate.constructor)
      .map((type) => (type === Error ? undefined : pages.get(type)))
      .find(Boolean);
  const specific = answer ? byClass(error) : findInCauses(error, byClass);
  return specific ?? (answer ? pages.get(answer.status) : (pages.get(Error) ?? pages.get(500)));
}

/** Starts the response over, with the status and the headers that the error asks for. */
export function prepareFor(response: WebResponse, { status, headers = {}, res }: ErrorStatus): void {
  response.reset();
  response.setStatus(status);
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  for (const [name, value] of res?.headers ?? []) if (!name.startsWith('content-')) response.setHeader(name, value);
}

function sendDocument(request: WebRequest, response: WebResponse, answer: ErrorStatus, document: ErrorDocument): void {
  prepareFor(response, answer);
  request.exchange.varyOn('Accept');
  if (!forbidsBody(answer.status)) response.setBody(document.text, document.contentType);
}

function sendDefault(request: WebRequest, response: WebResponse, answer: ErrorStatus): void {
  if (answer.res) {
    response.reset();
    response.send(answer.res);
  } else {
    const document = defaultErrorDocument(answer, request.original.requestURI, request.getHeader('accept'));
    sendDocument(request, response, answer, document);
  }
}

/** Turns the response's failure into its content: an error page, or the default document if there is none or it fails. */
export function renderFailure(request: WebRequest, response: WebResponse, error: Error): Awaitable<void> {
  const { exchange, servletContext } = request;
  const own = statusOf(error);
  const answer = own ?? { status: 500 };
  const { status } = answer;
  if (status >= 500) exchange.logOnce(error);
  if (status >= 500 && servletContext.settings.showsErrorDetails && prefersHtml(request.getHeader('accept'))) {
    return sendDocument(request, response, answer, errorDetailsDocument(status, error, request));
  }
  const page = request.errorAttributes || status < 400 ? undefined : pageFor(servletContext.errorPages, error, own);
  if (page === undefined) return sendDefault(request, response, answer);

  prepareFor(response, answer);
  const attributes = { status, path: request.original.requestURI, error };
  const rendered = attempt(
    () => exchange.container.dispatchError(request, response, page, attributes),
    (thrown) => void response.fail(toError(thrown)),
  );
  return andThen(rendered, () => {
    exchange.error = error;
    if (!response.failure) return;
    exchange.logOnce(response.failure, `could not show the error page ${page}`);
    sendDefault(request, response, answer);
  });
}
