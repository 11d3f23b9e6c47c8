import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  HiddenHttpMethodFilter,
  type ServletFilter,
  type ServletRegistration,
} from 'hono-webmvc';
import { RootConfig } from '../root-config.js';
import { securityHeaders } from '../security-headers.js';
import { PagesConfig } from './pages-config.js';

/** The root context, and the dispatcher that serves HTML. */
export class PagesInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getServletName(): string {
    return 'pages';
  }

  protected override getRootConfig() {
    return [RootConfig];
  }

  protected override getServletConfig() {
    return [PagesConfig];
  }

  protected override getServletMappings(): string[] {
    return ['/'];
  }

  protected override getServletFilters(): ServletFilter[] {
    return [securityHeaders, new HiddenHttpMethodFilter()];
  }

  /** For this dispatcher alone, so that the API keeps its problem documents. */
  protected override customizeRegistration(registration: ServletRegistration): void {
    for (const status of [400, 401, 403, 404, 405, 409, 413, 429, 500, 503])
      registration.addErrorPage(status, '/error');
  }
}
