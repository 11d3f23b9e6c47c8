// Text from the input reaches the output only through `literal`, `comment` and `Names`.

/** Lines of TypeScript. */
export type Code = string[];

const WIDTH = 110;
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** One line, with nothing in it that a terminal or a compiler would obey. */
export function printable(text: string): string {
  return escapeInvisible(text.replace(/\s+/g, ' '));
}

export function literal(text: string): string {
  return `'${escapeInvisible(text.replace(/[\\']/g, '\\$&').replaceAll('\n', '\\n'))}'`;
}

export function literals(texts: readonly string[]): string {
  return texts.map(literal).join(', ');
}

/** An object literal, or nothing if it would be empty. */
export function objectOf(members: Code): string {
  return members.length > 0 ? `{ ${members.join(', ')} }` : '';
}

/** A line breaks only before a letter, so none can start with a directive such as ts-nocheck. */
export function comment(text: string): Code {
  const lines: string[] = [];
  for (const word of printable(text).split(/ (?=\p{L})/u)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`// ${word}`);
  }
  return lines;
}

/** Source of another language as a comment, line for line. @param margin the indentation of its first line */
export function quoted(source: string, margin: number): Code {
  const outer = new RegExp(`^[ \\t]{0,${margin}}`);
  return source
    .split('\n')
    .map((line) => `// | ${escapeInvisible(line.replace(outer, '').replaceAll('\t', '  '))}`.trimEnd());
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** A key of an object literal. */
export function keyOf(name: string): string {
  if (name === '__proto__') return `[${literal(name)}]`;
  return IDENTIFIER.test(name) ? name : literal(name);
}

/** What follows an object to read its member. */
export function memberOf(name: string, isOptional = false): string {
  return IDENTIFIER.test(name) ? `${isOptional ? '?' : ''}.${name}` : `${isOptional ? '?.' : ''}[${literal(name)}]`;
}

/** The expression, in parentheses if it has an operator outside any. */
export function operand(code: string): string {
  let outside = code.replace(/%>.*?<%|'(?:[^'\\]|\\.)*'/gs, '_');
  for (let before = ''; before !== outside; )
    [before, outside] = [outside, outside.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_')];
  return /^[-{]| /.test(outside) ? `(${code})` : code;
}

/** Puts expressions in the places `$0`, `$1` and so on. */
export function fillIn(template: string, values: readonly string[]): string {
  return template.replace(/(\(|\[|, |: | = |^)?\$(\d)/g, (whole, before: string | undefined, index, at) => {
    const value = values[index] ?? '';
    const isAlone = before !== undefined && /^(?:[),\]]|$)/.test(template.slice(at + whole.length));
    return (before ?? '') + (isAlone ? value : operand(value));
  });
}

/** A call or a signature, with a line for each argument if they do not fit on one. */
export function callOf(head: string, args: readonly string[]): Code {
  const whole = `${head}(${args.join(', ')})`;
  return whole.length <= WIDTH ? [whole] : [`${head}(`, ...indent(args.map((argument) => `${argument},`)), ')'];
}

export function indent(code: Code): Code {
  return code.map((line) => line && `  ${line}`);
}

export function block(head: string, body: Code): Code {
  return body.length > 0 ? [`${head} {`, ...indent(body), '}'] : [`${head} {}`];
}

/** The parts that are not empty, with a blank line between them. */
export function paragraphs(...parts: Code[]): Code {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index > 0 ? ['', ...part] : part));
}

export function splitComments(code: Code): [comments: Code, others: Code] {
  return [code.filter((line) => line.startsWith('//')), code.filter((line) => !line.startsWith('//'))];
}

/** A statement of chained calls, such as `.setName('x')`. Comments among them move to its front. */
export function chain(head: string, links: Code, tail = ';'): Code {
  const [comments, calls] = splitComments(links);
  const whole = head + calls.join('') + tail;
  if (whole.length <= WIDTH || calls.length === 0) return [...comments, whole];
  return [...comments, head, ...indent(calls.slice(0, -1)), `  ${calls.at(-1)}${tail}`];
}

export function hasStatements(code: Code): boolean {
  return code.some((line) => !/^\s*(?:\/\/|$)/.test(line));
}

/** The names that the code refers to, apart from properties, keys and from what is in strings and comments. */
export function identifiersIn(code: Code): Set<string> {
  const bare = code.map((line) => line.replace(/'(?:[^'\\]|\\.)*'|\/\/.*|\/\*\*.*\*\//g, ' ')).join('\n');
  return new Set(bare.match(/(?<![\w#$]|(?<!\.\.)\.)[A-Za-z_$][\w$]*(?![\w$:])/g));
}

/** Gives out names that are valid as identifiers and as file names, and distinct even where case is ignored. */
export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.#taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  /** The words of `text` in PascalCase, ending in `suffix`. */
  take(text: string, suffix: string): string {
    const words = text.slice(0, 60).match(/[A-Za-z][A-Za-z\d]*/g) ?? [];
    const stem = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
    const base = (stem.endsWith(suffix) ? stem : stem + suffix) || 'Imported';
    let name = this.#taken.has(base.toLowerCase()) ? `Imported${base}` : base;
    for (let count = 2; this.#taken.has(name.toLowerCase()); count++) name = `${base}${count}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

export function camelCase(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase();
}
