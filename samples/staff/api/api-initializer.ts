import { AbstractAnnotationConfigDispatcherServletInitializer, type ServletFilter } from 'hono-webmvc';
import { securityHeaders } from '../security-headers.js';
import { ApiConfig } from './api-config.js';

/** The second dispatcher. It declares no root context, and sees the one that PagesInitializer makes. */
export class ApiInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getServletName(): string {
    return 'api';
  }

  protected override getServletConfig() {
    return [ApiConfig];
  }

  protected override getServletMappings(): string[] {
    return ['/api/*'];
  }

  protected override getServletFilters(): ServletFilter[] {
    return [securityHeaders];
  }
}
