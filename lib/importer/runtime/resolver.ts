import type { WebRequest } from '../../servlet/servlet-api.js';
import { EtaViewResolver } from '../../view/eta-view-resolver.js';
import type { View, ViewResolver } from '../../view/view.js';
import { resolvePath, templateName } from './names.js';
import { pageData, Rendering } from './page.js';

export interface PageOptions {
  /** What the Java resolver put before and after a view's name, to get the path of its page. */
  readonly prefix?: string;
  readonly suffix?: string;
  /** The folder within views/ for the pages that were below /WEB-INF/, and not below /WEB-INF/views/. */
  readonly webInf?: string;
  /** Whether a page sets session attributes, and so needs a session even if the visitor has none. */
  readonly startsSession?: boolean;
}

/** Finds the template for a view's name, and gives it `it.imported`: the scopes and tags of JSP and Thymeleaf. */
export class PageResolver implements ViewResolver {
  readonly #templates = new EtaViewResolver();
  readonly #options: PageOptions;

  constructor(options: PageOptions = {}) {
    this.#options = options;
  }

  resolveViewName(viewName: string, locale: Intl.Locale, request: WebRequest): View | undefined {
    const { prefix = '', suffix = '', webInf = '', startsSession = false } = this.#options;
    if (viewName.split('/').includes('..')) return undefined;
    const path = resolvePath(request.servletPath + (request.pathInfo ?? ''), prefix + viewName + suffix);
    const template = this.#templates.resolveViewName(templateName(path, webInf), locale, request);
    if (!template) return undefined;
    return {
      contentType: 'text/html',
      async render(model, request, response) {
        const session = await request.getSession(startsSession);
        const rendering = new Rendering(model, {
          request,
          response,
          session,
          locale,
          webInf,
          isSpringView: prefix + suffix !== '',
        });
        try {
          await template.render({ ...model, ...pageData(rendering) }, request, response);
        } catch (error) {
          if (!rendering.ending) throw error;
        }
        return rendering.ending?.();
      },
    };
  }
}
