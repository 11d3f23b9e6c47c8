// Reads HTML into a tree that can be written out again as it was. Unlike a browser, it adds and moves nothing.
import { Scanner } from './scanner.js';

export interface HtmlAttribute {
  readonly name: string;
  readonly value: string;
  /** With the space before it. */
  readonly source: string;
}

export interface HtmlElement {
  readonly name: string;
  readonly attributes: readonly HtmlAttribute[];
  /** How the start tag ends, such as ` />`. */
  readonly ending: string;
  readonly children: HtmlNode[];
  /** Empty if the element has no end tag. */
  endTag: string;
  source: string;
  readonly line: number;
}

/** Text, or a comment. */
export interface HtmlText {
  readonly text: string;
  readonly line: number;
}

export type HtmlNode = HtmlElement | HtmlText;

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const ATTRIBUTE = /\s*([^\s=<>/"']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/y;

/** For the elements whose end tag may be left out: the start tags that end them. */
const ENDED_BY: Readonly<Record<string, RegExp>> = {
  li: /^li$/,
  dt: /^d[td]$/,
  dd: /^d[td]$/,
  option: /^opt(?:ion|group)$/,
  td: /^t[dhr]$/,
  th: /^t[dhr]$/,
  tr: /^tr$/,
  p: /^(?:p|div|ul|ol|dl|table|form|h\d|pre|section)$/,
};

export function readHtml(text: string): HtmlNode[] {
  const scanner = new Scanner(text);
  const read = (open: readonly string[]): HtmlNode[] => {
    const nodes: HtmlNode[] = [];
    const parent = open.at(-1) ?? '';
    while (!scanner.isDone) {
      const { index, line } = scanner;
      const [, slash, name = ''] = scanner.take(/<(\/?)([a-z][\w:.-]*)/iy) ?? [];
      const key = name.toLowerCase();
      const isEnd = slash ? open.includes(key) : Object.hasOwn(ENDED_BY, parent) && ENDED_BY[parent]?.test(key);
      if (name && !slash && !isEnd) nodes.push(scanner.nested(() => element(name, open, index, line)));
      else {
        scanner.index = index;
        if (isEnd) break;
        nodes.push({ text: scanner.need(/<!--.*?-->|.(?:\[\[.*?\]\]|[^<])*/sy, '')[0], line });
      }
    }
    return nodes;
  };
  const element = (name: string, open: readonly string[], start: number, line: number): HtmlElement => {
    const attributes: HtmlAttribute[] = [];
    for (let match = scanner.take(ATTRIBUTE); match; match = scanner.take(ATTRIBUTE)) {
      attributes.push({ name: match[1] ?? '', value: match[2] ?? match[3] ?? match[4] ?? '', source: match[0] });
    }
    const [ending] = scanner.need(/\s*\/?\s*>/y, `the tag <${name}> in line ${line} is malformed`);
    const found: HtmlElement = { name, attributes, ending, children: [], endTag: '', source: '', line };
    if (!ending.includes('/') && !VOID.test(name)) {
      const endTag = `</${name.replaceAll('.', '\\.')}\\s*>`;
      const content = /^(?:script|style)$/i.test(name)
        ? scanner.take(new RegExp(`.*?(?=${endTag})`, 'isy'))
        : undefined;
      found.children.push(...(content ? [{ text: content[0], line }] : read([...open, name.toLowerCase()])));
      found.endTag = scanner.take(new RegExp(endTag, 'iy'))?.[0] ?? '';
    }
    found.source = text.slice(start, scanner.index);
    return found;
  };
  return read([]);
}

/** The elements that pass the test, without those inside them. */
export function findElements(nodes: readonly HtmlNode[], test: (element: HtmlElement) => boolean): HtmlElement[] {
  return nodes.flatMap((node) => ('text' in node ? [] : test(node) ? [node] : findElements(node.children, test)));
}
