import type { WebResponse } from '../exchange/web-response.js';
import { checkResponseCharset, withUtf8 } from '../http/media-type.js';
import { normalizeLocation } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { merged } from '../support/collections.js';
import { TemplateCall } from '../template/template-call.js';
import { type TemplateFile, type TemplateFolder, TemplateFolders } from '../template/template-folder.js';
import { dispatchContextOf } from './dispatch-context.js';
import { FRAGMENT_MARK } from './fragments.js';
import type { Attributes } from './model.js';
import { type View, ViewResolver } from './view.js';
import { type ExtraHelpers, Helpers } from './view-helpers.js';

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
  readonly #folder: TemplateFolder;
  readonly #template: TemplateFile;
  readonly #locale: Intl.Locale;

  constructor(folder: TemplateFolder, template: TemplateFile, locale: Intl.Locale, contentType: string) {
    this.#folder = folder;
    this.#template = template;
    this.#locale = locale;
    this.contentType = contentType;
  }

  render(model: Attributes, request: WebRequest, response: WebResponse): Awaitable<void> {
    return andThen(request.findSession(), (session) => {
      const attributes = request.exchange.attributes;
      const data = attributes ? merged(Object.fromEntries(attributes), model) : model;
      const helpers = new Helpers(
        data,
        request,
        session,
        this.#locale,
        request.servletContext.settings.extras as ExtraHelpers,
      );
      const options = { helpers, fragment: dispatchContextOf(request).fragment, blocks: undefined };
      const text = new TemplateCall(this.#folder, this.#template, options).run(data);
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
  /** @internal */
  readonly templates: TemplateFolders;
  readonly #contentType: string;

  constructor({ prefix = 'views/', suffix = '.eta', contentType = 'text/html', order }: EtaViewOptions = {}) {
    checkResponseCharset(contentType, 'EtaViewResolver');
    this.order = order;
    this.templates = new TemplateFolders(normalizeLocation(prefix), suffix);
    this.#contentType = withUtf8(contentType);
  }

  resolveViewName(viewName: string, locale: Intl.Locale, request: WebRequest): View | undefined {
    if (viewName.includes(FRAGMENT_MARK)) return undefined;
    const folder = this.templates.folderFor(
      request.servletContext.settings.resources,
      dispatchContextOf(request).theme,
    );
    const template = folder.page(viewName);
    return template && new EtaView(folder, template, locale, this.#contentType);
  }
}
