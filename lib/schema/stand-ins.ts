// Values that the readers put into a schema's input where they have nothing that it should parse. They are functions,
// because an object schema would take an object and report its members as missing.

import { isPlainObject } from '../support/classes.js';

/** Text that did not convert. The schema gets to refuse it, so that its own message and `catch` apply. */
export interface Mismatch {
  readonly text: string;
  /** Completes the sentence "Must be …". Empty if the value is missing altogether. */
  readonly expected: string;
}

/** A value of the object being bound over that a transform has made, and that must not go through it again. */
export interface Kept {
  readonly kept: unknown;
}

export type Path = readonly PropertyKey[];

export function mismatch(text: string, expected: string): Mismatch {
  return Object.assign(() => {}, { text, expected });
}

export function isMismatch(value: unknown): value is Mismatch {
  return typeof value === 'function' && 'expected' in value;
}

export function keep(kept: unknown): Kept {
  return Object.assign(() => {}, { kept });
}

export function isKept(value: unknown): value is Kept {
  return typeof value === 'function' && 'kept' in value;
}

/** The stand-ins of an input, with their paths. */
export function findStandIns(input: unknown): { path: Path; standIn: Mismatch | Kept }[] {
  const found: { path: Path; standIn: Mismatch | Kept }[] = [];
  const path: PropertyKey[] = [];
  const seen = new Set<unknown>();
  const visit = (value: unknown): void => {
    if (typeof value === 'function' && (isMismatch(value) || isKept(value)))
      found.push({ path: [...path], standIn: value });
    if (typeof value !== 'object' || seen.has(value)) return;
    seen.add(value);
    if (value instanceof Set) value.forEach(visit);
    for (const [key, member] of Array.isArray(value)
      ? value.entries()
      : isPlainObject(value)
        ? Object.entries(value)
        : []) {
      path.push(key);
      visit(member);
      path.pop();
    }
  };
  visit(input);
  return found;
}

/** Sets the value at a path, or with undefined removes it. What `readonly()` has frozen on the way is copied. */
export function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (typeof root !== 'object' || root === null) return root;
  const holder = Object.isFrozen(root) ? Object.assign(Array.isArray(root) ? [] : {}, root) : root;
  const member = withValueAt(Reflect.get(holder, key), rest, value);
  if (member === undefined) Reflect.deleteProperty(holder, key);
  else Reflect.set(holder, key, member);
  return holder;
}
