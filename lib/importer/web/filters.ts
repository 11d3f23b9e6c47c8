import { matchesUrl, type UrlPattern } from '../../servlet/url-pattern.js';
import { type Code, camelCase, chain, literal, literals, splitComments } from '../output/code.js';
import { urlPatternOf } from '../patterns.js';
import type { Translation } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { Parameters, textsOf } from './descriptor.js';
import { guardPatterns, urlLink } from './guard-patterns.js';
import { knownFilter } from './known-filters.js';
import type { Servlets } from './servlets.js';

interface Declared {
  readonly isGuard: boolean;
  /** Undefined for a filter that is left out. */
  readonly expression: string | undefined;
  /** What goes with its first registration: notes, and calls that set parameters. */
  readonly links: Code;
}

/** The filters of web.xml, in the order of their mappings. */
export class Filters {
  readonly code: Code = [];
  /** Whether the placeholder for a DelegatingFilterProxy, such as Spring Security's, is among them. */
  hasDelegate = false;
  /** Whether a security initializer stands for Spring Security's filter. */
  readonly replacesSpringSecurity: boolean;
  readonly #translation: Translation;
  readonly #servlets: Servlets;
  readonly #names = new Set<string>();
  readonly #errorGuards: { patterns: string[]; servletNames: string[] }[] = [];

  constructor(translation: Translation, servlets: Servlets, replacesSpringSecurity: boolean) {
    this.replacesSpringSecurity = replacesSpringSecurity;
    this.#translation = translation;
    this.#servlets = servlets;
  }

  /** A statement that adds a filter, under a name that no other has. */
  register(name: string, expression: string, links: Code): Code {
    let free = name;
    for (let count = 2; this.#names.has(free); count++) free = `${name}#${count}`;
    this.#names.add(free);
    return chain('servletContext', [`.addFilter(${literal(free)}, ${expression})`, ...links]);
  }

  /** Whether a placeholder filter stands for something that also ran on the way to this error page. */
  guardsErrorPage(path: string): boolean {
    const { name: servlet, scope } = this.#servlets.match(path)?.servlet ?? {};
    if (scope?.context.unknowns.length || scope?.context.parent?.unknowns.length) return true;
    return this.#errorGuards.some(
      ({ patterns, servletNames }) =>
        servletNames.some((name) => name === '*' || name === servlet) ||
        patterns.flatMap((text) => urlPatternOf(text) ?? []).some((pattern) => matchesUrl(pattern, path)),
    );
  }

