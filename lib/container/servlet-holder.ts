import type { ServletOptions } from '../servlet/registrations.js';
import type { HttpServlet, ServletFilter, ServletServices } from '../servlet/servlet-api.js';
import type { DeclaredFilter } from '../servlet/standard-servlet-context.js';
import { matchesUrl } from '../servlet/url-pattern.js';
import { SharedStart } from './shared-start.js';

function distinct(declared: readonly DeclaredFilter[]): ServletFilter[] {
  return [...new Set(declared.map(({ filter }) => filter))];
}

export interface HolderParts {
  readonly options: ServletOptions | undefined;
  readonly servlet: HttpServlet;
  readonly filters: readonly DeclaredFilter[];
  /** What serves until the servlet has started. */
  readonly rootServices: ServletServices;
}

/** A servlet as the container runs it. One without options answers the paths that no servlet is mapped to. */
export class ServletHolder {
  readonly options: ServletOptions | undefined;
  readonly name: string | undefined;
  readonly isAsyncSupported: boolean;
  readonly servlet: HttpServlet;
  readonly start = new SharedStart<ServletServices>();
  readonly #rootServices: ServletServices;
  readonly #byUrl: readonly DeclaredFilter[];
  readonly #byName: readonly DeclaredFilter[];
  /** Set when the path makes no difference. */
  readonly #fixedFilters: readonly ServletFilter[] | undefined;

  constructor({ options, servlet, filters, rootServices }: HolderParts) {
    this.options = options;
    this.name = options?.name;
    this.isAsyncSupported = options?.isAsyncSupported ?? true;
    this.servlet = servlet;
    this.#rootServices = rootServices;
    this.#byUrl = filters.filter((filter) => filter.options.patterns.length > 0);
    this.#byName = filters.filter((filter) =>
      filter.options.servletNames.some((name) => options && (name === options.name || name === '*')),
    );
    const isFixed = this.#byUrl.every((filter) => filter.options.patterns.some(({ source }) => source === '/*'));
    this.#fixedFilters = isFixed ? distinct([...this.#byUrl, ...this.#byName]) : undefined;
  }

  get isStarted(): boolean {
    return this.start.value !== undefined || !this.options;
  }

  get services(): ServletServices {
    return this.start.value ?? this.#rootServices;
  }

  /** The filters that a request for this canonical path meets, in order, each as often as it was added. */
  declaredFiltersFor(path: string): DeclaredFilter[] {
    const matching = this.#byUrl.filter(({ options }) => options.patterns.some((pattern) => matchesUrl(pattern, path)));
    return [...matching, ...this.#byName];
  }

  filtersFor(path: string): readonly ServletFilter[] {
    return this.#fixedFilters ?? distinct(this.declaredFiltersFor(path));
  }
}
