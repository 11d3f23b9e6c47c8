import type { MessageArguments } from '../messages/message-source.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { HttpSession } from '../session/http-session.js';
import { type FormField, formField } from './form-field.js';
import type { Attributes } from './model.js';
import { applicationUrl } from './view-renderer.js';

function scopeOf(entries: Iterable<readonly [string, unknown]>): Attributes {
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

/** The bare names of a template. Each is a getter, and a template takes only those that it mentions. */
export class ViewHelpers {
  readonly locale: Intl.Locale;
  readonly #model: Attributes;
  readonly #request: WebRequest;
  readonly #session: HttpSession | undefined;

  constructor(model: Attributes, request: WebRequest, session: HttpSession | undefined, locale: Intl.Locale) {
    this.#model = model;
    this.#request = request;
    this.#session = session;
    this.locale = locale;
  }

  get url(): (template: string, values?: Attributes) => string {
    return (template, values) => applicationUrl(this.#request, template, values);
  }

  get t(): (code: string, args?: MessageArguments) => string {
    return (code, args) => this.#request.services.messageSource.getMessage(code, args, this.locale) ?? code;
  }

  get field(): (path: string, format?: string) => FormField {
    return (path, format) => formField(path, format, this.#model, this.#request, this.locale);
  }

  get session(): Attributes {
    const session = this.#session;
    const scope = scopeOf([]);
    // Getters, so that only what a template reads is decoded.
    for (const name of session?.getAttributeNames() ?? []) {
      Object.defineProperty(scope, name, { get: () => session?.getAttribute(name), enumerable: true });
    }
    return scope;
  }

  get application(): Attributes {
    const { servletContext } = this.#request;
    return scopeOf(servletContext.getAttributeNames().map((name) => [name, servletContext.getAttribute(name)]));
  }

  get param(): Attributes {
    return scopeOf([...this.#request.parameters].map(([name, values]) => [name, values[0]] as const));
  }
}
