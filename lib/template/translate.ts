import type { ParsedTemplate, Piece, Tag } from './parser.js';
import { HELPERS } from './template.js';
import { isBareName, nestingOf, textOf } from './tokens.js';

/** JavaScript, with the template's line for each of its own. */
export interface Translation {
  readonly code: string;
  readonly lines: readonly number[];
}

/** A raw tag may hold half an expression, as in `<%~ block('title', () => { %>`, which must be left alone. */
export function isWholeExpression({ tokens }: Tag): boolean {
  let depth = 0;
  for (const token of tokens) {
    depth += nestingOf(token);
    if (depth < 0 || (depth === 0 && token.source === ';')) return false;
  }
  return depth === 0;
}

function statementFor(piece: Piece): string {
  if (piece.kind === 'text')
    return `__out+=${JSON.stringify(piece.text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')};`;
  if (piece.kind === 'code') return piece.code;
  // The line break ends a comment.
  if (piece.kind === 'escaped') return `__out+=__escape(${piece.code}\n);`;
  return isWholeExpression(piece) ? `__out+=__raw(${piece.code}\n);` : `__out+=${piece.code}\n;`;
}

/** A statement for each piece of a template, between a first line and a last that the caller gives. */
export function translateBody(
  template: ParsedTemplate,
  first: string,
  last: string,
  toStatement = statementFor,
): Translation {
  const statements = [first];
  const lines = [1];
  for (const piece of template.pieces) {
    const statement = toStatement(piece);
    const lastLine = template.lineAt(piece.kind === 'text' ? piece.at : piece.at + piece.code.length);
    statements.push(statement);
    for (const index of statement.split(/[\n\u2028\u2029]/).keys())
      lines.push(Math.min(template.lineAt(piece.at) + index, lastLine));
  }
  return { code: [...statements, last].join('\n'), lines: [...lines, lines.at(-1) as number] };
}

export function namesIn(template: ParsedTemplate): Set<string> {
  const names = template.tags.flatMap(({ tokens }) => tokens.filter((_, index) => isBareName(tokens, index)));
  return new Set(names.map(({ source }) => source));
}

export function fragmentsIn(template: ParsedTemplate): string[] {
  return template.tags.flatMap(({ tokens }) =>
    tokens.flatMap(({ source }, index) => (source === 'fragment' && textOf(tokens[index + 2])) || []),
  );
}

/** Declares only what the template names, since each costs a little on every run. */
function preludeFor(template: ParsedTemplate): string {
  const names = namesIn(template);
  if (names.has('block') || names.has('fragment')) names.add('capture');
  const builtIns = {
    output: '(text)=>{__out+=text}',
    capture: `(part)=>{const before=__out;__out='';try{part();return __out}finally{__out=before}}`,
    include: '(name,data)=>this.include(name,it,data)',
    layout: '(name,data)=>this.layout(name,data)',
    block: '(name,part)=>this.block(name,part&&(()=>capture(part)))',
    fragment: `this.fragments(${JSON.stringify(fragmentsIn(template))},capture)`,
  };
  const declarations = [
    `{${HELPERS.filter((name) => names.has(name))}}=options.helpers`,
    `__escape=this.config.escapeFunction,__raw=(value)=>value??'',__finish=()=>this.finish(__out,it)`,
    ...Object.entries(builtIns).flatMap(([name, code]) => (names.has(name) ? `${name}=${code}` : [])),
  ];
  return `let __out='';const ${declarations};`;
}

/** A `Template` function. Its own code is in an inner function, where it may declare any name, with `var` too. */
export function translateTemplate(template: ParsedTemplate): Translation {
  const first = `function (it, options) {"use strict";${preludeFor(template)}return (()=>{`;
  return translateBody(template, first, ';return __finish()})()}');
}
