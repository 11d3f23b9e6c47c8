// Tiles definitions. Each becomes a template that only names its layout, and gives that its attributes.
import { keyOf, literal } from '../output/code.js';
import { Untranslatable } from '../report.js';
import type { XmlElement } from '../xml/element.js';
import { type Part, statement } from './eta.js';
import { joined, textValue } from './expression.js';
import { ExpressionReader } from './expression-reader.js';
import { readTemplateText } from './jsp-syntax.js';

/** Where the pages for definitions are taken to be, so that a resolver finds them as it finds any page. */
export const DEFINITIONS = '/WEB-INF/views/tiles-definitions/';

/** Code for a template's name, and for each attribute. */
export interface Layout {
  readonly template: string;
  readonly attributes: ReadonlyMap<string, string>;
}

/** What definitions need to know of the application's pages. */
interface Pages {
  readonly paths: readonly string[];
  templateFor(path: string): string;
  nameOf(path: string): string;
}

const MAX_DEPTH = 20;

export function layoutArguments({ template, attributes }: Layout): string {
  return `${template}, el.layout({ ${[...attributes].map(([name, code]) => `${keyOf(name)}: ${code}`).join(', ')} })`;
}

function expressionOf(text: string): string {
  const vocabulary = { functionPrefixes: [], markupNames: new Set<string>(), unset: new Set<string>() };
  const nodes = readTemplateText(text.replace(/^EL:/, ''), 1);
  if (/^(?:MVEL|OGNL):/.test(text)) throw new Untranslatable(`the expression ${text} is not EL`);
  return joined(
    nodes.map(({ kind, source }) =>
      kind === 'el' ? new ExpressionReader(source, vocabulary).whole() : textValue(source),
    ),
  ).code;
}

function escapeRegExp(text: string): string {
  return text.replace(/[^\w/]/g, '\\$&');
}

export class Tiles {
  /** By name. One with wildcards is here under each name for which the application has a page. */
  readonly definitions = new Map<string, { element: XmlElement; matches: readonly string[] }>();
  readonly #pages: Pages;

  constructor(pages: Pages, files: readonly XmlElement[]) {
    this.#pages = pages;
    const elements = files.flatMap((root) => root.all('definition'));
    const nameOf = (element: XmlElement) => element.attribute('name')?.replace(/^WILDCARD:/, '') ?? '';
    for (const element of elements)
      if (!nameOf(element).includes('*')) this.definitions.set(nameOf(element), { element, matches: [] });
    for (const element of elements) if (nameOf(element).includes('*')) this.#expand(element, nameOf(element));
  }

  layoutOf(name: string, depth = 0): Layout | undefined {
    const found = this.definitions.get(name);
    return found && this.#layout(found.element, found.matches, depth);
  }

  /** The parts of a definition's template. Undefined for one that has no page, and is only there to be extended. */
  partsOf(name: string): Part[] | undefined {
    const layout = this.layoutOf(name);
    return layout?.template ? statement(`layout(${layoutArguments(layout)})`) : undefined;
  }

  /** Code for an attribute's value: a definition, a page, or text. */
  attributeCode(text: string, type: string): string {
    if (type !== 'string' && this.definitions.has(text))
      return `el.tile(${literal(this.#pages.nameOf(DEFINITIONS + text))})`;
    if (type === 'template' || (!type && text.startsWith('/')))
      return text ? `el.tile(${literal(this.#pages.templateFor(text))})` : "''";
    return /[<&]/.test(text) ? `el.markup(${literal(text)})` : literal(text);
  }

  #expand(element: XmlElement, pattern: string): void {
    const values = [element, ...element.children].flatMap(({ attributes }) => attributes.map(({ value }) => value));
    const stars = pattern.match(/\*+/g) ?? [];
    for (const value of values.filter(
      (each) => each.startsWith('/') && stars.every((_, index) => each.includes(`{${index + 1}}`)),
    )) {
      const source = escapeRegExp(value).replace(/\\\{(\d)\\\}/g, (_, digit, at, whole) =>
        whole.indexOf(`\\{${digit}\\}`) < at
          ? `\\k<m${digit}>`
          : `(?<m${digit}>${stars[digit - 1] === '**' ? '.+' : '[^/]+'})`,
      );
      for (const path of this.#pages.paths) {
        const groups = new RegExp(`^${source}$`).exec(path)?.groups;
        const matches = stars.map((_, index) => groups?.[`m${index + 1}`] ?? '');
        const name = pattern
          .split(/\*+/)
          .flatMap((text, index) => [text, matches[index] ?? ''])
          .join('');
        if (groups && !this.definitions.has(name)) this.definitions.set(name, { element, matches: [name, ...matches] });
      }
    }
  }

  #layout(element: XmlElement, matches: readonly string[], depth: number): Layout {
    if (depth > MAX_DEPTH) throw new Untranslatable('it extends itself');
    const read = (holder: XmlElement, name: string) =>
      holder.attribute(name)?.replace(/(?<!\$)\{(\d)\}/g, (whole, digit) => matches[digit] ?? whole);
    if (element.holds(({ attributes }) => attributes.some(({ name }) => name === 'role' || name === 'preparer')))
      throw new Untranslatable('it has a role or a preparer');
    const [parentName, path, computed] = ['extends', 'template', 'templateExpression'].map((name) =>
      read(element, name),
    );
    const parent = parentName ? this.layoutOf(parentName, depth + 1) : undefined;
    if (parentName && !parent) throw new Untranslatable(`no file has the definition ${parentName}`);
    const attributes = new Map(parent?.attributes);
    const valueIn = (holder: XmlElement): string => {
      const [value = holder.text, expression, type = ''] = ['value', 'expression', 'type'].map((name) =>
        read(holder, name),
      );
      if (holder.children.length > 0) throw new Untranslatable('it has a definition inside an attribute');
      if (!expression) return this.attributeCode(value, type);
      return expression.startsWith('/')
        ? `el.tile(el.template('/', ${expressionOf(expression)}))`
        : expressionOf(expression);
    };
    for (const holder of element.all('put-attribute')) attributes.set(holder.attribute('name') ?? '', valueIn(holder));
    for (const list of element.all('put-list-attribute')) {
      const name = list.attribute('name') ?? '';
      const inherited = list.attribute('inherit') === 'true' ? attributes.get(name)?.slice(1, -1) : undefined;
      const items = list.children.map((item) =>
        read(item, 'expression') ? valueIn(item) : literal(read(item, 'value') ?? item.text),
      );
      attributes.set(name, `[${[inherited ?? '', ...items].filter(Boolean).join(', ')}]`);
    }
    const template = path
      ? literal(this.#pages.templateFor(path))
      : computed
        ? `el.template('/', ${expressionOf(computed)})`
        : parent?.template;
    return { template: template ?? '', attributes };
  }
}
