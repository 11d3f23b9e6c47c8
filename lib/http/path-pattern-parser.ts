import { toError } from '../support/errors.js';
import { StartupError } from '../support/startup-error.js';
import { compileSegment, literalSegment, type SegmentPattern, type SegmentPiece } from './segment-pattern.js';

export interface ParsedPattern {
  readonly segments: readonly SegmentPattern[];
  /** A closing `/**`, or `/{*name}`. */
  readonly rest: { readonly name: string | undefined } | undefined;
  readonly variables: readonly string[];
}

const VARIABLE_NAME = /^[\p{L}_$][\p{L}\p{N}_$-]*$/u;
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

function parseSegments(text: string): SegmentPattern[] {
  if (!/[{}*?]/.test(text)) return text.split('/').slice(1).map(literalSegment);
  const segments: SegmentPattern[] = [];
  let pieces: SegmentPiece[] = [];
  for (let index = 1, start = 1; index <= text.length; index++) {
    const character = text[index];
    if (character === '}') throw new Error('a } is never opened');
    if (character === '{') {
      const end = closingBrace(text, index);
      pieces.push(parseVariable(text.slice(index + 1, end)));
      index = end;
    } else if (character === undefined || character === '/') {
      const source = text.slice(start, index);
      if (source === '**') throw new Error('** must be the last segment');
      segments.push(compileSegment(source, pieces));
      pieces = [];
      start = index + 1;
    } else {
      const whole = String.fromCodePoint(text.codePointAt(index) as number);
      pieces.push(whole);
      index += whole.length - 1;
    }
  }
  return segments;
}

export function parsePattern(text: string, owner: string): ParsedPattern {
  try {
    const closing = REST.exec(text);
    const rest = closing ? { name: closing[1] === undefined ? undefined : checkedName(closing[1]) } : undefined;
    const segments = parseSegments(text.slice(0, closing?.index));
    const variables = [...segments.flatMap((segment) => segment.variables), ...(rest?.name ? [rest.name] : [])];
    if (new Set(variables).size < variables.length) throw new Error('a variable appears twice');
    return { segments, rest, variables };
  } catch (error) {
    throw new StartupError(
      'MVC_INVALID_PATTERN',
      `In the pattern "${text}" of ${owner}, ${toError(error).message}. Use ?, *, {x} and {x:regex} within a segment, and ** or {*x} as the last.`,
    );
  }
}
