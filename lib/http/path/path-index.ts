import { appendTo, joined } from '../../support/collections.js';
import type { PathPattern } from './path-pattern.js';

class Branch<T> {
  literals: Map<string, Branch<T>> | undefined;
  /** Shared by every kind of segment that is not literal. */
  wild: Branch<T> | undefined;
  readonly ending: T[] = [];
  readonly open: T[] = [];
}

function collect<T>(branch: Branch<T>, path: readonly string[], depth: number): readonly T[] {
  if (depth === path.length) return joined(branch.open, branch.ending);
  const literal = branch.literals?.get(path[depth] as string);
  const found = literal ? joined(branch.open, collect(literal, path, depth + 1)) : branch.open;
  return branch.wild ? joined(found, collect(branch.wild, path, depth + 1)) : found;
}

/** Finds the entries whose patterns may match a path, in time that depends on the path and not on their number. */
export class PathIndex<T> {
  readonly #literals = new Map<string, T[]>();
  readonly #root = new Branch<T>();

  add(pattern: PathPattern, entry: T): void {
    if (pattern.literal !== undefined) {
      appendTo(this.#literals, pattern.literal, entry);
      return;
    }
    let branch = this.#root;
    for (const { kind, source } of pattern.segments) {
      const next = (kind === 'literal' ? branch.literals?.get(source) : branch.wild) ?? new Branch<T>();
      if (kind === 'literal') branch.literals = (branch.literals ?? new Map()).set(source, next);
      else branch.wild = next;
      branch = next;
    }
    (pattern.rest ? branch.open : branch.ending).push(entry);
  }

  /** The entries whose pattern is exactly this canonical path. */
  exact(path: string): readonly T[] | undefined {
    return this.#literals.get(path);
  }

  /** The other entries that agree with the path in length and in their literal segments. */
  candidates(segments: readonly string[]): readonly T[] {
    return collect(this.#root, segments, 0);
  }
}
