import { type $ZodErrorMap, config } from 'zod/v4/core';
import { MAX_ISSUES } from './guards/frames.js';
import { MAX_NAMED_KEYS } from './guards/intersections.js';
import type { Parsed, Path, RawIssue, Schema } from './inspect.js';
import { type Phrase, say, type ValidationLanguage } from './texts.js';

/** One of zod's issues, in the terms of data binding. */
export interface Violation {
  readonly path: Path;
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
const MAX_NAME_CHARACTERS = 256 * 1024;

function codeOf({ code, input, discriminator }: RawIssue): string {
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

/** The message of the check that failed, else of the schema that has the check. */
export function ownMessageOf(issue: RawIssue): string | undefined {
  const owners = [issue.inst, issue.schema] as (Schema | undefined)[];
  return issue.message || firstMessage(issue, ...owners.map((owner) => owner?._zod.def.error));
}

/** The issues that are worth telling: the first ones, however long their names are. */
export function firstIssues(issues: readonly RawIssue[]): RawIssue[] {
  const first: RawIssue[] = [];
  let nameCharacters = 0;
  for (const issue of issues) {
    if (first.length >= MAX_ISSUES || nameCharacters > MAX_NAME_CHARACTERS) break;
    if (issue.isCutShort) continue;
    first.push(issue.code === 'unrecognized_keys' ? { ...issue, keys: issue.keys.slice(0, MAX_NAMED_KEYS) } : issue);
    for (const step of issue.path ?? []) nameCharacters += String(step).length;
  }
  const isUnexplained = first.length === 0 && issues.length > 0;
  return isUnexplained ? [{ code: 'custom', input: null, phrase: ['tooComplex'] }] : first;
}

export function toViolations(issues: readonly RawIssue[], language?: ValidationLanguage): Violation[] {
  const localeError = language?.zodLocale().localeError ?? config().localeError;
  const defaultMessageOf = (issue: RawIssue, code: string) => {
    const phrase = code === 'required' ? (['required'] as const) : (issue.phrase as Phrase | undefined);
    return phrase ? say(phrase, language) : (firstMessage(issue, config().customError, localeError) ?? 'Invalid input');
  };
  return firstIssues(issues).map((issue) => {
    const code = codeOf(issue);
    const ownMessage = ownMessageOf(issue);
    const { input, inst, schema, path, params, phrase, ...details } = issue;
    return {
      path: path ?? [],
      code,
      message: ownMessage ?? defaultMessageOf(issue, code),
      hasOwnMessage: ownMessage !== undefined,
      input,
      details: { ...details, ...(params as object | undefined) },
    };
  });
}

/** What was parsed, less the values that are missing or of the wrong type. What `readonly()` has frozen is copied. */
export function withoutUnbound({ value, issues }: Parsed): unknown {
  const remove = (holder: unknown, path: Path, depth: number): unknown => {
    const key = path[depth];
    if (key === undefined) return undefined;
    if (typeof holder !== 'object' || holder === null) return holder;
    const open = Object.isFrozen(holder) ? (Array.isArray(holder) ? [...holder] : { ...holder }) : holder;
    const member = Object.hasOwn(open, key) ? remove(Reflect.get(open, key), path, depth + 1) : undefined;
    if (member === undefined) Reflect.deleteProperty(open, key);
    else Reflect.set(open, key, member);
    return open;
  };
  const unbound = issues.filter((issue) => WRONG_TYPE.includes(issue.code));
  return unbound.reduce((root, { path = [] }) => remove(root, path, 0) ?? {}, value);
}
