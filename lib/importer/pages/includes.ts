// What a JSP takes over from the pages that it is statically included with, and from web.xml.
import { matchesUrl } from '../../servlet/url-pattern.js';
import { urlPatternOf } from '../patterns.js';
import { resolvePath } from '../runtime/names.js';
import type { XmlElement } from '../xml/element.js';
import { directivesIn } from './jsp-syntax.js';

/** The `<jsp-property-group>` elements of web.xml. */
export class JspSettings {
  /** Under the descriptors of Servlet 2.3 and before, `${…}` is text. */
  readonly isBeforeEl: boolean;
  readonly #groups: XmlElement[];

  constructor(webApp: XmlElement, descriptorText: string) {
    this.isBeforeEl = /<!DOCTYPE[^>]*Web Application 2\.[23]/.test(descriptorText);
    this.#groups = webApp.all('jsp-config').flatMap((config) => config.all('jsp-property-group'));
    for (const group of this.#groups)
      for (const name of ['url-pattern', 'trim-directive-whitespaces', 'scripting-invalid']) group.all(name);
  }

  /** The texts of a setting, in all the groups that the page is in. */
  of(path: string, name: string): string[] {
    const applies = (group: XmlElement) =>
      group
        .all('url-pattern')
        .some(({ text }) => [urlPatternOf(text) ?? []].flat().some((pattern) => matchesUrl(pattern, path)));
    return this.#groups.filter(applies).flatMap((group) => group.all(name).map(({ text }) => text));
  }
}

export class Includes {
  readonly #included = new Map<string, string[]>();
  readonly #includers = new Map<string, string[]>();
  readonly #textOf: (path: string) => string;
  readonly #settings: JspSettings;

  /** @param textOf gives the empty text for a file that cannot be read */
  constructor(paths: readonly string[], textOf: (path: string) => string, settings: JspSettings) {
    this.#textOf = textOf;
    this.#settings = settings;
    const pending = new Set(paths);
    for (const path of pending) {
      const written = directivesIn(textOf(path), 'include').map(({ file = '' }) => resolvePath(path, file));
      this.#link(path, written);
      for (const each of written) pending.add(each);
    }
    const implicit = new Set(paths.flatMap((path) => this.#configured(path).flat()));
    for (const path of paths.filter((each) => !implicit.has(each) && !this.isIncluded(each)))
      this.#link(path, this.#configured(path).flat());
  }

  isIncluded(path: string): boolean {
    return this.#includers.has(path);
  }

  includesItself(path: string): boolean {
    const reached = new Set(this.#included.get(path));
    for (const each of reached) for (const linked of this.#included.get(each) ?? []) reached.add(linked);
    return reached.has(path);
  }

  /** The files that web.xml puts before and after the page. */
  implicitOf(path: string): string[][] {
    return this.isIncluded(path) ? [[], []] : this.#configured(path);
  }

  /** The URI or the folder for each prefix. A file that several pages include has the prefixes of them all. */
  taglibsOf(path: string): Map<string, string> {
    return new Map(
      this.#unitOf(path)
        .toReversed()
        .flatMap((each) => {
          const text = this.#textOf(each);
          const namespaces =
            /\.(?:jspx|tagx)$/.test(each) || text.includes('<jsp:root')
              ? [...text.matchAll(/xmlns:([\w-]+)\s*=\s*["']([^"']*)/g)]
              : [];
          return [
            ...directivesIn(text, 'taglib').map(
              ({ prefix = '', uri, tagdir }) => [prefix, uri ?? tagdir ?? ''] as const,
            ),
            ...namespaces
              .filter(([, , uri]) => !uri?.includes('w3.org'))
              .map(([, prefix = '', uri = '']) => [prefix, uri] as const),
          ];
        }),
    );
  }

  ignoresEl(path: string): boolean {
    const declared = this.#unitOf(path).flatMap((each) =>
      directivesIn(this.#textOf(each), 'page').flatMap(({ isELIgnored }) => isELIgnored ?? []),
    );
    const [setting] = [...declared, ...this.#settings.of(path, 'el-ignored')];
    return setting ? setting === 'true' : this.#settings.isBeforeEl && !/\.tagx?$/.test(path);
  }

  #configured(path: string): string[][] {
    return ['include-prelude', 'include-coda'].map((name) =>
      /\.tagx?$/.test(path) ? [] : this.#settings.of(path, name),
    );
  }

  #link(path: string, included: readonly string[]): void {
    this.#included.set(path, [...(this.#included.get(path) ?? []), ...included]);
    for (const each of included) this.#includers.set(each, [...(this.#includers.get(each) ?? []), path]);
  }

  /** The file, those that include it, and all that any of them includes. */
  #unitOf(path: string): string[] {
    const unit = new Set([path]);
    for (const links of [this.#includers, this.#included]) {
      for (const each of unit) for (const linked of links.get(each) ?? []) unit.add(linked);
    }
    return [...unit];
  }
}
