import type { ApplicationContext } from '../context/application-context.js';
import type { MultipartResolver } from '../http/multipart.js';
import type { MessageSource } from '../messages/message-source.js';
import type { SessionStore } from '../session/session-store.js';
import type { ServletFilter } from './filter.js';
import type { LocaleResolver } from './locale-resolver.js';
import type { FilterRegistration, ServletRegistration } from './registrations.js';
import type { HttpServlet } from './servlet.js';
import { SharedStart } from './shared-start.js';
import { matchesUrl } from './url-pattern.js';

/** The strategies that a request finds through the servlet it is going to, in the filters already. */
export interface ServletServices {
  readonly beans: ApplicationContext;
  readonly multipartResolver: MultipartResolver;
  readonly localeResolver: LocaleResolver;
  readonly messageSource: MessageSource;
  /** Undefined if the context declares none, and the application's shared store serves. */
  readonly sessionStore: SessionStore | undefined;
}

function distinct(registrations: readonly FilterRegistration[]): ServletFilter[] {
  return [...new Set(registrations.map(({ filter }) => filter))];
}

/** A servlet as the container runs it. One without a registration answers the paths that no servlet is mapped to. */
export class ServletHolder {
  readonly registration: ServletRegistration | undefined;
  readonly servlet: HttpServlet;
  readonly start = new SharedStart<ServletServices>();
  readonly #byUrl: readonly FilterRegistration[];
  readonly #byName: readonly FilterRegistration[];
  /** Set when the path makes no difference. */
  readonly #fixedFilters: readonly ServletFilter[] | undefined;

  constructor(
    registration: ServletRegistration | undefined,
    servlet: HttpServlet,
    filters: readonly FilterRegistration[],
  ) {
    this.registration = registration;
    this.servlet = servlet;
    this.#byUrl = filters.filter(({ patterns }) => patterns.length > 0);
    this.#byName = filters.filter(
      ({ servletNames }) => registration && (servletNames.includes(registration.name) || servletNames.includes('*')),
    );
    const isFixed = this.#byUrl.every(({ patterns }) => patterns.some(({ source }) => source === '/*'));
    this.#fixedFilters = isFixed ? distinct([...this.#byUrl, ...this.#byName]) : undefined;
  }

  /** The registrations of the filters that a request for this canonical path meets, in order. */
  registrationsFor(path: string): FilterRegistration[] {
    const matching = this.#byUrl.filter(({ patterns }) => patterns.some((pattern) => matchesUrl(pattern, path)));
    return [...matching, ...this.#byName];
  }

  filtersFor(path: string): readonly ServletFilter[] {
    return this.#fixedFilters ?? distinct(this.registrationsFor(path));
  }
}
