import { tagOf } from '../messages/locales.js';
import type { MessageArguments } from '../messages/message-source.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { HttpSession } from '../session/http-session.js';
import { isPromise } from '../support/awaitable.js';
import { quoted, unicodeEscape } from '../support/development.js';
import { HELPERS } from '../template/template.js';
import { noteFragment } from '../template/template-call.js';
import { type AssetHelper, assetHelper } from './asset-helper.js';
import { dispatchContextOf, viewSetupOf } from './dispatch-context.js';
import { controlsOf } from './form-controls.js';
import { type FormField, formField } from './form-field.js';
import { type Formats, formatsFor } from './formats.js';
import type { Attributes } from './model.js';
import { themeValue } from './theme-helper.js';
import { warnInView } from './view-warnings.js';

/** What a template has as bare names. */
export interface ViewHelpers {
  /** A URL with the context path and its `{placeholders}` filled. The other values become its query. */
  readonly url: (template: string, values?: object) => string;
  readonly asset: AssetHelper;
  /** The message for a code in the request's locale, or else the code. */
  readonly t: (code: string, args?: object) => string;
  readonly format: Formats;
  /** A field such as `employee.name`. The format is for a date: `date`, `datetime-local`, or a pattern. */
  readonly field: (path: string, format?: string) => FormField;
  /** JSON that is safe inside `<script>`. It must not be escaped again. */
  readonly json: (value: unknown) => string;
  /** The theme's name, or with a key one of its values. */
  readonly theme: (key?: string) => string;
  /** Marks a part of the page, which a view name such as `list :: rows` asks for alone. Gives that part. */
  readonly fragment: (name: string, print: () => string) => string;
  /** The session's attributes. Empty without a session. */
  readonly session: Readonly<Record<string, unknown>>;
  /** The attributes of the ServletContext. */
  readonly application: Readonly<Record<string, unknown>>;
  /** The first value of each request parameter. */
  readonly param: Readonly<Record<string, string | undefined>>;
  readonly locale: Intl.Locale;
}

function scopeOf<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

/** The helpers that an edge bundle has only if its templates name them. */
export interface ExtraHelpers {
  readonly assetHelper: typeof assetHelper;
  readonly controlsOf: typeof controlsOf | undefined;
  readonly formatsFor: typeof formatsFor;
  readonly themeValue: typeof themeValue;
}

/** JSON has these characters only inside strings, where an escape means the same. */
function safeInScript(json: string): string {
  return json.replace(/[<>&'\u2028\u2029]/g, unicodeEscape);
}

/** Each helper is a getter, and a template takes only those that it mentions. */
export class Helpers implements ViewHelpers {
  readonly locale: Intl.Locale;
  readonly #extras: ExtraHelpers;
  readonly #model: Attributes;
  readonly #request: WebRequest;
  readonly #session: HttpSession | undefined;

  constructor(
    model: Attributes,
    request: WebRequest,
    session: HttpSession | undefined,
    locale: Intl.Locale,
    extras: ExtraHelpers,
  ) {
    this.#extras = extras;
    this.#model = model;
    this.#request = request;
    this.#session = session;
    this.locale = locale;
  }

  get url(): ViewHelpers['url'] {
    return (template, values) => this.#request.urlFor(template, values as Attributes);
  }

  get asset(): ViewHelpers['asset'] {
    return this.#extras.assetHelper(this.#request);
  }

  get t(): ViewHelpers['t'] {
    const { messageSource } = this.#request.services;
    return (code, args) => {
      const message = messageSource.getMessage(code, args as MessageArguments, this.locale);
      if (message === undefined) warnInView(this.#request, `The code ${quoted(String(code))} has no message.`);
      return message ?? code;
    };
  }

  get format(): Formats {
    return this.#extras.formatsFor(tagOf(this.locale));
  }

  get field(): ViewHelpers['field'] {
    return (path, format) => formField(path, format, this.#model, this.#request, this.locale, this.#extras.controlsOf);
  }

  get json(): ViewHelpers['json'] {
    return (value) => safeInScript(viewSetupOf(this.#request).converters.toJson(value));
  }

  get theme(): ViewHelpers['theme'] {
    return (key) => this.#extras.themeValue(this.#request, key);
  }

  get fragment(): ViewHelpers['fragment'] {
    return (name, print) => noteFragment(dispatchContextOf(this.#request).fragment, name, print());
  }

  get session(): Attributes {
    const session = this.#session;
    const scope = scopeOf<unknown>([]);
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

  get param(): ViewHelpers['param'] {
    return scopeOf([...this.#request.parameters].map(([name, values]) => [name, values[0]] as const));
  }
}

/**
 * All the helpers of templates, for a `View` of your own to hand to its engine. Call it in `render`.
 * @example
 * response.setContentType('text/html').write(template({ ...model, ...viewHelpers(model, request) }));
 */
export function viewHelpers(model: Record<string, unknown>, request: WebRequest): ViewHelpers {
  const [locale, session] = [request.getLocale(), request.findSession()];
  if (isPromise(locale) || isPromise(session))
    throw new Error(
      'Outside the render() of a view, await request.getLocale() and getSession(false) before viewHelpers()',
    );
  const data = { ...Object.fromEntries(request.exchange.attributes ?? []), ...model };
  const helpers = new Helpers(data, request, session, locale, { assetHelper, controlsOf, formatsFor, themeValue });
  return Object.fromEntries(
    [...HELPERS, 'fragment' as const].map((name) => [name, helpers[name]]),
  ) as object as ViewHelpers;
}
