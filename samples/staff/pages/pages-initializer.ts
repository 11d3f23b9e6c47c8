import { csrf } from 'hono/csrf';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  HiddenHttpMethodFilter,
  type ServletContext,
  type ServletFilter,
} from 'hono-webmvc';
import { RootConfig } from '../root-config.js';
import { securityHeaders } from '../security-headers.js';
import { PagesConfig } from './pages-config.js';

/** The root context, and the dispatcher that serves HTML. */
export class PagesInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  override onStartup(servletContext: ServletContext): void {
    super.onStartup(servletContext);
    for (const status of [400, 403, 404, 405, 413, 500, 503]) servletContext.addErrorPage(status, '/error');
  }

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
    return [securityHeaders, csrf(), new HiddenHttpMethodFilter()];
  }
}
