import { DispatcherServlet } from '../lib/config/dispatcher-servlet.js';
import type { ApplicationContext } from '../lib/context/application-context.js';
import type { ServletRegistration } from '../lib/servlet/registrations.js';
import type { ServletContext, ServletFilter } from '../lib/servlet/servlet-api.js';
import type { Awaitable } from '../lib/support/awaitable.js';
import { invalidConfiguration } from '../lib/support/startup-error.js';
import { AbstractContextLoaderInitializer } from './abstract-context-loader-initializer.js';

function freeNameFor(filter: ServletFilter, servletContext: ServletContext): string {
  const base = (typeof filter === 'function' ? filter.name : filter?.constructor?.name) || 'filter';
  let name = base;
  for (let count = 2; servletContext.getFilterRegistration(name); count++) name = `${base}#${count}`;
  return name;
}

/** An initializer that registers one DispatcherServlet, with its mappings and filters. */
export abstract class AbstractDispatcherServletInitializer extends AbstractContextLoaderInitializer {
  override onStartup(servletContext: ServletContext): Awaitable<void> {
    super.onStartup(servletContext);
    const name = this.getServletName();
    const mappings = this.getServletMappings?.();
    if (!mappings?.length) {
      throw invalidConfiguration(
        `${this.constructor.name} maps its dispatcher to nothing. Return ['/'] from getServletMappings().`,
      );
    }
    const registration = servletContext.addServlet(
      name,
      this.createDispatcherServlet(this.createServletApplicationContext()),
    );
    registration.addMapping(...mappings).setAsyncSupported(this.isAsyncSupported());
    for (const filter of this.getServletFilters() ?? []) {
      servletContext.addFilter(freeNameFor(filter, servletContext), filter).addMappingForServletNames(name);
    }
    this.customizeRegistration(registration);
  }

  /** The dispatcher's own context, which becomes a child of the root context. */
  protected abstract createServletApplicationContext(): ApplicationContext;

  /** Such as `['/']`, `['/api/*']` or `['*.do']`. */
  protected abstract getServletMappings(): readonly string[];

  /** `dispatcher` by default. Each dispatcher of an application needs its own. */
  protected getServletName(): string {
    return 'dispatcher';
  }

  /** Hono middleware and filter objects for this dispatcher's requests, outermost first. */
  protected getServletFilters(): readonly ServletFilter[] | null {
    return null;
  }

  /** Override it to use a subclass of DispatcherServlet. */
  protected createDispatcherServlet(context: ApplicationContext): DispatcherServlet {
    return new DispatcherServlet(context);
  }

  /** True by default. False refuses responses that outlive their handler: streams and server-sent events. */
  protected isAsyncSupported(): boolean {
    return true;
  }

  /** Called last, to change the registration: its start order, its init parameters. */
  protected customizeRegistration(_registration: ServletRegistration): void {}
}
