import { ErrorDetailsState } from '../exchange/error-details-state.js';
import { prefersHtml } from '../http/accept.js';
import type { ErrorStatus } from '../http/error-status.js';
import { titleOf } from '../http/status.js';
import type { ErrorDetails } from '../resource/platform.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { causeChain } from '../support/errors.js';
import { escapeHtml } from '../support/html.js';

export interface ErrorDocument {
  readonly contentType: string;
  readonly text: string;
}

const HTML = 'text/html; charset=UTF-8';
const STYLE =
  'body{font:1rem/1.5 system-ui,sans-serif;max-width:60rem;margin:3rem auto;padding:0 1rem}pre{background:#8882;padding:1rem;overflow:auto}';

function page(status: number, content: string): ErrorDocument {
  const title = `${status} ${titleOf(status)}`;
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title><style>${STYLE}</style>`;
  return {
    contentType: HTML,
    text: `<!doctype html><html lang="en">${head}<h1>${title}</h1>${content}</html>`,
  };
}

function tag(name: string, text: unknown): string {
  return text ? `<${name}>${escapeHtml(text)}</${name}>` : '';
}

/** The answer when nothing else renders an error: RFC 9457's JSON, or a plain page for a client that prefers HTML. */
export function defaultErrorDocument(answer: ErrorStatus, path: string, accept: string | undefined): ErrorDocument {
  const { status } = answer;
  const { reason: detail, errors } = status < 500 ? answer : ({} as ErrorStatus);
  if (prefersHtml(accept)) {
    const items = errors?.map(({ field, message }) => tag('li', field ? `${field}: ${message}` : message));
    return page(status, tag('p', detail) + (items ? `<ul>${items.join('')}</ul>` : ''));
  }
  const listed = errors?.map(({ field, code, message }) => ({ field, code, message }));
  const problem = { type: 'about:blank', title: titleOf(status), status, detail, instance: path, errors: listed };
  return { contentType: 'application/problem+json', text: JSON.stringify(problem) };
}

function detailsOf(status: number, error: Error, request: WebRequest): ErrorDetails {
  const { method, requestURI, route, exchange } = request;
  const { handler } = request.container.latestRequest;
  const model = exchange.findState(ErrorDetailsState)?.model;
  return {
    status,
    error,
    facts: [
      `Request: ${method} ${requestURI}`,
      ...(route ? [`Route: ${route}`] : []),
      ...(handler ? [`Handler: ${String(handler)}`] : []),
    ],
    parameters: [...request.parameters].map(([name, values]) => [name, values.join(', ')]),
    headers: [...exchange.raw.headers],
    modelKeys: model && Object.keys(model),
  };
}

/** For developers only. A runtime without source files gets a plain page, which has no values that could be secret. */
export function errorDetailsDocument(status: number, error: Error, request: WebRequest): ErrorDocument {
  const { platform, resources } = request.servletContext.settings;
  request.exchange.state(ErrorDetailsState).isShown = true;
  const details = detailsOf(status, error, request);
  if (platform.errorDetailsPage) return { contentType: HTML, text: platform.errorDetailsPage(details, resources) };
  const { facts, parameters, modelKeys = [] } = details;
  const lines = [
    ...facts,
    `Parameters: ${parameters.map(([name]) => name).join(', ')}`,
    `Keys of the model: ${modelKeys.join(', ')}`,
  ];
  const stacks = causeChain(error).map(
    (cause, index) => (index > 0 ? tag('p', 'Caused by') : '') + tag('pre', cause.stack ?? cause),
  );
  return page(
    status,
    tag('h2', error.message.split('\n')[0]) + lines.map((line) => tag('p', line)).join('') + stacks.join(''),
  );
}
