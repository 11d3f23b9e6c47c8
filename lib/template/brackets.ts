// A parser notices a missing bracket only where the code ends, which is far from the mistake.

import { type ParsedTemplate, TemplateSyntaxError } from './parser.js';
import { nestingOf, type Token } from './tokens.js';

const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** The mistake, if a template's brackets do not pair up. */
export function unpairedBracket(template: ParsedTemplate): TemplateSyntaxError | undefined {
  const lineOf = (token: Token) => template.lineAt(token.at);
  const indentOf = (token: Token) => template.textOfLine(lineOf(token)).search(/\S/);
  const unclosed = (token: Token) => new TemplateSyntaxError(`This ${token.source} is never closed`, lineOf(token));
  const open: Token[] = [];
  /** The first bracket that was closed further left than it was opened, and so perhaps by another's partner. */
  let suspect: Token | undefined;
  for (const token of template.tags.flatMap(({ tokens }) => tokens)) {
    if (nestingOf(token) > 0) open.push(token);
    if (nestingOf(token) >= 0) continue;
    const opening = open.pop();
    if (!opening) return new TemplateSyntaxError(`This ${token.source} closes nothing`, lineOf(token));
    const isPair = CLOSING[opening.source] === token.source;
    if (!isPair) return unclosed(suspect ?? opening);
    if (open.length === 0) suspect = undefined;
    else if (indentOf(token) < indentOf(opening)) suspect ??= opening;
  }
  const last = open.at(-1);
  return last && unclosed(suspect && suspect.at > last.at ? suspect : last);
}
