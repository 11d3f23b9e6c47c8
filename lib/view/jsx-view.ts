import { type HtmlEscapedString, resolveCallback } from 'hono/utils/html';
import type { WebResponse } from '../exchange/web-response.js';
import { withUtf8 } from '../http/media-type.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Attributes } from './model.js';
import type { View } from './view.js';

/** Hono's JSX, or what its `html` tag gives. */
export type JsxElement = HtmlEscapedString | Promise<HtmlEscapedString>;

/** `hono-webmvc/jsx` replaces `wrap` when it is loaded, so that an app without JSX never bundles Hono's. */
export const jsxContext = { wrap: (element: JsxElement, _model: Attributes, _request: WebRequest): unknown => element };

const STRINGIFY = 1;

export function isJsx(value: object): value is HtmlEscapedString {
  return (value as HtmlEscapedString).isEscaped === true && (value instanceof String || 'toStringToBuffer' in value);
}

export function jsxView(element: JsxElement): View {
  return {
    async render(model: Attributes, request: WebRequest, response: WebResponse) {
      const wrapped = jsxContext.wrap(await element, model, request) as HtmlEscapedString;
      const text = String(await resolveCallback(wrapped, STRINGIFY, false, {}));
      // JSX has no way to write a doctype.
      const page = /^<html[\s>]/.test(text) ? `<!doctype html>${text}` : text;
      response.draft.setBody(page, withUtf8(response.draft.contentType ?? 'text/html'));
    },
  };
}
