import type { ServletOptions } from '../servlet/registrations.js';
import type { HttpServlet, ServletFilter, ServletServices } from '../servlet/servlet-api.js';
import type { DeclaredFilter } from '../servlet/standard-servlet-context.js';
import { matchesUrl } from '../servlet/url-pattern.js';
import { SharedStart } from './shared-start.js';

function distinct(declared: readonly DeclaredFilter[]): ServletFilter[] {
  return [...new Set(declared.map(({ filter }) => filter))];
}

function meets(path: string, { options }: DeclaredFilter): boolean {
  for (const pattern of options.patterns) if (matchesUrl(pattern, path)) return true;
  return false;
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
  /** Those mapped by URL that only some paths meet. */
  readonly #choosy: readonly DeclaredFilter[];
  /** By which of the choosy ones match, of which the patterns allow only so many. */
  readonly #chains = new Map<string, readonly ServletFilter[]>();
  readonly #usualChain: readonly ServletFilter[];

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
    this.#choosy = this.#byUrl.filter((filter) => !filter.options.patterns.some(({ source }) => source === '/*'));
    this.#usualChain = distinct([...this.#byUrl.filter((filter) => !this.#choosy.includes(filter)), ...this.#byName]);
  }

  get isStarted(): boolean {
    return this.start.value !== undefined || !this.options;
  }

  get services(): ServletServices {
    return this.start.value ?? this.#rootServices;
  }

  /** The filters that a request for this canonical path meets, in order, each as often as it was added. */
  declaredFiltersFor(path: string): DeclaredFilter[] {
    return [...this.#byUrl.filter((filter) => meets(path, filter)), ...this.#byName];
  }

  filtersFor(path: string): readonly ServletFilter[] {
    let key = '';
    for (let index = 0; index < this.#choosy.length; index++)
      if (meets(path, this.#choosy[index] as DeclaredFilter)) key += `${index} `;
    if (key === '') return this.#usualChain;
    const chain = this.#chains.get(key) ?? distinct(this.declaredFiltersFor(path));
    this.#chains.set(key, chain);
    return chain;
  }
}
