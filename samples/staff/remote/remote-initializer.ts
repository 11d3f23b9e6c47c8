import { AbstractAnnotationConfigDispatcherServletInitializer, type ServletFilter } from 'hono-webmvc';
import { securityHeaders } from '../security-headers.js';
import { RemoteEmployees } from './remote-employees.js';

/** A dispatcher of their own keeps the calls out of the API's document, and their errors away from the error page. */
export class RemoteInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getServletName(): string {
    return 'remote';
  }

  protected override getServletConfig() {
    return [RemoteEmployees];
  }

  protected override getServletMappings(): string[] {
    return ['/remote/*'];
  }

  protected override getServletFilters(): ServletFilter[] {
    return [securityHeaders];
  }
}
