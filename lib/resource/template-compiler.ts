import { Eta } from 'eta/core';
import { toError } from '../support/errors.js';
import type { Template } from './resources.js';

const HELPERS = ['url', 't', 'field', 'session', 'application', 'param', 'locale'];

type Piece = ReturnType<Eta['parse']>[number];

/** A raw tag may hold half an expression, as in `<%~ block('title', () => { %>`, which must be left alone. */
function printingNothingForNull(piece: Piece): Piece {
  if (typeof piece === 'string' || piece.t !== 'r' || !parses(`(${piece.val}\n)`)) return piece;
  return { ...piece, val: `(${piece.val}\n)??''` };
}

/**
 * The body of a `Template` function with the parameters `it` and `options`.
 * @param tracksLines whether an error at run time should know its line, at some cost in speed
 */
export function translateTemplate(source: string, tracksLines: boolean): string {
  const eta = new Eta({
    debug: tracksLines,
    plugins: [{ processAST: (pieces) => pieces.map(printingNothingForNull) }],
  });
  const text = source.replace(/^\ufeff/, '');
  const code = eta.parse(text).map((piece) => (typeof piece === 'string' ? '' : piece.val));
  // Only the helpers that it names, since some cost work. The block lets a template declare such a name itself.
  const used = HELPERS.filter((name) => code.some((piece) => new RegExp(`\\b${name}\\b`).test(piece)));
  return `"use strict";const {${used.join(',')}}=options.helpers;{${eta.compileToString(text)}}`;
}

function toFunction(source: string, tracksLines: boolean): Template {
  return new Function('it', 'options', translateTemplate(source, tracksLines)) as Template;
}

/** The first line of a tag whose expression does not parse. A statement may be half of a block, so cannot be judged. */
function lineOfSyntaxError(source: string): number | undefined {
  try {
    for (const piece of new Eta({ debug: true }).parse(source)) {
      if (typeof piece !== 'string' && piece.t !== 'e' && !/[{;]\s*$/.test(piece.val) && !parses(`(${piece.val})`))
        return piece.lineNo;
    }
  } catch (error) {
    return Number(/at line (\d+)/.exec(toError(error).message)?.[1]) || undefined;
  }
  return undefined;
}

function parses(code: string): boolean {
  try {
    return Boolean(new Function(code));
  } catch {
    return false;
  }
}

export function compileTemplate(source: string, file: string, tracksLines: boolean): Template {
  try {
    return toFunction(source, tracksLines);
  } catch (cause) {
    const line = lineOfSyntaxError(source);
    throw new SyntaxError(`${file}${line ? `:${line}` : ''}: ${toError(cause).message}`, { cause });
  }
}
