import type { Class } from '../support/classes.js';
import type { ConfigurationLock } from './configuration-lock.js';
import { ErrorPageTable } from './error-page-table.js';
import { parseUrlPattern, type UrlPattern } from './url-pattern.js';

/** What a registration has been told. The container reads it. */
export class RegistrationOptions {
  readonly name: string;
  readonly initParameters: Record<string, string> = Object.create(null);
  readonly patterns: UrlPattern[] = [];

  constructor(name: string) {
    this.name = name;
  }
}

export class ServletOptions extends RegistrationOptions {
  readonly errorPages = new ErrorPageTable();
  loadOnStartup = 1;
  isAsyncSupported = true;
}

export class FilterOptions extends RegistrationOptions {
  readonly servletNames: string[] = [];
}

abstract class Registration<Options extends RegistrationOptions> {
  readonly name: string;
  readonly #options: Options;
  readonly #lock: ConfigurationLock;

  constructor(options: Options, lock: ConfigurationLock) {
    this.name = options.name;
    this.#options = options;
    this.#lock = lock;
  }

  /** Sets a value that `init` can read. A dispatcher's are also in its `Environment`. */
  setInitParameter(name: string, value: string): this {
    this.change('setInitParameter').initParameters[name] = value;
    return this;
  }

  getInitParameter(name: string): string | undefined {
    return this.#options.initParameters[name];
  }

  /** The URL patterns that it is mapped to. */
  getMappings(): string[] {
    return this.#options.patterns.map(({ source }) => source);
  }

  protected change(action: string): Options {
    this.#lock.check(action);
    return this.#options;
  }
}

/** The settings of one servlet. */
export class ServletRegistration extends Registration<ServletOptions> {
  /** An exact path wins, then the longest `/prefix/*`, then `*.extension`, then `/`. */
  addMapping(...patterns: string[]): this {
    const owner = `The servlet "${this.name}"`;
    this.change('addMapping').patterns.push(...patterns.map((pattern) => parseUrlPattern(pattern, owner)));
    return this;
  }

  /** Servlets start in this order, 1 by default. A negative one starts with its first request. */
  setLoadOnStartup(order: number): this {
    this.change('setLoadOnStartup').loadOnStartup = order;
    return this;
  }

  /** An error page for this servlet's requests alone, which outranks those of the ServletContext. */
  addErrorPage(cause: number | Class<Error>, path: string): this {
    this.change('addErrorPage').errorPages.add(cause, path);
    return this;
  }

  /** False refuses responses that outlive their handler: streams and server-sent events. */
  setAsyncSupported(isSupported: boolean): this {
    this.change('setAsyncSupported').isAsyncSupported = isSupported;
    return this;
  }
}

/** The settings of one filter. Those that match by URL run first, then those that match by servlet name. */
export class FilterRegistration extends Registration<FilterOptions> {
  /** `/*` is every path; the others are `/exact`, `/prefix/*` and `*.extension`. */
  addMappingForUrlPatterns(...patterns: string[]): this {
    const owner = `The filter "${this.name}"`;
    this.change('addMappingForUrlPatterns').patterns.push(...patterns.map((text) => parseUrlPattern(text, owner)));
    return this;
  }

  /** `*` is every servlet. */
  addMappingForServletNames(...names: string[]): this {
    this.change('addMappingForServletNames').servletNames.push(...names);
    return this;
  }
}
