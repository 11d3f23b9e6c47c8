import type { ParsedTemplate } from '../template/parser.js';
import { isBareName, nestingOf, type Token, textOf } from '../template/tokens.js';

/** A call of a helper whose first argument is plain text, as in `url('/a', { id })`. */
export interface LiteralCall {
  readonly helper: string;
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** The keys of the second argument. Undefined if they cannot be known before it runs. */
  readonly keys: readonly string[] | undefined;
}

/** The items of the list that the bracket at `start` opens, cut at its own commas. */
function itemsAt(tokens: readonly Token[], start: number): Token[][] {
  const items: Token[][] = [[]];
  let depth = 1;
  for (let index = start + 1; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    depth += nestingOf(token);
    if (depth === 0) break;
    if (depth === 1 && token.source === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

function keysOf(argument: readonly Token[] | undefined): string[] | undefined {
  if (!argument) return [];
  if (argument[0]?.source !== '{') return undefined;
  const keys = itemsAt(argument, 0).map(([first]) => (first?.kind === 'name' ? first.source : textOf(first)));
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

/** The names that a template gives a meaning of its own. A parameter is not among them, as one is seldom called. */
function declaredNames(tokens: readonly Token[]): Set<string> {
  const declared = tokens.flatMap((token, index) => {
    if (!isBareName(tokens, index)) return [];
    if (tokens[index + 1]?.source === '=') return [token];
    if (!/^(?:const|let|var|function)$/.test(token.source)) return [];
    const next = tokens[index + 1];
    if (next?.kind === 'name') return [next];
    return next?.source === '(' ? [] : itemsAt(tokens, index + 1).flatMap((item) => item.at(-1) ?? []);
  });
  return new Set(declared.map(({ source }) => source));
}

export function literalCallsIn(template: ParsedTemplate, file: string): LiteralCall[] {
  const tokens = template.tags.flatMap((tag) => tag.tokens);
  const declared = declaredNames(tokens);
  return tokens.flatMap(({ source: name, at }, index) => {
    if (!isBareName(tokens, index) || declared.has(name)) return [];
    const member = tokens[index + 1]?.source === '.' ? tokens[index + 2]?.source : undefined;
    const opening = index + (member ? 3 : 1);
    const text = tokens[opening]?.source === '(' ? textOf(tokens[opening + 1]) : undefined;
    if (text === undefined) return [];
    const [first, second] = itemsAt(tokens, opening);
    const helper = member ? `${name}.${member}` : name;
    return first?.length === 1 ? { helper, text, file, line: template.lineAt(at), keys: keysOf(second) } : [];
  });
}

/** For a call of `field`, as much of its path as a declared model could have, such as `owner.pets` of `owner.pets[0]`. */
export function modelPathOf({ helper, text }: LiteralCall): string | undefined {
  return helper === 'field' ? /^[a-z_$][\w$]*(?:\.[a-z_$][\w$]*)*(?=$|[.[])/i.exec(text)?.[0] : undefined;
}
