import { type $ZodErrorMap, config } from 'zod/v4/core';
import type { Schema } from './inspect.js';
import type { RawIssue } from './run.js';
import { isMismatch } from './stand-ins.js';

/** One of zod's issues, in the terms of data binding. */
export interface Violation {
  readonly path: readonly PropertyKey[];
  /** `required`, `typeMismatch`, or zod's own code. */
  readonly code: string;
  readonly message: string;
  /** Whether the schema's author wrote the message. */
  readonly hasOwnMessage: boolean;
  readonly input: unknown;
  /** What a translated message can mention, such as `minimum`. */
  readonly details: Readonly<Record<string, unknown>>;
}

const WRONG_TYPE = ['invalid_type', 'invalid_value', 'invalid_union'];

/** An input within the limits can hold a million errors, and nobody is helped by a list of them. */
const MAX_VIOLATIONS = 1000;
const MAX_NAME_CHARACTERS = 256 * 1024;

export function codeOf({ code, input, discriminator }: RawIssue): string {
  if (isMismatch(input)) return input.expected ? 'typeMismatch' : 'required';
  if (typeof discriminator === 'string' && Reflect.get(Object(input), discriminator) === undefined) return 'required';
  if (!WRONG_TYPE.includes(code)) return code;
  return input === undefined ? 'required' : 'typeMismatch';
}

/** Zod's `util.finalizeIssue` does this too, but cannot say whose message it is, and brings 4 KB into every bundle. */
function firstMessage(issue: RawIssue, ...maps: ($ZodErrorMap<never> | undefined)[]): string | undefined {
  for (const map of maps) {
    const found = map?.(issue as never);
    const message = typeof found === 'string' ? found : found?.message;
    if (message !== undefined) return message;
  }
  return undefined;
}

function defaultMessageOf(issue: RawIssue, code: string): string {
  if (code === 'required') return 'Required';
  if (isMismatch(issue.input)) return `Must be ${issue.input.expected}`;
  return firstMessage(issue, config().customError, config().localeError) ?? 'Invalid input';
}

/** The message of the check that failed, else of the schema that has the check. */
export function ownMessageOf(issue: RawIssue): string | undefined {
  const owners = [issue.inst, issue.schema] as (Schema | undefined)[];
  return issue.message || firstMessage(issue, ...owners.map((owner) => owner?._zod.def.error));
}

function toViolation(issue: RawIssue): Violation {
  const code = codeOf(issue);
  const ownMessage = ownMessageOf(issue);
  const { input, inst, schema, path, params, ...details } = issue;
  return {
    path: path ?? [],
    code,
    message: ownMessage ?? defaultMessageOf(issue, code),
    hasOwnMessage: ownMessage !== undefined,
    input: isMismatch(input) ? input.text : input,
    details: { ...details, ...(params as object | undefined) },
  };
}

/** Text that did not convert also fails checks that assume it did; one error says it all. */
export function toViolations(issues: readonly RawIssue[]): Violation[] {
  const mismatches = new Set<unknown>();
  const violations: Violation[] = [];
  let nameCharacters = 0;
  for (const issue of issues) {
    if (violations.length >= MAX_VIOLATIONS || nameCharacters > MAX_NAME_CHARACTERS) break;
    if (mismatches.has(issue.input)) continue;
    if (isMismatch(issue.input)) mismatches.add(issue.input);
    violations.push(toViolation(issue));
    for (const step of issue.path ?? []) nameCharacters += String(step).length;
  }
  return violations;
}
