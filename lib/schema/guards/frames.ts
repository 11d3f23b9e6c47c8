// Zod checks every member of a container and keeps every issue. These guards make a container stop once it has enough.
// Only its own issues ever stop it, so that what is valid stays valid, also inside a union or a `catch`.

import type { Awaitable } from '../../support/awaitable.js';
import type { Parsed } from '../inspect.js';
import { cutShort, type Effort } from './effort.js';

/** Zod hands this down to every schema. */
export interface ParseContext {
  readonly async: boolean;
  /** Whether the input is known to contain no cycle. */
  readonly isTree: boolean;
  readonly effort: Effort;
  /** That of the nearest container. */
  frame?: Frame | undefined;
  /** The input of the nearest intersection. */
  readonly sharedInput?: unknown;
}

export type Run = (payload: Parsed, context: ParseContext) => Awaitable<Parsed>;

/** An input within the limits can hold a million errors, and nobody is helped by a list of them. */
export const MAX_ISSUES = 1000;
/** Zod copies an issue's path at every level on the way up, so deep containers get less room. */
const MAX_ISSUE_STEPS = 16 * MAX_ISSUES;
/** Beyond this weight, every container stops at its first issue. */
const MAX_ISSUE_WEIGHT = 100 * MAX_ISSUES;
/** A record in an intersection raises an issue for each key of the other side, which zod then drops. */
const MAX_FOREIGN_KEYS = 10_000;
const MAX_WAITING = 256;
const NO_ISSUES: readonly unknown[] = [];

/** One container, while its members are checked. */
export class Frame {
  readonly #effort: Effort;
  #issues: readonly unknown[];
  readonly #earlierIssues: number;
  readonly #depth: number;
  readonly #room: number;
  readonly #isShared: boolean;
  /** Counted here too, since a tuple reports the issues of its members only at the end. */
  #noted = 0;
  #started: Promise<Parsed>[] | undefined;
  #awaited = 0;
  #isCutShort = false;

  constructor({ value, issues }: Parsed, { effort, frame, sharedInput }: ParseContext) {
    this.#effort = effort;
    this.#issues = issues;
    this.#earlierIssues = issues.length;
    this.#depth = frame ? frame.#depth + 1 : 1;
    const left = frame ? frame.#room - frame.#count() : MAX_ISSUES;
    this.#room = Math.max(1, Math.min(left, Math.floor(MAX_ISSUE_STEPS / this.#depth)));
    this.#isShared = sharedInput === value;
  }

  #count(): number {
    return this.#isShared ? this.#noted : Math.max(this.#noted, this.#issues.length - this.#earlierIssues);
  }

  get isCutShort(): boolean {
    return this.#isCutShort;
  }

  get isFull(): boolean {
    const count = this.#count();
    if (count === 0) return this.#isShared && this.#issues.length > MAX_FOREIGN_KEYS;
    return count >= this.#room || this.#effort.issueWeight > MAX_ISSUE_WEIGHT;
  }

  /** Checks a member. While many others are waiting for a rule, it starts only when an earlier sibling has ended. */
  take(run: Run, payload: Parsed, context: ParseContext): Awaitable<Parsed> {
    if (!context.async) return this.#check(run, payload, context);
    const turn = this.#effort.waiting >= MAX_WAITING && !this.isFull ? this.#started?.[this.#awaited] : undefined;
    if (turn) this.#awaited++;
    const result = turn ? turn.then(() => this.#check(run, payload, context)) : this.#check(run, payload, context);
    if (result instanceof Promise) {
      this.#started ??= [];
      this.#started.push(result);
    }
    return result;
  }

  /** Takes the skipped rows off a list, and lets go of the request's data. */
  close(result: Parsed): Parsed {
    const { value } = result;
    if (this.#isCutShort && Array.isArray(value)) value.length = value.findLastIndex((row) => row !== undefined) + 1;
    this.#issues = NO_ISSUES;
    this.#started = undefined;
    return result;
  }

  #check(run: Run, payload: Parsed, context: ParseContext): Awaitable<Parsed> {
    // Zod may drop the issues of an absent member.
    if (payload.value === undefined) return run(payload, context);
    if (this.isFull) return this.#skip(payload);
    const result = run(payload, context);
    if (!(result instanceof Promise)) return this.#note(result);
    this.#effort.waiting++;
    return result.then((settled) => {
      this.#effort.waiting--;
      return this.#note(settled);
    });
  }

  #skip(payload: Parsed): Parsed {
    if (!this.#isCutShort) payload.issues.push(cutShort());
    this.#isCutShort = true;
    payload.value = undefined;
    return payload;
  }

  #note(result: Parsed): Parsed {
    const { issues } = result;
    if (issues.length === 0) return result;
    if (issues.length > this.#room + 1) issues.splice(this.#room, issues.length, cutShort());
    this.#noted += issues.length;
    this.#effort.issueWeight += issues.length * this.#depth;
    return result;
  }
}

/** For a schema whose members are guarded by `asMember`. */
export function asContainer(run: Run): Run {
  return (payload, context) => {
    if (typeof payload.value !== 'object') return run(payload, context);
    const frame = new Frame(payload, context);
    if (context.async) {
      const result = run(payload, { ...context, frame });
      return result instanceof Promise ? result.then((settled) => frame.close(settled)) : frame.close(result);
    }
    const outer = context.frame;
    context.frame = frame;
    const result = run(payload, context) as Parsed;
    context.frame = outer;
    return frame.close(result);
  };
}

export function asMember(run: Run): Run {
  return (payload, context) => (context.frame as Frame).take(run, payload, context);
}

export function asKey(run: Run): Run {
  return (payload, context) => {
    const frame = context.frame as Frame;
    // The first key of a full record passes, so that skipping its value says so. Zod leaves out the name of the others.
    if (frame.isCutShort) return Object.assign(payload, { value: '__proto__' });
    if (frame.isFull) return payload;
    const result = run(payload, context);
    if (!(result instanceof Promise)) context.effort.issueWeight += result.issues.length;
    return result;
  };
}
