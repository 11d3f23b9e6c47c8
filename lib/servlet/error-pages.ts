import { prefersHtml } from '../http/accept.js';
import { type ErrorStatus, statusOf } from '../http/error-status.js';
import { forbidsBody } from '../http/status.js';
import { type Awaitable, andThen, attempt } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { defaultErrorDocument, type ErrorDocument, errorDetailsDocument } from './error-document.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

function pageFor(
  { original, servletContext }: WebRequest,
  error: Error,
  ownStatus: number | undefined,
): string | undefined {
  const own = original.destination.match.holder.registration?.errorPages;
  return own?.find(error, ownStatus) ?? servletContext.errorPages.find(error, ownStatus);
}

/** Starts the response over, with the status and the headers that the error asks for. */
function prepareFor(response: WebResponse, { status, headers = {}, res }: ErrorStatus): void {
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
  if (answer.res && !answer.res.bodyUsed) {
    response.reset();
    response.send(answer.res.clone());
    response.setStatus(answer.status);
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
  const page = request.errorAttributes || status < 400 ? undefined : pageFor(request, error, own?.status);
  if (page === undefined) return sendDefault(request, response, answer);

  prepareFor(response, answer);
  const attributes = { status, path: request.original.requestURI, error };
  const rendered = attempt(
    () => exchange.container.dispatchError(request, response, page, attributes),
    (thrown) => void response.fail(toError(thrown)),
  );
  return andThen(rendered, () => {
    exchange.error = error;
    // A `Response` that the page made has 200 unless it says otherwise.
    if (response.status === 200) response.setStatus(status);
    if (!response.failure) return;
    // A page that this client may not have, or cannot accept, is no fault of the application's.
    if (![401, 403, 406].includes(response.status))
      exchange.logOnce(response.failure, `could not show the error page ${page}`);
    sendDefault(request, response, answer);
  });
}
