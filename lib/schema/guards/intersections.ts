// Zod compares the keys of an intersection's two sides pair by pair, which takes minutes for a large object. So the
// sides are merged here, and zod is left to judge their issues.

import type { Awaitable } from '../../support/awaitable.js';
import { isPlainObject } from '../../support/classes.js';
import { appendTo } from '../../support/collections.js';
import type { Parsed, RawIssue, Schema } from '../inspect.js';
import { isAmbiguous } from './choices.js';
import { checksAround, copyWith, withRun } from './copies.js';
import type { ParseContext, Run } from './frames.js';

/** Decides between two values that are neither the same nor both groups or lists. */
export type Resolve = (left: unknown, right: unknown) => unknown;

export const MAX_NAMED_KEYS = 100;

export function mergeValues(left: unknown, right: unknown, resolve: Resolve): unknown {
  if (left === right || (left instanceof Date && right instanceof Date && +left === +right)) return left;
  if (Array.isArray(left) && Array.isArray(right) && left.length === right.length)
    return left.map((row, index) => mergeValues(row, right[index], resolve));
  if (!isPlainObject(left) || !isPlainObject(right)) return resolve(left, right);
  let merged = left;
  for (const key of Object.keys(right)) {
    const isShared = Object.hasOwn(left, key);
    const member = isShared ? mergeValues(left[key], right[key], resolve) : right[key];
    if (key === '__proto__' || (isShared && member === left[key])) continue;
    if (merged === left) merged = copyOf(left);
    merged[key] = member;
  }
  return merged;
}

/** For a large object, this is several times quicker than a spread. */
function copyOf(object: Record<string, unknown>): Record<string, unknown> {
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(object)) if (key !== '__proto__') copy[key] = object[key];
  return copy;
}

function unknownKeysOf({ issues }: Parsed): (RawIssue & { keys: string[] }) | undefined {
  return issues.find((issue) => issue.code === 'unrecognized_keys' && !issue.path?.length) as never;
}

/** A key that neither side knows is an error for certain, and a few of them say enough. */
function shortenUnknownKeys(left: Parsed, right: Parsed): void {
  const [first, second] = [unknownKeysOf(left), unknownKeysOf(right)];
  if (!first || !second) return;
  const unknown = new Set(second.keys);
  first.keys = second.keys = first.keys.filter((key) => unknown.has(key)).slice(0, MAX_NAMED_KEYS);
}

/** Where both sides lead back to the intersection, each level would double the issues of the one below. */
function dropRepeatedIssues(left: Parsed, right: Parsed): void {
  const keyOf = ({ code, path = [] }: RawIssue) => `${code} ${path.map(String).join()}`;
  const known = new Map<string, unknown[]>();
  for (const issue of left.issues) if ((issue.path?.length ?? 0) > 1) appendTo(known, keyOf(issue), issue.inst);
  if (known.size > 0) right.issues = right.issues.filter((issue) => !known.get(keyOf(issue))?.includes(issue.inst));
}

interface Sides extends ParseContext {
  readonly sides: readonly [Parsed, Parsed];
}

/** @param isConverted whether a value is one that only its own side has converted from the input, and so wins */
export function intersect(schema: Schema, left: Run, right: Run, isConverted: (value: unknown) => boolean): Run {
  const side = (index: 0 | 1) => withRun(schema, (_, context) => (context as Sides).sides[index]);
  const judge = copyWith(schema, { left: side(0), right: side(1), checks: [] });
  const repeatsIssues = isAmbiguous(schema);
  const combine = (payload: Parsed, context: ParseContext, first: Parsed, second: Parsed): Awaitable<Parsed> => {
    let isMergeable = true;
    const merged = mergeValues(first.value, second.value, (one, other) => {
      if (isConverted(one) === isConverted(other)) isMergeable = false;
      return isConverted(other) ? other : one;
    });
    shortenUnknownKeys(first, second);
    if (repeatsIssues) dropRepeatedIssues(first, second);
    const judged = (values: readonly unknown[]) => {
      const sides = [first, second].map((result, index) => ({ ...result, value: values[index] }));
      return judge._zod.run(payload, { ...context, sides } as ParseContext) as Parsed;
    };
    const result = judged([merged, merged]);
    // Two valid values that contradict each other are the schema's fault, which zod throws.
    return isMergeable || result.issues.length > 0 ? result : judged([true, false]);
  };
  return checksAround(schema, (payload, outer) => {
    const { value } = payload;
    const context = { ...outer, sharedInput: value };
    const [first, second] = [left({ value, issues: [] }, context), right({ value, issues: [] }, context)];
    if (!(first instanceof Promise || second instanceof Promise)) return combine(payload, outer, first, second);
    return Promise.all([first, second]).then((results) => combine(payload, outer, ...results));
  });
}
