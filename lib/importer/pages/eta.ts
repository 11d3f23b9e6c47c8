// The pieces of a template, and their text in Eta's syntax.
import { identifiersIn, printable } from '../output/code.js';

/** A tag that prints nothing by itself. Those that make one statement, as an `if` and its `else` do, share `group`. */
interface Statement {
  readonly tag: string;
  readonly group: object;
}

/** Text, a tag that prints, or a statement. */
export type Part = string | { readonly tag: string } | Statement;

/** What the resolver of the output gives each template. */
const PROVIDED = ['el', 'page', 'model', 'java', 'fn', 'fmt', 'th'];

/** Eta's escaping tag cannot hold half an expression, as one with a captured body is. */
export const escaped = (code: string): Part[] => [
  { tag: code.includes('{ %>') ? `<%~ el.escapeXml(${code}) %>` : `<%= ${code} %>` },
];
export const unescaped = (code: string): Part[] => [{ tag: `<%~ ${code} %>` }];
export const statement = (code: string): Part[] => [{ tag: code && `<% ${code} %>`, group: {} }];

/** Stands for something of the source that has no effect, so that its line can go with it. */
export const nothing = (): Part[] => statement('');

/** Bodies, each after its opening code, and the code that closes the last. */
export function branches(cases: readonly (readonly [opening: string, body: Part[]])[], closing = '}'): Part[] {
  const group = {};
  return [
    ...cases.flatMap(([opening, body]) => [{ tag: `<% ${opening} %>`, group }, ...body]),
    { tag: `<% ${closing} %>`, group },
  ];
}

export function around(opening: string, body: Part[], closing = '}'): Part[] {
  return branches([[opening, body]], closing);
}

/** Code for the HTML of a body. It leaves the tag that it stands in, and opens another. */
export function captured(body: Part[]): string {
  return `capture(() => { ${render([{ tag: '%>' }, ...body, { tag: '<%' }])} })`;
}

/** A note in place, which keeps the source that it is about. */
export function mark(note: string, source = ''): Part[] {
  const lines = [`TODO ${printable(note)}`, ...source.split('\n').map((line) => printable(line).trim())].filter(
    Boolean,
  );
  return statement(`/* ${lines.join('\n   ').replaceAll('*/', '*\\/')} */`);
}

function isStatement(part: Part | undefined): part is Statement {
  return typeof part === 'object' && 'group' in part;
}

function joinTexts(parts: readonly Part[]): Part[] {
  const joined: Part[] = [];
  for (const part of parts) {
    if (typeof part === 'string' && typeof joined.at(-1) === 'string') joined[joined.length - 1] += part;
    else if (part !== '') joined.push(part);
  }
  return joined;
}

/**
 * Eta drops a line break that follows a tag, so one is added there. A statement whose tags each have a line to
 * themselves needs none, since only those lines go.
 */
function render(all: readonly Part[]): string {
  const parts = joinTexts(all);
  const textAt = (index: number) => (typeof parts[index] === 'string' ? parts[index] : '');
  const isAlone = (index: number) => /\n[ \t]*$/.test(textAt(index - 1)) && textAt(index + 1).startsWith('\n');
  const inline = new Set(parts.flatMap((part, index) => (isStatement(part) && !isAlone(index) ? part.group : [])));
  let output = '';
  let followsTag = false;
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') {
      output += part.tag;
      followsTag ||= part.tag !== '';
      continue;
    }
    const previous = parts[index - 1];
    const ownsLine = isStatement(previous) && !inline.has(previous.group);
    const text = part.replaceAll('<%', "<%~ '<' %>%");
    if (ownsLine && previous.tag === '') output = output.replace(/[ \t]*$/, '') + text.slice(1);
    else if (output.endsWith('<') && text.startsWith('%'))
      output += `<%~ '%' %>${text.slice(1).replace(/^\n/, '\n\n')}`;
    else output += followsTag && !ownsLine && text.startsWith('\n') ? `\n${text}` : text;
    followsTag = false;
  }
  return output;
}

/** A whole template. It starts by taking what it uses from `it.imported`. */
export function templateOf(parts: readonly Part[]): string {
  const tags = parts.flatMap((part) => (typeof part === 'string' ? [] : part.tag));
  const code = tags.map((tag) => tag.replace(/^<% \/\*.*\*\/ %>$/s, '').replace(/%>.*?<%/gs, ' '));
  const used = identifiersIn(code.flatMap((each) => each.split('\n')));
  const names = PROVIDED.filter((name) => used.has(name) || (name === 'el' && used.has('form')));
  const form = used.has('form') ? '; const form = el.form(field)' : '';
  return (names.length > 0 ? `<% const { ${names.join(', ')} } = it.imported${form} %>\n` : '') + render(parts);
}
