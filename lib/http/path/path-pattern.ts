import { type ParsedPattern, parsePattern } from './path-pattern-parser.js';
import { escapeSegment, segmentsOf, withLeadingSlash } from './request-path.js';
import type { SegmentPattern } from './segment-pattern.js';

export type PathVariables = Readonly<Record<string, string>>;

export const NO_VARIABLES: PathVariables = Object.freeze({});

/** For how many of one pattern's paths another pattern holds. `some` is the answer when it cannot be told. */
export type Coverage = 'all' | 'some' | 'none';

function sum(segments: readonly SegmentPattern[], measure: (segment: SegmentPattern) => number): number {
  return segments.reduce((total, segment) => total + measure(segment), 0);
}

/** A star also takes an empty segment, but only as the last of its pattern. */
function segmentCoverage(
  outer: SegmentPattern,
  inner: SegmentPattern,
  isLast: boolean,
  isInnerLast: boolean,
): Coverage {
  if (inner.kind === 'literal') return outer.match(inner.source, isLast) ? 'all' : 'none';
  if (outer.kind === 'literal') return inner.match(outer.source, true) ? 'some' : 'none';
  if (inner.kind === 'star' && isInnerLast) return outer.kind === 'star' && isLast ? 'all' : 'some';
  return outer.kind !== 'other' || outer.shape === inner.shape ? 'all' : 'some';
}

/** A path pattern with the syntax and the ranking of Spring's PathPattern. */
export class PathPattern implements ParsedPattern {
  readonly source: string;
  readonly segments: ParsedPattern['segments'];
  readonly rest: ParsedPattern['rest'];
  readonly variables: ParsedPattern['variables'];
  /** The one canonical path that it matches, if it has no wildcards or variables. */
  readonly literal: string | undefined;
  readonly #score: number;
  readonly #length: number;

  constructor(source: string, owner = 'a registry') {
    this.source = withLeadingSlash(source);
    const { segments, rest, variables } = parsePattern(this.source, owner);
    this.segments = segments;
    this.rest = rest;
    this.variables = variables;
    const isLiteral = !rest && segments.every(({ kind }) => kind === 'literal');
    this.literal = isLiteral ? segments.map((segment) => `/${escapeSegment(segment.source)}`).join('') : undefined;
    this.#score = variables.length + 100 * (sum(segments, ({ wildcards }) => wildcards) + (rest && !rest.name ? 1 : 0));
    this.#length = sum(segments, ({ length }) => length + 1);
  }

  /** Equal for two patterns that differ only in the names of their variables. */
  get shape(): string {
    return (
      this.segments.map(({ shape }) => `/${shape}`).join('') + (this.rest ? `/${this.rest.name ? '{*}' : '**'}` : '')
    );
  }

  match(path: readonly string[]): PathVariables | undefined {
    const { segments, rest } = this;
    if (rest ? path.length < segments.length : path.length !== segments.length) return undefined;
    const found: Record<string, string> = {};
    for (let index = 0; index < segments.length; index++) {
      const segment = segments[index] as SegmentPattern;
      const text = path[index] as string;
      if (segment.kind === 'literal' && segment.source === text) continue;
      const values = segment.match(text, !rest && index === path.length - 1);
      if (!values) return undefined;
      for (let at = 0; at < values.length; at++) found[segment.variables[at] as string] = values[at] as string;
    }
    if (rest?.name) found[rest.name] = ['', ...path.slice(segments.length)].join('/');
    return found;
  }

  /** Negative if this pattern is the more specific, by Spring's rules. */
  compare(other: PathPattern): number {
    const longer = other.#length - this.#length;
    if (!this.rest !== !other.rest) return this.rest ? 1 : -1;
    return (this.rest && longer) || this.#score - other.#score || longer;
  }

  /** Settles what `compare` leaves equal: the leftmost literal wins, then the leftmost regex. */
  breakTie(other: PathPattern): number {
    const isLiteral = (segment?: SegmentPattern) => Number(segment?.kind === 'literal');
    const hasRegex = (segment?: SegmentPattern) => Number(segment?.hasRegex === true);
    for (const test of [isLiteral, hasRegex]) {
      for (const [index, segment] of this.segments.entries()) {
        const difference = test(other.segments[index]) - test(segment);
        if (difference !== 0) return difference;
      }
    }
    return this.shape < other.shape ? -1 : Number(this.shape > other.shape);
  }

  /** For how many of the paths that `inner` matches this pattern matches too. */
  coverageOf(inner: PathPattern): Coverage {
    const extra = inner.segments.length - this.segments.length;
    if ((extra > 0 && !this.rest) || (extra < 0 && !inner.rest)) return 'none';
    let coverage: Coverage = extra < 0 || (inner.rest && !this.rest) ? 'some' : 'all';
    for (let index = 0; index < Math.min(this.segments.length, inner.segments.length); index++) {
      const segment = this.segments[index] as SegmentPattern;
      const isLast = !this.rest && index === this.segments.length - 1;
      const isInnerLast = !inner.rest && index === inner.segments.length - 1;
      const found = segmentCoverage(segment, inner.segments[index] as SegmentPattern, isLast, isInnerLast);
      if (found === 'none') return found;
      if (found === 'some') coverage = found;
    }
    return coverage;
  }
}

/** For `/*.html` and `/hotel` or `/hotel.*`, it is `/hotel.html`. Undefined if each side names an extension. */
function joinExtensions(outer: string, path: string): string | undefined {
  const outerExtension = outer.slice(outer.indexOf('*.') + 1);
  const dot = path.includes('.') ? path.indexOf('.') : path.length;
  if (outerExtension === '.*') return path;
  return ['', '.*'].includes(path.slice(dot)) ? path.slice(0, dot) + outerExtension : undefined;
}

/** Joins a class's path and a method's path, as Spring does. */
export function combinePatterns(outer: string, inner: string): string {
  if (!outer || !inner) return outer || inner;
  const path = withLeadingSlash(inner);
  if (outer.includes('*') && !outer.includes('{')) {
    if (new PathPattern(outer).match(segmentsOf(path))) return path;
    const joined = outer.includes('*.') && !outer.endsWith('/*') ? joinExtensions(outer, path) : undefined;
    if (joined) return joined;
  }
  // The method's path takes the place of a closing star.
  return outer.replace(/\/\*?$/, '') + path;
}
