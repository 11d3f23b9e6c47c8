import { keyOf, literal, memberOf } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { captured, type Part, statement } from './eta.js';
import { asText, type Expression, joined, printed, textValue } from './expression.js';
import type { Element, JspNode } from './jsp-syntax.js';
import type { Site } from './site.js';

/** What a tag needs of the page that it is in. */
export interface TagPage {
  readonly path: string;
  readonly site: Site;
  /** The library that a prefix stands for, such as `core`. */
  libraryOf(prefix: string): string | undefined;
  value(node: JspNode): Expression;
  parts(nodes: readonly JspNode[]): Part[];
}

export type TagTable = Readonly<Record<string, (tag: Tag) => Part[]>>;

/** One use of a tag. It remembers what has been read of it, so that nothing is passed over in silence. */
export class Tag {
  readonly element: Element;
  readonly page: TagPage;
  readonly #unread: Set<string>;
  readonly #given = new Map<string, Element>();
  #children: readonly JspNode[];
  #isBodyRead = false;

  constructor(element: Element, page: TagPage) {
    this.element = element;
    this.page = page;
    this.#children = element.children;
    for (const child of this.#take('jsp:attribute')) this.#given.set(new Tag(child, page).constant('name'), child);
    this.#children = this.#take('jsp:body')[0]?.children ?? this.#children;
    this.#unread = new Set([...element.attributes.keys(), ...this.#given.keys()]);
  }

  get hasBody(): boolean {
    const isBlank = (node: JspNode) =>
      node.kind === 'element' ? node.name === 'comment' : node.kind === 'text' && !node.source.trim();
    return !this.#children.every(isBlank);
  }

  has(name: string): boolean {
    return this.element.attributes.has(name) || this.#given.has(name);
  }

  /** The value of the first of these attributes that it has. */
  get(...names: string[]): Expression | undefined {
    const name = names.find((each) => this.has(each));
    if (name === undefined) return undefined;
    const nodes = this.element.attributes.get(name);
    this.#unread.delete(name);
    return nodes ? joined(nodes.map((node) => this.page.value(node))) : markupOf(trimmed(this.fragment(name)));
  }

  need(name: string): Expression {
    const value = this.get(name);
    if (!value) throw new Untranslatable(`it has no ${name}`);
    return value;
  }

  constant(name: string, fallback?: string): string {
    const text = this.has(name) || fallback === undefined ? this.need(name).constant : fallback;
    if (text === undefined) throw new Untranslatable(`its ${name} is computed`);
    return text;
  }

  ignore(...names: string[]): void {
    for (const name of names) this.#unread.delete(name);
  }

  /** The content of a `<jsp:attribute>`. */
  fragment(name: string): Part[] {
    this.#unread.delete(name);
    return this.page.parts(this.#given.get(name)?.children ?? this.element.attributes.get(name) ?? []);
  }

  /** An object literal of these attributes, or with none named, of all that are unread. */
  options(
    names: readonly string[] = [...this.#unread],
    rename: (name: string) => string = (name) => name,
    first: string[] = [],
  ): string {
    const members = names
      .filter((name) => this.has(name))
      .map((name) => `${keyOf(rename(name))}: ${this.need(name).code}`);
    return first.length + members.length > 0 ? `{ ${[...first, ...members].join(', ')} }` : '{}';
  }

  /** Takes the children with these names, such as `core:param`, out of the body. */
  children(...names: string[]): Tag[] {
    return this.#take(...names).map((child) => new Tag(child, this.page));
  }

  body(): Part[] {
    this.#isBodyRead = true;
    return this.page.parts(this.#children);
  }

  /** The attribute, or else the body, without the space around it. */
  valueOrBody(name = 'value'): Expression {
    return this.get(name) ?? markupOf(trimmed(this.body()));
  }

  /** Code for the names and values of its `param` children. Empty if it has none. */
  parameters(library: string): string {
    const pairs = this.children(`${library}:param`).map((child) =>
      child.finish(`[${child.need('name').code}, ${child.valueOrBody().code}]`),
    );
    return pairs.length > 0 ? `[${pairs.join(', ')}]` : '';
  }

  /** Code for the variable that an attribute names, in the tag's scope. */
  variable(name = 'var'): string {
    const scope = this.constant('scope', 'page');
    if (!/^(?:page|request|session|application)$/.test(scope)) throw new Untranslatable(`there is no scope "${scope}"`);
    if (scope === 'session') this.page.site.startsSession = true;
    return (scope === 'page' ? 'page' : `el.${scope}Scope`) + memberOf(this.constant(name));
  }

  /** Stores the value if the tag has `var`, and else prints it. */
  output(value: Expression, print = printed): Part[] {
    return this.has('var')
      ? statement(`${this.variable()} = ${value.type === 'double' ? asText(value) : value.code}`)
      : print(value);
  }

  /** Refuses the tag if it has an attribute or a body that was not read. */
  finish<T>(result: T): T {
    const [unread] = this.#unread;
    if (unread) throw new Untranslatable(`its attribute ${unread} is not understood`);
    if (this.hasBody && !this.#isBodyRead) throw new Untranslatable('its body is not understood');
    return result;
  }

  #take(...names: string[]): Element[] {
    const isWanted = (node: JspNode): node is Element =>
      node.kind === 'element' && names.includes(`${this.page.libraryOf(node.prefix)}:${node.name}`);
    const taken = this.#children.filter(isWanted);
    this.#children = this.#children.filter((node) => !isWanted(node));
    return taken;
  }
}

export function markupOf(parts: Part[]): Expression {
  const text = parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
  if (text !== undefined)
    return /[<>&"']/.test(text) ? { code: `el.markup(${literal(text)})`, type: 'markup' } : textValue(text);
  return { code: `el.markup(${captured(parts)})`, type: 'markup' };
}

function trimmed(parts: Part[]): Part[] {
  const isContent = (part: Part) => typeof part !== 'string' || part.trim() !== '';
  const kept = parts.slice(Math.max(parts.findIndex(isContent), 0), parts.findLastIndex(isContent) + 1);
  return kept.map((part, index) => {
    if (typeof part !== 'string') return part;
    const start = index === 0 ? part.trimStart() : part;
    return index === kept.length - 1 ? start.trimEnd() : start;
  });
}
