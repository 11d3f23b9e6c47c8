import { matchesUrl, type UrlPattern } from '../../servlet/url-pattern.js';
import { type Code, chain, indent, literal, literals, splitComments } from '../output/code.js';
import { urlPatternOf } from '../patterns.js';
import type { Place } from '../report.js';
import { adoptControllers } from '../spring/scanning.js';
import type { Scope } from '../spring/scope.js';
import { closeScope, type DispatcherReach, openScope, translateDispatcher } from '../spring/translate.js';
import type { Translation, Unknown } from '../translation.js';
import { isUnresolved, toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { loadContext } from './contexts.js';
import { Parameters } from './descriptor.js';

export interface Servlet {
  readonly name: string;
  /** `files` and `pages` are the container's own `default` and `jsp`. */
  readonly role: 'dispatcher' | 'placeholder' | 'files' | 'pages' | 'welcome';
  readonly patterns: UrlPattern[];
  /** Calls on its registration, and notes. */
  readonly links: Code;
  /** The class of its placeholder, or of its configuration. It is left out of the output without one. */
  className?: string;
  scope?: Scope;
  reach?: DispatcherReach;
}

const PRECEDENCE = ['exact', 'prefix', 'extension', 'default'];

function roleOf(className: string): Servlet['role'] {
  if (/^org\.(?:apache\.catalina|eclipse\.jetty|mortbay\.jetty)\..*\.DefaultServlet$/.test(className)) return 'files';
  if (/^org\.(?:apache\.jasper|eclipse\.jetty)\..*JspServlet$/.test(className)) return 'pages';
  return /(?<!\.(?:Message|Http))DispatcherServlet$/.test(className) ? 'dispatcher' : 'placeholder';
}

/** The application's servlets, the container's own among them. */
export class Servlets {
  readonly all: Servlet[] = [];
  readonly notes: Code = [];
  readonly unknowns: Unknown[] = [];
  readonly #translation: Translation;
  readonly #elements = new Map<Servlet, XmlElement>();

  constructor(translation: Translation, webApp: XmlElement) {
    this.#translation = translation;
    for (const element of webApp.all('servlet')) this.#declare(element);
    for (const mapping of webApp.all('servlet-mapping')) this.#map(mapping);
  }

  named(name: string): Servlet | undefined {
    return this.all.find((servlet) => servlet.name === name);
  }

  /** The first servlet with this role, which is added if there is none. */
  builtIn(role: Servlet['role'], name: string): Servlet {
    const found = this.all.find((servlet) => servlet.role === role);
    return found ?? (this.named(name) ? this.builtIn(role, `${name}-2`) : this.#add(name, role));
  }

  /** Maps the servlet, unless one has the pattern already. */
  claim(servlet: Servlet, pattern: UrlPattern | undefined): boolean {
    if (!pattern) return false;
    const owner = this.all.find(({ patterns }) =>
      patterns.some(({ kind, text }) => kind === pattern.kind && text === pattern.text),
    );
    if (!owner) servlet.patterns.push(pattern);
    return !owner || owner === servlet;
  }

  match(path: string): { servlet: Servlet; pattern: UrlPattern } | undefined {
    const rank = ({ kind }: UrlPattern) => PRECEDENCE.indexOf(kind);
    return this.all
      .flatMap((servlet) => servlet.patterns.map((pattern) => ({ servlet, pattern })))
      .filter(({ pattern }) => pattern.kind === 'default' || matchesUrl(pattern, path))
      .sort((a, b) => rank(a.pattern) - rank(b.pattern) || b.pattern.text.length - a.pattern.text.length)[0];
  }

  /** Reads the Spring files of each dispatcher, and the settings of every servlet. */
  translate(root: Scope | undefined, contextParameters: ReadonlyMap<string, string>): void {
    for (const [servlet, element] of this.#elements) {
      const parameters = new Parameters(element);
      if (servlet.role === 'dispatcher')
        this.#translateDispatcher(servlet, element, parameters, root, contextParameters);
      if (servlet.role === 'files' || servlet.role === 'pages') {
        element.first('load-on-startup');
        const notes = parameters
          .rest()
          .flatMap(([name, { place }]) =>
            this.#translation.report.todo(
              place,
              `The parameter ${name} of the servlet "${servlet.name}" is not translated.`,
            ),
          );
        this.notes.push(...notes);
      } else {
        servlet.links.push(...this.#settings(element), ...parameters.links());
      }
    }
  }

  code(): Code {
    const registrations = this.all.flatMap(({ name, role, className, patterns, links }) => {
      if (!className) return [];
      const mapping = patterns.length > 0 ? [`.addMapping(${literals(patterns.map(({ source }) => source))})`] : [];
      const [notes, calls] = splitComments([...mapping, ...links]);
      const instance = role === 'placeholder' ? `new ${className}()` : `dispatcherFor(${className})`;
      return [...notes, ...chain('servletContext', [`.addServlet(${literal(name)}, ${instance})`, ...calls])];
    });
    return [...this.notes, ...registrations];
  }

  /** The function that the code for dispatchers calls. */
  helper(): Code {
    if (!this.all.some(({ role, className }) => className && role !== 'placeholder')) return [];
    const body = ['return new DispatcherServlet(new AnnotationConfigWebApplicationContext(config));'];
    return ['function dispatcherFor(config: new () => object): DispatcherServlet {', ...indent(body), '}'];
  }

  #add(name: string, role: Servlet['role']): Servlet {
    const servlet = { name, role, patterns: [], links: [] };
    this.all.push(servlet);
    return servlet;
  }

  #addPlaceholder(name: string, origin: string, place: Place, subject: string): Servlet {
    const { report, placeholders } = this.#translation;
    const servlet = this.#add(name, 'placeholder');
    const note = report.todo(place, `${subject}. Its placeholder answers 501.`, 'handler');
    servlet.links.push(...note);
    servlet.className = placeholders.declare('Servlet', origin, note);
    return servlet;
  }

  #declare(element: XmlElement): void {
    const name = element.textOf('servlet-name') ?? '';
    const origin = element.textOf('servlet-class') || element.textOf('jsp-file') || name;
    if (this.named(name)) {
      this.unknowns.push({
        place: element.skip(),
        reason: `The servlet "${name}" is declared a second time, which is not translated.`,
      });
      return;
    }
    const isDisabled = element.textOf('enabled') === 'false';
    const isImplicit = origin === name && (name === 'default' || name === 'jsp');
    const role = isImplicit ? (name === 'jsp' ? 'pages' : 'files') : roleOf(origin);
    const subject = `The servlet "${name}" (${origin}) ${isDisabled ? 'is disabled' : 'is not translated'}`;
    const servlet =
      role === 'placeholder' || isDisabled
        ? this.#addPlaceholder(name, origin.includes('/') ? name : origin, element, subject)
        : this.#add(name, role);
    this.#elements.set(servlet, element);
  }

  #map(mapping: XmlElement): void {
    const { report } = this.#translation;
    const name = mapping.textOf('servlet-name') ?? '';
    const role = name === 'default' ? 'files' : name === 'jsp' ? 'pages' : undefined;
    const servlet =
      this.named(name) ??
      (role
        ? this.#add(name, role)
        : this.#addPlaceholder(name, name, mapping, `The servlet "${name}" is not declared in this file`));
    for (const element of mapping.all('url-pattern')) {
      const pattern = urlPatternOf(element.text);
      if (this.claim(servlet, pattern)) continue;
      const cause = pattern ? 'another servlet has it' : 'it is not /exact, /prefix/*, *.extension or /';
      const reason = `The mapping of the servlet "${name}" to ${element.text} is left out: ${cause}.`;
      // Its paths could be any, and would fall to another servlet.
      if (isUnresolved(element.text)) this.unknowns.push({ place: element, reason });
      else this.notes.push(...report.todo(element, reason));
    }
  }

  #settings(element: XmlElement): Code {
    const order = element.textOf('load-on-startup');
    return [
      ...this.#translation.report.attempt(element, '<load-on-startup>', () => [
        `.setLoadOnStartup(${order === undefined ? -1 : toInteger(order || '0')})`,
      ]),
      ...(element.textOf('async-supported') === 'false' ? ['.setAsyncSupported(false)'] : []),
    ];
  }

  #translateDispatcher(
    servlet: Servlet,
    element: XmlElement,
    parameters: Parameters,
    root: Scope | undefined,
    inherited: ReadonlyMap<string, string>,
  ): void {
    const translation = this.#translation;
    const namespace = parameters.take('namespace')?.value ?? `${servlet.name}-servlet`;
    const context = loadContext(
      translation,
      parameters,
      { value: `/WEB-INF/${namespace}.xml`, place: element },
      root?.context,
    );
    const className = element.textOf('servlet-class');
    if (className !== 'org.springframework.web.servlet.DispatcherServlet') {
      context.unknowns.push({
        place: element,
        reason: `What ${className} adds to a DispatcherServlet is not translated.`,
      });
    }
    for (const { element: place } of context.visible.filter(
      (entry) => entry.element.kind === 'mvc:default-servlet-handler',
    )) {
      const name = place.attribute('default-servlet-name') ?? 'default';
      const reason = `Static files went through the servlet "${name}", which is not translated.`;
      if (this.named(name)?.role === 'placeholder') context.unknowns.push({ place, reason });
    }
    const scope = openScope(translation, context, servlet.name, new Map([...inherited, ...parameters.values]));
    if (root) adoptControllers(scope, root, this.all.filter(({ role }) => role === 'dispatcher').length === 1);
    servlet.reach = translateDispatcher(
      scope,
      servlet.patterns.map(({ source }) => source),
      element.first('multipart-config'),
    );
    servlet.scope = scope;
    servlet.className = scope.config.name;
    closeScope(scope, true);
  }
}
