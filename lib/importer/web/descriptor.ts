import { matchesUrl } from '../../servlet/url-pattern.js';
import { type Code, literal } from '../output/code.js';
import { urlPatternOf } from '../patterns.js';
import type { Place } from '../report.js';
import type { XmlElement } from '../xml/element.js';

/** The `<context-param>` or `<init-param>` elements of something. */
export class Parameters {
  readonly #elements = new Map<string, { value: string; place: Place }>();

  constructor(owner: XmlElement, tag = 'init-param') {
    for (const element of owner.all(tag)) {
      this.#elements.set(element.textOf('param-name') ?? '', {
        value: element.textOf('param-value') ?? '',
        place: element,
      });
    }
  }

  /** Those that nothing has taken. */
  get values(): Map<string, string> {
    return new Map([...this.#elements].map(([name, { value }]) => [name, value]));
  }

  has(name: string): boolean {
    return this.#elements.has(name);
  }

  take(name: string): { value: string; place: Place } | undefined {
    const found = this.#elements.get(name);
    this.#elements.delete(name);
    return found;
  }

  rest(): [name: string, parameter: { value: string; place: Place }][] {
    return [...this.#elements];
  }

  /** The calls that set those that nothing has taken. */
  links(): Code {
    const links = [...this.values].map(([name, value]) => `.setInitParameter(${literal(name)}, ${literal(value)})`);
    // Environment lets any other source outrank a parameter, so Spring's default profiles can have the same name.
    const profiles = this.values.get('spring.profiles.active') || this.values.get('spring.profiles.default');
    return profiles ? [...links, `.setInitParameter('SPRING_PROFILES_ACTIVE', ${literal(profiles)})`] : links;
  }
}

export function textsOf(element: XmlElement, name: string): string[] {
  return element.all(name).map(({ text }) => text);
}

/** Tells the pages that `<jsp-property-group>`, or a mapping of `jsp`, has the container run. It marks nothing as read. */
export function declaredJsps(webApp: XmlElement): (path: string) => boolean {
  const within = (parents: XmlElement[], name: string) =>
    parents.flatMap(({ children }) => children.filter(({ tag }) => tag.name === name));
  const groups = within(within([webApp], 'jsp-config'), 'jsp-property-group');
  const mappings = within([webApp], 'servlet-mapping').filter(
    (mapping) => within([mapping], 'servlet-name')[0]?.text === 'jsp',
  );
  const patterns = within([...groups, ...mappings], 'url-pattern').flatMap(({ text }) => urlPatternOf(text) ?? []);
  // A container applies a group for a folder only to the JSPs in it.
  return (path) => patterns.some((pattern) => pattern.kind !== 'prefix' && matchesUrl(pattern, path));
}
