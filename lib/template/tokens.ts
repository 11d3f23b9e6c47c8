/** A piece of the JavaScript in a tag. Comments and spaces give none. */
export interface Token {
  /** `text` is a whole string without substitutions; `other` is a number, a regex or a piece of a template literal. */
  readonly kind: 'name' | 'text' | 'mark' | 'other';
  readonly source: string;
  /** Where it starts in the template. */
  readonly at: number;
}

const SKIPPED = /\s+|\/\/(?:(?!%>).)*|\/\*[\s\S]*?\*\//y;
const NAME = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;
const NUMBER = /\d[\w.]*/y;
const STRING = /'(?:\\[\s\S]|[^'\\\n])*'|"(?:\\[\s\S]|[^"\\\n])*"/y;
/** From a backtick or the brace that ends a substitution, to the next backtick or substitution. */
const TEMPLATE_PIECE = /[`}](?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/[a-z]*/y;
const MARK = /\.\.\.|\?\.(?!\d)|=>|[=!]==?|\+\+|--|[\s\S]/y;
const KEYWORD_BEFORE_VALUE = /^(?:return|typeof|case|in|of|else|void|throw)$/;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Whether a slash after this token starts a regex, rather than a division. */
function expectsValue(previous: Token | undefined): boolean {
  if (previous?.kind === 'name') return KEYWORD_BEFORE_VALUE.test(previous.source);
  if (previous?.kind === 'mark') return !/^(?:[)\]}]|\+\+|--)$/.test(previous.source);
  return !previous || previous.source.endsWith('${');
}

function tokenAt(text: string, at: number, previous: Token | undefined, endsSubstitution: boolean): Token {
  const read = (kind: Token['kind'], pattern: RegExp) => {
    const source = matchAt(pattern, text, at);
    return source === undefined ? undefined : { kind, source, at };
  };
  const piece = text[at] === '`' || endsSubstitution ? read('other', TEMPLATE_PIECE) : undefined;
  if (piece) return text[at] === '`' && piece.source.endsWith('`') ? { ...piece, kind: 'text' } : piece;
  const regex = text[at] === '/' && expectsValue(previous) ? read('other', REGEX) : undefined;
  return (regex ?? read('name', NAME) ?? read('text', STRING) ?? read('other', NUMBER) ?? read('mark', MARK)) as Token;
}

/** Reads code up to the `%>` that is in no string, regex or block comment. `end` is undefined if there is none. */
export function readCode(text: string, start: number): { tokens: Token[]; end: number | undefined } {
  const tokens: Token[] = [];
  /** For each open brace, whether it is that of a `${`. */
  const braces: boolean[] = [];
  for (let at = start; at < text.length; ) {
    if (text.startsWith('%>', at)) return { tokens, end: at };
    const skipped = matchAt(SKIPPED, text, at);
    const token = skipped ? undefined : tokenAt(text, at, tokens.at(-1), text[at] === '}' && braces.pop() === true);
    if (token) tokens.push(token);
    if (token?.source.endsWith('{')) braces.push(token.kind === 'other');
    at += (skipped ?? (token as Token).source).length;
  }
  return { tokens, end: undefined };
}

/** Whether the token at an index is a name that stands for itself, and not for a member. */
export function isBareName(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.source;
  return tokens[index]?.kind === 'name' && before !== '.' && before !== '?.';
}

/** The value of a string, if it has no escapes that would need reading. */
export function textOf(token: Token | undefined): string | undefined {
  return token?.kind === 'text' && !token.source.includes('\\') ? token.source.slice(1, -1) : undefined;
}

/** 1 for an opening bracket, -1 for a closing one, else 0. */
export function nestingOf({ kind, source }: Token): number {
  return kind === 'mark' ? Number('([{'.includes(source)) - Number(')]}'.includes(source)) : 0;
}
