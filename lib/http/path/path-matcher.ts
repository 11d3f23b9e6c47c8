import { PathPattern } from './path-pattern.js';
import { segmentsOf } from './request-path.js';

/**
 * A path pattern, with the syntax of the mappings, for a filter or a guard of your own.
 * @example
 * new PathMatcher('/admin/**').matches(request.canonicalPath)
 */
export class PathMatcher {
  readonly #pattern: PathPattern;

  /** @param owner what the error for a malformed pattern says it belongs to */
  constructor(pattern: string, owner = 'a PathMatcher') {
    this.#pattern = new PathPattern(pattern, owner);
  }

  /** The pattern, with a leading slash. */
  get pattern(): string {
    return this.#pattern.source;
  }

  /** Takes a path in the form of `request.canonicalPath`. */
  matches(canonicalPath: string): boolean {
    const pattern = this.#pattern;
    if (pattern.literal !== undefined) return canonicalPath === pattern.literal;
    if (pattern.segments.length === 0) return true;
    return pattern.match(segmentsOf(canonicalPath)) !== undefined;
  }

  /** For how many of another pattern's paths this one holds. `some` is also the answer when that cannot be told. */
  coverageOf(pattern: string): 'all' | 'some' | 'none' {
    return this.#pattern.coverageOf(new PathPattern(pattern));
  }
}
