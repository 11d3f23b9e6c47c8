import { ResponseStatusException } from '../errors.js';

/** The part of a path pattern that matches one segment. */
export interface SegmentPattern {
  /** `variable` is a lone `{x}` and `star` a lone `*`; `other` is anything else that is not literal. */
  readonly kind: 'literal' | 'variable' | 'star' | 'other';
  readonly source: string;
  /** The source without variable names: two segments of one shape match the same text. */
  readonly shape: string;
  readonly variables: readonly string[];
  readonly wildcards: number;
  /** Spring's measure, in which a lone variable counts as one character. */
  readonly length: number;
  readonly hasRegex: boolean;
  /** The values of the variables, or undefined if the segment does not match. */
  match(segment: string, isLast: boolean): readonly string[] | undefined;
}

/** Plain text, `?`, `*`, or a variable. */
export type SegmentPiece = string | { readonly name: string; readonly regex: string | undefined };

const NO_VALUES: readonly string[] = [];

type Matcher = (segment: string) => readonly string[] | undefined;

/** A segment that could take a regex more steps than this is refused; trying every way to split it could last minutes. */
const MAX_STEPS = 25_000_000;

/** Whether a piece can take text of many lengths. */
function isOpen(piece: SegmentPiece): boolean {
  if (typeof piece === 'string') return piece === '*';
  return piece.regex === undefined || /[*+]|,\d*\}/.test(piece.regex.replace(/\\.|\[(?:\\.|[^\]])*\]/g, 'x'));
}

/** For each open piece but the last: the text that can end it, or nothing if it can end anywhere. */
function endingsOf(pieces: readonly SegmentPiece[]): string[] {
  const open = pieces.flatMap((piece, index) => (isOpen(piece) ? [pieces[index + 1]] : []));
  return open.slice(0, -1).map((next) => (typeof next === 'string' && next !== '?' && next !== '*' ? next : ''));
}

function compileRegex(source: string): RegExp {
  try {
    return new RegExp(source, 'su');
  } catch {
    // The `u` flag refuses harmless escapes such as `\-`.
    return new RegExp(source, 's');
  }
}

function regexMatcher(pieces: readonly SegmentPiece[]): Matcher {
  let count = 0;
  const sources = pieces.map((piece) => {
    if (typeof piece !== 'string') return `(?<_${count++}>${piece.regex ?? '.*'})`;
    return piece === '*' ? '.*' : piece === '?' ? '.' : piece.replace(/[$()+.[\\\]^|]/g, '\\$&');
  });
  const source = `^${sources.join('')}$`;
  const expression = compileRegex(source);
  const endings = endingsOf(pieces);
  return (segment) => {
    // Each way to end the open pieces may cost a reading of the rest.
    const steps = endings.reduce((total, ending) => total * segment.split(ending).length, segment.length);
    if (steps > MAX_STEPS) throw new ResponseStatusException(400, 'A segment of the path is too long to match');
    const groups = expression.exec(segment)?.groups;
    return groups && Array.from({ length: count }, (_, index) => groups[`_${index}`] ?? '');
  };
}

/**
 * Matches as a greedy regex would, but without its backtracking, which a long path could make last for minutes:
 * each fixed run is placed as far to the right as it will go.
 */
function globMatcher(pieces: readonly SegmentPiece[]): Matcher {
  const runs: string[][] = [[]];
  const gaps = pieces.filter((piece) => piece === '*' || typeof piece !== 'string');
  for (const piece of pieces) {
    if (piece === '*' || typeof piece !== 'string') runs.push([]);
    else runs.at(-1)?.push(...piece);
  }
  return (segment) => {
    const characters = [...segment];
    const fitsAt = (run: readonly string[], start: number) =>
      start >= 0 && run.every((wanted, offset) => wanted === '?' || wanted === characters[start + offset]);
    const values: string[] = [];
    let end = characters.length;
    for (let index = runs.length - 1; index >= 0; index--) {
      const run = runs[index] as string[];
      const isLast = index === runs.length - 1;
      let start = index === 0 && !isLast ? Math.min(0, end - run.length) : end - run.length;
      while (!isLast && start > 0 && !fitsAt(run, start)) start--;
      if (!fitsAt(run, start)) return undefined;
      if (!isLast && gaps[index] !== '*') values.unshift(characters.slice(start + run.length, end).join(''));
      end = start;
    }
    return end === 0 ? values : undefined;
  };
}

function literalSegment(source: string): SegmentPattern {
  const match = (segment: string) => (segment === source ? NO_VALUES : undefined);
  const { length } = source;
  return { kind: 'literal', source, shape: source, variables: NO_VALUES, wildcards: 0, length, hasRegex: false, match };
}

export function compileSegment(source: string, pieces: readonly SegmentPiece[]): SegmentPattern {
  if (!/[{*?]/.test(source)) return literalSegment(source);
  const variables = pieces.filter((piece) => typeof piece !== 'string');
  const hasRegex = variables.some(({ regex }) => regex !== undefined);
  const isLoneVariable = pieces.length === 1 && variables.length === 1;
  const common = {
    source,
    shape: pieces.map((piece) => (typeof piece === 'string' ? piece : `{${piece.regex ?? ''}}`)).join(''),
    variables: variables.map(({ name }) => name),
    // As in Spring, the star of `.*` is not counted.
    wildcards: pieces.filter((piece, index) => piece === '*' && !String(pieces[index - 1]).endsWith('.')).length,
    length: isLoneVariable ? 1 : variables.reduce((length, { name }) => length - name.length - 1, source.length),
    hasRegex,
  };
  if (source === '*') {
    return { ...common, kind: 'star', match: (segment, isLast) => (segment || isLast ? NO_VALUES : undefined) };
  }
  if (isLoneVariable && !hasRegex) {
    return { ...common, kind: 'variable', match: (segment) => (segment ? [segment] : undefined) };
  }
  const matcher = hasRegex ? regexMatcher(pieces) : globMatcher(pieces);
  return { ...common, kind: 'other', match: (segment) => (segment ? matcher(segment) : undefined) };
}
