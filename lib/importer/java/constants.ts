import { STATUS_CODES } from 'node:http';
import { Untranslatable } from '../report.js';
import type { Annotation, JavaClass, Variable } from './classes.js';
import type { JavaSources } from './sources.js';
import { childrenOf, innerOf, type Node, notUnderstood, partOf } from './syntax.js';

export type Constant = string | number | boolean;

const ESCAPES: Record<string, string> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', s: ' ' };
const MAX_DEPTH = 200;

const STATUSES = new Map([
  ...Object.entries(STATUS_CODES).map(
    ([code, reason = '']) => [reason.toUpperCase().replace(/\W+/g, '_'), Number(code)] as const,
  ),
  ['MOVED_TEMPORARILY', 302],
  ['UNPROCESSABLE_ENTITY', 422],
  ['PAYLOAD_TOO_LARGE', 413],
  ['I_AM_A_TEAPOT', 418],
]);

const MEDIA_TYPES: Record<string, string> = {
  ALL: '*/*',
  APPLICATION_ATOM_XML: 'application/atom+xml',
  APPLICATION_FORM_URLENCODED: 'application/x-www-form-urlencoded',
  APPLICATION_JSON_UTF8: 'application/json',
  APPLICATION_PROBLEM_JSON: 'application/problem+json',
  APPLICATION_RSS_XML: 'application/rss+xml',
  APPLICATION_XHTML_XML: 'application/xhtml+xml',
};

/** The constants of Spring and the servlet API, by the class that holds them. */
const LIBRARY = new Map<string, (name: string) => Constant | undefined>([
  ['HttpStatus', (name) => STATUSES.get(name)],
  ['HttpServletResponse', (name) => STATUSES.get(name.replace(/^SC_/, ''))],
  ['RequestMethod', (name) => /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS|TRACE)$/.exec(name)?.[0]],
  ['Boolean', (name) => (name === 'TRUE' || name === 'FALSE' ? name === 'TRUE' : undefined)],
  ['Integer', (name) => (name === 'MAX_VALUE' ? 2 ** 31 - 1 : undefined)],
  [
    'MediaType',
    (name) => {
      const type = /^([A-Z_\d]+)_VALUE$/.exec(name)?.[1];
      return type && (MEDIA_TYPES[type] ?? type.toLowerCase().replace('_', '/').replaceAll('_', '-'));
    },
  ],
]);

function stringOf(node: Node, owner: JavaClass | undefined): string {
  if (node.text.startsWith('"""')) throw notUnderstood(node);
  if (owner && !owner.source.isDecoded && /\P{ASCII}/u.test(node.text))
    throw new Untranslatable('its file is not UTF-8; name the encoding with --encoding');
  return node.text.slice(1, -1).replace(/\\(?:u+([\da-fA-F]{4})|([0-3]?[0-7]{1,2})|(.))/g, (_, hex, octal, other) => {
    if (other) return ESCAPES[other] ?? other;
    return String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8));
  });
}

function numberOf(node: Node): number {
  const value = Number(node.text.replaceAll('_', '').replace(/[lfd]$/i, ''));
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw notUnderstood(node);
}

/** The values that are known when Java compiles. */
export class Constants {
  readonly #java: JavaSources;

  constructor(java: JavaSources) {
    this.#java = java;
  }

  /** @param owner the class in whose code the node is */
  of(node: Node, owner: JavaClass | undefined, depth = 0): Constant {
    if (depth > MAX_DEPTH) throw notUnderstood(node);
    if (node.type === 'string_literal') return stringOf(node, owner);
    if (node.type === 'true' || node.type === 'false') return node.type === 'true';
    if (/^decimal_\w+_literal$/.test(node.type)) return numberOf(node);
    if (node.type === 'parenthesized_expression') return this.of(innerOf(node), owner, depth + 1);
    if (node.type === 'unary_expression' && node.text.startsWith('-')) return -this.of(innerOf(node), owner, depth + 1);
    if (node.type === 'binary_expression') return this.#binary(node, owner, depth + 1);
    const field = owner && this.fieldOf(node, owner);
    if (field?.value) return this.of(field.value, field.owner, depth + 1);
    const value = this.#ofLibrary(node, owner);
    if (value === undefined) throw notUnderstood(node);
    return value;
  }

  /** The final field that a name such as `HOME` or `Paths.HOME` means. */
  fieldOf(node: Node, owner: JavaClass): Variable | undefined {
    const { holders, name } = this.#nameOf(node, owner);
    const own = node.type === 'identifier' ? [owner, ...(owner.outer ? [owner.outer] : [])] : [];
    const classes = [...own, ...holders.flatMap((holder) => this.#java.resolve(holder, owner) ?? [])];
    const fields = classes.flatMap((type) => this.#java.lineage(type)).flatMap((type) => type.fields);
    const field = fields.find((each) => each.name === name);
    return field?.modifiers.includes('final') || field?.owner.kind === 'interface' ? field : undefined;
  }

  /** The values of the first of these elements that an annotation has. One value is a list of one. */
  list(annotation: Annotation | undefined, ...names: string[]): Constant[] {
    return annotation ? elementsOf(annotation, ...names).map((node) => this.of(node, annotation.owner)) : [];
  }

  texts(annotation: Annotation | undefined, ...names: string[]): string[] {
    return this.list(annotation, ...names).map(String);
  }

  #binary(node: Node, owner: JavaClass | undefined, depth: number): Constant {
    const [left, right] = ['left', 'right'].map((side) => this.of(partOf(node, side), owner, depth));
    const operator = partOf(node, 'operator').text;
    if (typeof left === 'number' && typeof right === 'number') {
      if (operator === '+' || operator === '*') return operator === '+' ? left + right : left * right;
    } else if (operator === '+') return `${left}${right}`;
    throw notUnderstood(node);
  }

  #ofLibrary(node: Node, owner: JavaClass | undefined): Constant | undefined {
    const { holders, name } = this.#nameOf(node, owner);
    const values = holders.map((holder) => LIBRARY.get(holder.replace(/^.*\./s, ''))?.(name));
    return values.find((value) => value !== undefined);
  }

  /** A member's name, and the classes that may hold it: the one before the dot, or those of static imports. */
  #nameOf(node: Node, owner: JavaClass | undefined): { holders: string[]; name: string } {
    if (node.type === 'field_access')
      return { holders: [partOf(node, 'object').text], name: partOf(node, 'field').text };
    if (node.type !== 'identifier') return { holders: [], name: '' };
    const imports = (owner?.source.imports ?? []).filter(
      (name) => name.endsWith(`.${node.text}`) || name.endsWith('.*'),
    );
    return { holders: imports.map((name) => name.replace(/\.[^.]*$/, '')), name: node.text };
  }
}

/** The nodes of the first of these elements that the annotation has. */
export function elementsOf({ values }: Annotation, ...names: string[]): Node[] {
  const node = names.map((name) => values.get(name)).find(Boolean);
  if (!node) return [];
  return node.type === 'element_value_array_initializer' ? childrenOf(node) : [node];
}

/** The classes that an element such as `{ A.class, B.class }` lists, as they are written. */
export function classNamesOf(annotation: Annotation, ...names: string[]): string[] {
  return elementsOf(annotation, ...names).map((node) => {
    if (node.type !== 'class_literal') throw notUnderstood(node);
    return innerOf(node).text;
  });
}
