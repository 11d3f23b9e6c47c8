// Reads a JSP, in its usual syntax or as XML, into a tree.
import { Untranslatable } from '../report.js';
import { Scanner } from './scanner.js';

interface Leaf {
  /** `el` is `${…}`, `expression` is `<%= … %>`, and `declaration` is `<%! … %>`. */
  readonly kind: 'text' | 'el' | 'scriptlet' | 'expression' | 'declaration';
  readonly source: string;
  readonly line: number;
}

/** A tag, or a directive, whose prefix is `@`. */
export interface Element {
  readonly kind: 'element';
  readonly prefix: string;
  readonly name: string;
  readonly attributes: ReadonlyMap<string, readonly JspNode[]>;
  readonly children: readonly JspNode[];
  readonly source: string;
  readonly line: number;
}

export type JspNode = Leaf | Element;

export interface Syntax {
  /** Whether `<prefix:name>` is a tag that the server runs. Any other is text. */
  isTag(prefix: string): boolean;
  readonly isXml: boolean;
  readonly ignoresEl: boolean;
}

const EL = /\$\{((?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\{[^{}]*\}|[^{}'"])*)\}/sy;
const SCRIPT_KINDS = { '': 'scriptlet', '=': 'expression', '!': 'declaration' } as const;
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function decodeEntities(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,6})|#x([\da-f]{1,5}));/gi, (whole, name, decimal, hex) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

/** Text with `${…}` in it, as the value of an attribute is. */
export function readTemplateText(text: string, line: number): JspNode[] {
  const scanner = new Scanner(text);
  const nodes: JspNode[] = [];
  while (!scanner.isDone) {
    const plain = scanner.take(/(?:\\\$\{|(?!\$\{).)+/sy)?.[0];
    if (plain === undefined) nodes.push({ kind: 'el', source: scanner.need(EL, 'a ${ is not closed')[1] ?? '', line });
    else nodes.push({ kind: 'text', source: plain.replaceAll('\\${', '${'), line });
  }
  return nodes;
}

class JspReader {
  readonly #scanner: Scanner;
  readonly #syntax: Syntax;

  constructor(text: string, syntax: Syntax) {
    this.#scanner = new Scanner(text);
    this.#syntax = syntax;
  }

  /** Up to the end tag of this name, or with none, to the end of the text. */
  nodes(parent?: string): JspNode[] {
    const scanner = this.#scanner;
    const nodes: JspNode[] = [];
    while (!scanner.isDone) {
      const { index, line } = scanner;
      const [, slash, prefix = '', name = ''] = scanner.take(/<(\/?)([\w-]+):([\w.-]+)/y) ?? [];
      if (!prefix || !this.#syntax.isTag(prefix)) {
        scanner.index = index;
        nodes.push(...this.#other(line));
      } else if (!slash) nodes.push(scanner.nested(() => this.#element(prefix, name, index, line)));
      else if (`${prefix}:${name}` === parent && scanner.take(/\s*>/y)) return nodes;
      else throw new Untranslatable(`</${prefix}:${name}> in line ${line} closes nothing`);
    }
    if (parent) throw new Untranslatable(`<${parent}> is not closed`);
    return nodes;
  }

  #other(line: number): JspNode[] {
    const scanner = this.#scanner;
    const { index } = scanner;
    const { isXml, ignoresEl } = this.#syntax;
    const text = (source: string): JspNode[] => [{ kind: 'text', source, line }];
    if (scanner.take(isXml ? /<!--.*?-->|<\?xml.*?\?>|<!DOCTYPE[^>]*>/sy : /<%--.*?--%>/sy))
      return [{ kind: 'element', prefix: '@', name: 'comment', attributes: new Map(), children: [], source: '', line }];
    const quoted = isXml ? scanner.take(/<!\[CDATA\[(.*?)\]\]>/sy)?.[1] : undefined;
    if (quoted !== undefined) return readTemplateText(quoted, line);
    const directive = scanner.take(/<%@\s*(\w+)/y)?.[1];
    if (directive) {
      const attributes = this.#attributes(line);
      scanner.need(/\s*%>/y, `the directive in line ${line} is malformed`);
      return [
        {
          kind: 'element',
          prefix: '@',
          name: directive,
          attributes,
          children: [],
          source: scanner.text.slice(index, scanner.index),
          line,
        },
      ];
    }
    if (scanner.take(/<%/y)) {
      const [, sign = '', code = ''] = scanner.need(/([=!]?)(.*?)%>/sy, `the <% in line ${line} is not closed`);
      return [{ kind: SCRIPT_KINDS[sign as ''], source: code.replaceAll('%\\>', '%>'), line }];
    }
    if (!ignoresEl && scanner.take(/\\\$(?=\{)/y)) return text(`$${scanner.need(/./y, '')[0]}`);
    if (!ignoresEl && scanner.text.startsWith('${', index)) {
      const [, source = ''] = scanner.need(EL, `the \${ in line ${line} is not closed`);
      return [{ kind: 'el', source: isXml ? decodeEntities(source) : source, line }];
    }
    if (scanner.take(/<\\%/y)) return text('<%');
    const [plain = ''] = scanner.need(/.[^<$\\]*/sy, '');
    if (!isXml) return text(plain);
    // Jasper prints the characters that entities in text stand for, and no declaration of a tag library.
    const isDeclared = (whole: string, prefix: string) => (this.#syntax.isTag(prefix) ? '' : whole);
    return text(
      plain.replace(/\s+xmlns:([\w-]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, isDeclared).replace(/(?<=>)[^>]*$/, decodeEntities),
    );
  }

  #element(prefix: string, name: string, start: number, line: number): JspNode {
    const scanner = this.#scanner;
    const attributes = this.#attributes(line);
    const [, slash] = scanner.need(/\s*(\/?)>/y, `the tag <${prefix}:${name}> in line ${line} is malformed`);
    if (prefix === 'jsp' && !slash && (name === 'scriptlet' || name === 'expression' || name === 'declaration')) {
      const [, code = ''] = scanner.need(new RegExp(`(.*?)</jsp:${name}\\s*>`, 'sy'), `<jsp:${name}> is not closed`);
      return { kind: name, source: /<!\[CDATA\[(.*)\]\]>/s.exec(code)?.[1] ?? decodeEntities(code), line };
    }
    const children = slash ? [] : this.nodes(`${prefix}:${name}`);
    const directive = prefix === 'jsp' ? /^directive\.(\w+)$/.exec(name)?.[1] : undefined;
    const source = scanner.text.slice(start, scanner.index);
    return {
      kind: 'element',
      prefix: directive ? '@' : prefix,
      name: directive ?? name,
      attributes,
      children,
      source,
      line,
    };
  }

  #attributes(line: number): Map<string, JspNode[]> {
    const scanner = this.#scanner;
    const attributes = new Map<string, JspNode[]>();
    const opening = /\s*([\w:.@-]+)\s*=\s*(["'])/y;
    for (let match = scanner.take(opening); match; match = scanner.take(opening)) {
      const [, name = '', quote] = match;
      const piece = new RegExp(`<%=.*?%>|\\$\\{[^}\\n]*\\}|\\\\.|[^${quote}]`, 'sy');
      let value = '';
      for (let next = scanner.take(piece); next; next = scanner.take(piece)) value += next[0];
      scanner.need(/./y, `the attribute ${name} in line ${line} is not closed`);
      const text = this.#syntax.isXml
        ? decodeEntities(value)
        : value.replace(/\\(["'\\])/g, '$1').replace(/&(?:quot|apos);/g, decodeEntities);
      const code = /^<%=(.*)%>$/s.exec(text)?.[1];
      if (!name.startsWith('xmlns'))
        attributes.set(name, code ? [{ kind: 'expression', source: code, line }] : readTemplateText(text, line));
    }
    return attributes;
  }
}

export function readJsp(text: string, syntax: Syntax): JspNode[] {
  return new JspReader(text, syntax).nodes();
}

/** The attributes of each directive of this name. It needs no tree, and so no knowledge of the page's tags. */
export function directivesIn(text: string, name: string): Record<string, string>[] {
  const pattern = new RegExp(`(?:<%@\\s*|<jsp:directive\\.)${name}\\s((?:"[^"]*"|'[^']*'|[^>"'])*)`, 'g');
  return [...text.replace(/<%--.*?--%>/gs, '').matchAll(pattern)].map(([, attributes = '']) =>
    Object.fromEntries(
      [...attributes.matchAll(/([\w-]+)\s*=\s*(["'])(.*?)\2/gs)].map(([, key, , value]) => [key, value?.trim()]),
    ),
  );
}
