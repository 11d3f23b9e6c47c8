// What a page gets wrong in silence, said aloud in development.

import { keysOf } from '../binding/binding-result.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { callerPlace, quoted } from '../support/development.js';
import { escapeHtml } from '../support/html.js';
import { printPlace } from '../template/template.js';
import { dispatchContextOf } from './dispatch-context.js';

function viewOf(request: WebRequest): string {
  const name = dispatchContextOf(request).modelAndView?.viewName;
  return name === undefined ? `The view of ${request.handler}` : `The view ${quoted(name)}`;
}

/** Logs a mistake with the line of the template, or of the component, that is running. */
export function warnInView(request: WebRequest, message: string): void {
  const { warnOnce, resources } = request.servletContext.settings;
  if (!warnOnce) return;
  const inTemplate = resources.placeIn?.(new Error().stack);
  // An embedded template's frame would only name the bundle.
  const isNamed = dispatchContextOf(request).modelAndView?.viewName !== undefined;
  warnOnce(`${inTemplate ? printPlace(inTemplate) : (!isNamed && callerPlace()) || viewOf(request)}: ${message}`);
}

export function noteShownErrors(request: WebRequest, path: string): void {
  if (!request.servletContext.settings.warnOnce) return;
  const context = dispatchContextOf(request);
  context.shownErrors = (context.shownErrors ?? new Set()).add(keysOf(path).join('.'));
}

/** An error counts as shown if `field()` gave it out, or if its text is in the page more often than that explains. */
export function warnOfHiddenErrors(request: WebRequest, { draft: { content } }: WebResponse): void {
  const { bindingResults, shownErrors, fragment } = dispatchContextOf(request);
  if (!bindingResults || fragment || request.exchange.isHandlingError || content.kind !== 'text') return;
  const errors = [...bindingResults].flatMap(([name, { globalErrors, fieldErrors }]) =>
    [...globalErrors, ...fieldErrors].map(({ field, message }) => ({
      path: [name, ...keysOf(field)].join('.'),
      message,
    })),
  );
  const shown = errors.filter(({ path }) => shownErrors?.has(path));
  for (const { path, message } of errors.filter((error) => !shown.includes(error))) {
    const times = Math.max(...[message, escapeHtml(message)].map((text) => content.text.split(text).length - 1));
    if (times > shown.filter((error) => error.message === message).length) continue;
    const field = quoted(path.replace(/\.\d+(?=\.|$)/g, '[i]'));
    request.servletContext.settings.warnOnce?.(
      `${viewOf(request)} never showed the error of ${field}. Print field(…).errorList().`,
    );
  }
}
