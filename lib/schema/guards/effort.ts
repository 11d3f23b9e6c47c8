import type { Awaitable } from '../../support/awaitable.js';
import type { Parsed, RawIssue } from '../inspect.js';

/** What each recursive part of a schema has made of each object that it was given. */
export type Results = Map<unknown, Map<object, Awaitable<Parsed>>>;

/** What one parse has cost so far. */
export class Effort {
  /** The issues raised, including those that a union or a `catch` dropped, each weighed by its depth. */
  issueWeight = 0;
  /** The members that are waiting for an asynchronous rule. */
  waiting = 0;
  /** How many times an object has met a recursive union or intersection, and how many times it may. */
  choices = 0;
  allowedChoices: number | undefined;
  results: Results | undefined;
  /** Whether results are kept for every recursive container, and not only for ambiguous unions and intersections. */
  keepsAllResults: boolean;

  input: unknown;

  constructor(input: unknown, sharedResults: Results | undefined) {
    this.input = input;
    this.results = sharedResults;
    this.keepsAllResults = sharedResults !== undefined;
  }

  /** Zod keeps the context of a recursive schema's last parse, which must not keep the request's data. */
  release(): void {
    this.input = this.results = undefined;
  }
}

/** Says that a part of the input was left unchecked. It also keeps zod from running the rules around that part. */
export function cutShort(): RawIssue {
  return { code: 'custom', input: null, continue: false, isCutShort: true };
}
