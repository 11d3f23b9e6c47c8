import { readFileSync } from 'node:fs';
import { Language, type Node, Parser } from 'web-tree-sitter';
import { Untranslatable } from '../report.js';

export type { Node };

/** Gives the root of a text's syntax tree. */
export type ParseJava = (text: string) => Node;

let loading: Promise<ParseJava> | undefined;

export function loadJavaParser(): Promise<ParseJava> {
  loading ??= load();
  return loading;
}

/** The build puts both WebAssembly files beside the bundle. */
async function load(): Promise<ParseJava> {
  await Parser.init();
  const grammar = await Language.load(readFileSync(new URL('./tree-sitter-java.wasm', import.meta.url)));
  const parser = new Parser().setLanguage(grammar);
  return (text) => (parser.parse(text) as { rootNode: Node }).rootNode;
}

/** Without comments and punctuation. */
export function childrenOf(node: Node | null | undefined): Node[] {
  return (node?.namedChildren ?? []).filter((child) => !child.type.endsWith('_comment'));
}

export function childOfType(node: Node | null | undefined, ...types: string[]): Node | undefined {
  return childrenOf(node).find(({ type }) => types.includes(type));
}

/** The refusal for a piece of code, which it quotes. */
export function notUnderstood(node: Node): Untranslatable {
  const text = node.text.replace(/\s+/g, ' ');
  return new Untranslatable(`${text.length > 70 ? `${text.slice(0, 70)}…` : text} is not understood`);
}

/** A part that the grammar names, such as the `condition` of an `if`. */
export function partOf(node: Node, name: string): Node {
  const part = node.childForFieldName(name);
  if (!part) throw notUnderstood(node);
  return part;
}

export function innerOf(node: Node): Node {
  const [inner] = childrenOf(node);
  if (!inner) throw notUnderstood(node);
  return inner;
}
