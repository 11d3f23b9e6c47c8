import type { Part } from '../http/body/multipart.js';
import { ResponseStatusException } from '../http/errors.js';
import { type Limits, overLimit } from '../http/limits.js';
import { FieldNode, type FieldValue, parseFieldName } from '../schema/field-tree.js';

const SEPARATOR = /[.[\]]/;
/** A name such as `a.b[0].c` makes three groups, each of which costs far more than the characters that named it. */
const GROUPS_PER_PARAMETER = 3;
const MIN_GROUPS = 5000;

/** What a request has sent by name. */
export interface Submitted {
  readonly parameters: ReadonlyMap<string, readonly string[]>;
  readonly parts: readonly Part[];
}

/** Sorts submitted values by the steps of their names. */
export class FieldTree {
  readonly root: FieldNode;
  readonly #limits: Limits;
  #groups = 0;

  /** @param name that of the one value which all the names added start with */
  constructor(limits: Limits, name = '') {
    this.root = new FieldNode(name);
    this.#limits = limits;
  }

  add(name: string, values: readonly FieldValue[]): void {
    const node = this.#reach(name);
    if (!node) return;
    node.values = node.values.length > 0 ? node.values.concat(values) : values;
    if (name !== node.name) node.isRow ||= name.endsWith('[]');
    const marked = name[0] === '_' && !this.root.name ? this.#reach(name.slice(1)) : undefined;
    if (marked) marked.marked = true;
  }

  addAll({ parameters, parts }: Submitted, isWanted?: (name: string) => boolean): this {
    for (const [name, values] of parameters) if (!isWanted || isWanted(name)) this.add(name, values);
    for (const { name, content } of parts)
      if (!(content instanceof Uint8Array) && (!isWanted || isWanted(name))) this.add(name, [content]);
    return this;
  }

  #reach(name: string): FieldNode | undefined {
    const start = this.root.name.length;
    const { maxFieldDepth } = this.#limits;
    if (start === 0 && maxFieldDepth > 0 && !SEPARATOR.test(name))
      return name ? this.#child(this.root, name, name) : undefined;
    const steps = parseFieldName(name, maxFieldDepth, start);
    if (steps.length > maxFieldDepth) throw overLimit('The depth of a field name', 'maxFieldDepth', this.#limits);
    let node = steps.length > 0 ? this.root : undefined;
    for (const { key, end } of steps) if (node && end > start) node = this.#child(node, key, name.slice(0, end));
    return node;
  }

  #child(parent: FieldNode, key: string, name: string): FieldNode {
    let child = parent.children?.get(key);
    if (child) return child;
    if (!parent.children) this.#countGroup();
    child = new FieldNode(name);
    parent.children = (parent.children ?? new Map()).set(key, child);
    return child;
  }

  #countGroup(): void {
    const limit = Math.max(GROUPS_PER_PARAMETER * this.#limits.maxParameters, MIN_GROUPS);
    if (++this.#groups <= limit) return;
    const reason = `The names of the fields make more than ${limit} groups and lists, which is over the limit (maxParameters)`;
    throw new ResponseStatusException(400, reason);
  }
}

/** What was sent as `name`, `name[]`, `name[0]` or `name.member`; undefined if nothing was. */
export function fieldsNamed(name: string, submitted: Submitted, limits: Limits): FieldNode | undefined {
  const isWanted = (sent: string) =>
    sent.startsWith(name) && (sent.length === name.length || '.['.includes(sent.charAt(name.length)));
  const { root } = new FieldTree(limits, name).addAll(submitted, isWanted);
  return root.children || root.values.length > 0 ? root : undefined;
}

/** What was sent as `name`, or else as `name[]`. */
export function valuesNamed(name: string, { parameters, parts }: Submitted): FieldNode | undefined {
  const texts = parameters.get(name) ?? parameters.get(`${name}[]`);
  if (parts.length === 0) return texts && new FieldNode(name, texts);
  const named = parts.filter((part) => part.name === name || part.name === `${name}[]`);
  const values = [
    ...(texts ?? []),
    ...named.flatMap(({ content }) => (content instanceof Uint8Array ? [] : [content])),
  ];
  return values.length > 0 ? new FieldNode(name, values) : undefined;
}
