import { RequestAttributes } from '../exchange/exchange-request.js';
import type { WebResponse } from '../exchange/web-response.js';
import { checkResponseCharset, withUtf8 } from '../http/media-type.js';
import { normalizeLocation, type Resources, type Template } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { Attributes } from './model.js';
import { TemplateCall } from './template-call.js';
import { type View, ViewResolver } from './view.js';
import { ViewHelpers } from './view-helpers.js';

export interface EtaViewOptions {
  /** The folder, relative to the root. `views/` by default. */
  readonly prefix?: string;
  /** `.eta` by default. */
  readonly suffix?: string;
  /** `text/html` by default. */
  readonly contentType?: string;
  readonly order?: number | undefined;
}

class EtaView implements View {
  readonly contentType: string;
  readonly #call: TemplateCall;
  readonly #template: Template;
  readonly #locale: Intl.Locale;

  constructor(call: TemplateCall, template: Template, locale: Intl.Locale, contentType: string) {
    this.#call = call;
    this.#template = template;
    this.#locale = locale;
    this.contentType = contentType;
  }

  render(model: Attributes, request: WebRequest, response: WebResponse): Awaitable<void> {
    return andThen(request.findSession(), (session) => {
      const attributes = request.exchange.findState(RequestAttributes);
      const data = attributes ? { ...Object.fromEntries(attributes), ...model } : model;
      const text = this.#call.run(this.#template, data, {
        helpers: new ViewHelpers(data, request, session, this.#locale),
      });
      const own = response.draft.contentType;
      response.draft.setBody(text, own === undefined ? this.contentType : withUtf8(own));
    });
  }
}

/** The default resolver: the view `users/list` is the Eta template `views/users/list.eta`. */
export class EtaViewResolver implements ViewResolver {
  /** @internal */
  static readonly strategy = ViewResolver;
  readonly order: number | undefined;
  readonly #location: string;
  readonly #suffix: string;
  readonly #contentType: string;

  constructor({ prefix = 'views/', suffix = '.eta', contentType = 'text/html', order }: EtaViewOptions = {}) {
    checkResponseCharset(contentType, 'EtaViewResolver');
    this.order = order;
    this.#location = normalizeLocation(prefix);
    this.#suffix = suffix;
    this.#contentType = withUtf8(contentType);
  }

  resolveViewName(viewName: string, locale: Intl.Locale, request: WebRequest): View | undefined {
    const { resources } = request.servletContext.settings;
    const path = this.#pathOf(viewName);
    const template = resources.template(this.#location, path);
    if (!template) return undefined;
    const call = new TemplateCall({ resources, location: this.#location, suffix: this.#suffix }, path);
    return new EtaView(call, template, locale, this.#contentType);
  }

  /** @internal The file that the view would be in, if it is missing. */
  missingFile(viewName: string, resources: Resources): string | undefined {
    const path = this.#pathOf(viewName);
    return resources.template(this.#location, path) ? undefined : `${this.#location}/${path}`;
  }

  #pathOf(viewName: string): string {
    return (viewName[0] === '/' ? viewName.slice(1) : viewName) + this.#suffix;
  }
}