  translate(webApp: XmlElement): void {
    const nameOf = (element: XmlElement) => element.textOf('filter-name') ?? '';
    const [elements, mappings] = [webApp.all('filter'), webApp.all('filter-mapping')];
    for (const element of elements.filter((each) => !mappings.some((mapping) => nameOf(mapping) === nameOf(each)))) {
      const subject = `The filter "${nameOf(element)}" (${element.textOf('filter-class')})`;
      this.code.push(...this.#translation.report.todo(element.skip(), `${subject} has no mapping, and is left out.`));
    }
    const shared = new Map<string, Declared>();
    for (const mapping of mappings) {
      const name = nameOf(mapping);
      const declarations = elements.filter((element) => nameOf(element) === name);
      let filter = shared.get(name) ?? this.#declare(name, declarations, mapping);
      if (
        !shared.has(name) &&
        filter.expression &&
        mappings.some((other) => other !== mapping && nameOf(other) === name)
      ) {
        // One instance, which runs once a request however many of its mappings match.
        const variable = camelCase(this.#translation.modules.names.take(name, 'FilterInstance'));
        this.code.push(`const ${variable} = ${filter.expression};`);
        filter = { ...filter, expression: variable };
      }
      shared.set(name, { ...filter, links: [] });
      this.code.push(...this.#map(name, filter, mapping));
    }
  }

  #declare(name: string, declarations: readonly XmlElement[], mapping: XmlElement): Declared {
    const { report, placeholders } = this.#translation;
    const [element = mapping, ...repeats] = declarations;
    const className = element.textOf('filter-class') ?? '';
    const parameters = new Parameters(element);
    element.first('async-supported');
    const translate = repeats.length === 0 ? knownFilter(className) : undefined;
    if (translate) {
      const [notes, [expression]] = splitComments(
        report.attempt(element, `The filter "${name}" (${className})`, () => translate(parameters, element, report)),
      );
      const others = parameters
        .rest()
        .flatMap(([key, { place }]) =>
          report.todo(place, `The parameter ${key} of the filter "${name}" is not translated.`),
        );
      return { isGuard: false, expression, links: [...notes, ...others] };
    }
    const isDelegate = className.endsWith('.DelegatingFilterProxy');
    this.hasDelegate ||= isDelegate;
    const target = parameters.values.get('targetBeanName') ?? name;
    if (isDelegate && target === 'springSecurityFilterChain' && this.replacesSpringSecurity)
      return { isGuard: false, expression: undefined, links: [] };
    const origin = isDelegate
      ? `the bean ${target}, through DelegatingFilterProxy`
      : className || 'not declared in this file';
    const note = report.guard(
      element,
      `The filter "${name}" (${origin}) is not translated. Its placeholder refuses its requests with 501.`,
    );
    const placeholder = placeholders.declare('Filter', isDelegate ? target : className || name, note);
    return { isGuard: true, expression: `new ${placeholder}()`, links: [...note, ...parameters.links()] };
  }

  #map(name: string, { isGuard, expression, links }: Declared, mapping: XmlElement): Code {
    if (!expression) {
      mapping.skip();
      return links;
    }
    const { report } = this.#translation;
    const types = textsOf(mapping, 'dispatcher').map((type) => type.toUpperCase());
    const { patterns, servletNames, notes } = isGuard
      ? this.#guardTargets(mapping, types)
      : this.#targets(name, mapping);
    if (types.length > 0 && !types.includes('REQUEST')) {
      notes.push(
        ...report.todo(
          mapping,
          `The filter "${name}" was for ${types.join(', ')} alone. Here it applies to requests too; request.dispatcherType tells them apart.`,
        ),
      );
    }
    if (isGuard && types.includes('ERROR')) this.#errorGuards.push({ patterns, servletNames });
    const byName = servletNames.length > 0 ? [`.addMappingForServletNames(${literals(servletNames)})`] : [];
    if (patterns.length + servletNames.length === 0) return [...splitComments(links)[0], ...notes];
    return this.register(name, expression, [...notes, ...urlLink(patterns), ...byName, ...links]);
  }

  #isServlet(name: string): boolean {
    return name === '*' || this.#servlets.named(name)?.className !== undefined;
  }

  #targets(name: string, mapping: XmlElement) {
    const notes: Code = [];
    const usable = (tag: string, test: (text: string) => string | undefined) =>
      mapping.all(tag).flatMap((element) => {
        const target = test(element.text);
        if (target === undefined)
          notes.push(
            ...this.#translation.report.todo(
              element,
              `The mapping of the filter "${name}" to ${element.text} is left out: it matches nothing here.`,
            ),
          );
        return target ?? [];
      });
    const patterns = usable('url-pattern', (text) => urlPatternOf(text === '*' ? '/*' : text)?.source);
    return {
      patterns,
      servletNames: usable('servlet-name', (text) => (this.#isServlet(text) ? text : undefined)),
      notes,
    };
  }

  #guardTargets(mapping: XmlElement, types: readonly string[]) {
    const { report } = this.#translation;
    const { patterns, notes } = guardPatterns(mapping.all('url-pattern'), this.#servlets, report);
    const servletNames = textsOf(mapping, 'servlet-name');
    // In Java, dispatchers reach views and static files by a forward to these two servlets. Here they do not.
    const isContainers = (name: string) => ['files', 'pages'].includes(this.#servlets.named(name)?.role ?? '');
    const isLost = (name: string) => !this.#isServlet(name) || (isContainers(name) && types.includes('FORWARD'));
    const { assets } = this.#translation;
    const matchesPage = (pattern: UrlPattern) =>
      assets.paths.some((path) => assets.isJsp(path) && matchesUrl(pattern, path));
    const metViews =
      types.some((type) => type === 'FORWARD' || type === 'INCLUDE') &&
      !patterns.includes('/*') &&
      patterns.flatMap((text) => urlPatternOf(text) ?? []).some(matchesPage);
    if (patterns.length + servletNames.length > 0 && !servletNames.some(isLost) && !metViews)
      return { patterns, servletNames, notes };
    const text = `The placeholder takes every path, since the requests of ${servletNames.filter(isLost).join(', ') || 'this mapping'} cannot be told from others.`;
    return { patterns: ['/*'], servletNames: [], notes: [...notes, ...report.guard(mapping, text)] };
  }
}
