import type { Class } from '../support/classes.js';
import { StartupError } from '../support/startup-error.js';
import { ErrorPageTable } from './error-page-table.js';
import type { ServletFilter } from './filter.js';
import type { Servlet } from './servlet.js';
import { parseUrlPattern, type UrlPattern } from './url-pattern.js';

/** Refuses configuration once the application has started, when it could no longer take effect. */
export class ConfigurationLock {
  isClosed = false;

  check(action: string): void {
    if (!this.isClosed) return;
    throw new StartupError('MVC_LATE_CONFIGURATION', `${action} was called after the start. Call it in onStartup().`);
  }
}

abstract class Registration {
  readonly name: string;
  /** @internal */
  readonly initParameters: Record<string, string> = Object.create(null);
  /** @internal */
  protected readonly lock: ConfigurationLock;

  /** @internal */
  constructor(name: string, lock: ConfigurationLock) {
    this.name = name;
    this.lock = lock;
  }

  /** Sets a value that `init` can read. A dispatcher's are also in its `Environment`. */
  setInitParameter(name: string, value: string): this {
    this.lock.check('setInitParameter');
    this.initParameters[name] = value;
    return this;
  }

  getInitParameter(name: string): string | undefined {
    return this.initParameters[name];
  }
}

/** The settings of one servlet. */
export class ServletRegistration extends Registration {
  /** @internal */
  readonly servlet: Servlet;
  /** @internal */
  readonly patterns: UrlPattern[] = [];
  /** @internal */
  readonly errorPages = new ErrorPageTable();
  /** @internal */
  loadOnStartup = 1;
  /** @internal */
  isAsyncSupported = true;

  /** @internal */
  constructor(name: string, servlet: Servlet, lock: ConfigurationLock) {
    super(name, lock);
    this.servlet = servlet;
  }

  /** An exact path wins, then the longest `/prefix/*`, then `*.extension`, then `/`. */
  addMapping(...patterns: string[]): this {
    this.lock.check('addMapping');
    this.patterns.push(...patterns.map((pattern) => parseUrlPattern(pattern, `The servlet "${this.name}"`)));
    return this;
  }

  getMappings(): string[] {
    return this.patterns.map(({ source }) => source);
  }

  /** Servlets start in this order, 1 by default. A negative one starts with its first request. */
  setLoadOnStartup(order: number): this {
    this.lock.check('setLoadOnStartup');
    this.loadOnStartup = order;
    return this;
  }

  /** An error page for this servlet's requests alone, which outranks those of the ServletContext. */
  addErrorPage(cause: number | Class<Error>, path: string): this {
    this.lock.check('addErrorPage');
    this.errorPages.add(cause, path);
    return this;
  }

  /** False refuses responses that outlive their handler: streams and server-sent events. */
  setAsyncSupported(isSupported: boolean): this {
    this.lock.check('setAsyncSupported');
    this.isAsyncSupported = isSupported;
    return this;
  }
}

/** The settings of one filter. Those that match by URL run first, then those that match by servlet name. */
export class FilterRegistration extends Registration {
  /** @internal */
  readonly filter: ServletFilter;
  /** @internal */
  readonly patterns: UrlPattern[] = [];
  /** @internal */
  readonly servletNames: string[] = [];

  /** @internal */
  constructor(name: string, filter: ServletFilter, lock: ConfigurationLock) {
    super(name, lock);
    this.filter = filter;
  }

  /** `/*` is every path; the others are `/exact`, `/prefix/*` and `*.extension`. */
  addMappingForUrlPatterns(...patterns: string[]): this {
    this.lock.check('addMappingForUrlPatterns');
    this.patterns.push(...patterns.map((pattern) => parseUrlPattern(pattern, `The filter "${this.name}"`)));
    return this;
  }

  /** `*` is every servlet. */
  addMappingForServletNames(...names: string[]): this {
    this.lock.check('addMappingForServletNames');
    this.servletNames.push(...names);
    return this;
  }
}
