import { memoize } from '../../support/collections.js';
import { toError } from '../../support/errors.js';
import { StartupError } from '../../support/startup-error.js';
import { compileSegment, type SegmentPattern, type SegmentPiece } from './segment-pattern.js';

export interface ParsedPattern {
  readonly segments: readonly SegmentPattern[];
  /** A closing `/**`, or `/{*name}`. */
  readonly rest: { readonly name: string | undefined } | undefined;
  readonly variables: readonly string[];
}

const VARIABLE_NAME = /^[\p{L}_$][\p{L}\p{N}_$-]*$/u;
const PLAIN_NAME = /^[a-z]\w*$/i;
const REST = /\/(?:\*\*|\{\*([^{}/]*)\})$/;

/** Where the brace at `start` closes. A variable's regex may hold braces and slashes of its own. */
function closingBrace(text: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  throw new Error('a { is never closed');
}

function checkedName(name: string): string {
  if (PLAIN_NAME.test(name)) return name;
  if (name.startsWith('*')) throw new Error(`{${name}} must be the whole last segment`);
  if (!VARIABLE_NAME.test(name) || name === '__proto__') throw new Error(`"${name}" is not a variable name`);
  return name;
}

function parseVariable(body: string): SegmentPiece {
  const colon = body.indexOf(':');
  if (colon === body.length - 1 && colon >= 0) throw new Error(`{${body}} has an empty regex`);
  if (colon < 0) return { name: checkedName(body), regex: undefined };
  return { name: checkedName(body.slice(0, colon)), regex: body.slice(colon + 1) };
}

/** Where the piece at `start` ends: a variable, a wildcard, or a run of plain text. */
function pieceEnd(text: string, start: number): number {
  if (text[start] === '}') throw new Error('a } is never opened');
  if (text[start] === '{') return closingBrace(text, start) + 1;
  const length = text.slice(start).search(/[{}*?]|$/);
  return start + Math.max(length, 1);
}

/** Remembered, since an application's patterns are made of the same few segments. */
const parseSegment = memoize((source) => {
  if (source === '**') throw new Error('** must be the last segment');
  const pieces: SegmentPiece[] = [];
  for (let start = 0; start < source.length; ) {
    const piece = source.slice(start, pieceEnd(source, start));
    pieces.push(piece[0] === '{' ? parseVariable(piece.slice(1, -1)) : piece);
    start += piece.length;
  }
  return compileSegment(source, pieces);
});

function parseSegments(text: string): SegmentPattern[] {
  const segments: SegmentPattern[] = [];
  for (let start = 1, end = 1; start <= text.length; start = ++end) {
    while (end < text.length && text[end] !== '/') end = text[end] === '{' ? closingBrace(text, end) + 1 : end + 1;
    segments.push(parseSegment(text.slice(start, end)));
  }
  return segments;
}

export function parsePattern(text: string, owner: string): ParsedPattern {
  try {
    const closing = REST.exec(text);
    const rest = closing ? { name: closing[1] === undefined ? undefined : checkedName(closing[1]) } : undefined;
    const segments = parseSegments(text.slice(0, closing?.index));
    const variables = ([] as string[]).concat(...segments.map((segment) => segment.variables), rest?.name ?? []);
    if (variables.some((name, index) => variables.indexOf(name) < index)) throw new Error('a variable appears twice');
    return { segments, rest, variables };
  } catch (error) {
    throw new StartupError(
      'MVC_INVALID_PATTERN',
      `In the pattern "${text}" of ${owner}, ${toError(error).message}. Use ?, *, {x} and {x:regex} within a segment, and ** or {*x} as the last.`,
    );
  }
}
