import { type ErrorAttributes, originalOf } from '../exchange/exchange-request.js';
import type { WebResponse } from '../exchange/web-response.js';
import { prefersHtml } from '../http/accept.js';
import { type ErrorStatus, statusOf } from '../http/error-status.js';
import { forbidsBody } from '../http/status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, attempt } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import { defaultErrorDocument, type ErrorDocument, errorDetailsDocument } from './error-document.js';

/** The error pages that apply to one request. */
export interface ErrorPages {
  find(error: Error, ownStatus: number | undefined): string | undefined;
  show(page: string, attributes: ErrorAttributes): Awaitable<void>;
}

/** Starts the response over, with the status and the headers that the error asks for. */
function prepareFor(response: WebResponse, { status, headers = {}, res }: ErrorStatus): void {
  response.draft.reset();
  response.setStatus(status);
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  for (const [name, value] of res?.headers ?? []) if (!name.startsWith('content-')) response.setHeader(name, value);
}

function sendDocument(request: WebRequest, response: WebResponse, answer: ErrorStatus, document: ErrorDocument): void {
  prepareFor(response, answer);
  request.exchange.varyOn('Accept');
  if (!forbidsBody(answer.status)) response.draft.setBody(document.text, document.contentType);
}

/** A reason may be a message code. Looking that up must not keep the error from being shown. */
function withTranslatedReason(request: WebRequest, answer: ErrorStatus): Awaitable<ErrorStatus> {
  const { reason } = answer;
  if (!reason || answer.status >= 500 || !/^[\w.-]+$/.test(reason)) return answer;
  const translate = (locale: Intl.Locale) => request.services.messageSource.getMessage(reason, undefined, locale);
  const message = attempt(
    () => andThen(request.getLocale(), translate),
    () => undefined,
  );
  const { status, headers, errors, res } = answer;
  return andThen(message, (found) => ({ status, headers, errors, res, reason: found ?? reason }));
}

function sendDefault(request: WebRequest, response: WebResponse, answer: ErrorStatus): Awaitable<void> {
  if (answer.res && !answer.res.bodyUsed) {
    response.draft.reset();
    response.draft.send(answer.res.clone());
    response.setStatus(answer.status);
    return;
  }
  return andThen(withTranslatedReason(request, answer), (translated) => {
    const document = defaultErrorDocument(translated, originalOf(request).requestURI, request.getHeader('accept'));
    sendDocument(request, response, answer, document);
  });
}

/** Turns the response's failure into its content: an error page, or the default document if there is none or it fails. */
export function renderFailure(
  request: WebRequest,
  response: WebResponse,
  error: Error,
  pages: ErrorPages,
): Awaitable<void> {
  const { exchange, servletContext } = request;
  const own = statusOf(error);
  const answer = own ?? { status: 500 };
  const { status } = answer;
  if (status >= 500) exchange.logOnce(error);
  if (status >= 500 && servletContext.settings.showsErrorDetails && prefersHtml(request.getHeader('accept'))) {
    return sendDocument(request, response, answer, errorDetailsDocument(status, error, request));
  }
  const page = request.errorAttributes || status < 400 ? undefined : pages.find(error, own?.status);
  if (page === undefined) return sendDefault(request, response, answer);

  prepareFor(response, answer);
  const attributes = { status, path: originalOf(request).requestURI, error };
  const rendered = attempt(
    () => pages.show(page, attributes),
    (thrown) => void response.draft.fail(toError(thrown)),
  );
  return andThen(rendered, () => {
    exchange.beginErrorHandling(error);
    // A `Response` that the page made has 200 unless it says otherwise.
    if (response.status === 200) response.setStatus(status);
    if (!response.draft.failure) return;
    // A page that this client may not have, or cannot accept, is no fault of the application's.
    if (![401, 403, 406].includes(response.status))
      exchange.logOnce(response.draft.failure, `could not show the error page ${page}`);
    return sendDefault(request, response, answer);
  });
}
