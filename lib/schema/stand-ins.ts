// Values that the readers put into a schema's input where they have nothing that it should parse. Guards take them out
// again, before zod or the user's code can see them.

import { type Awaitable, andThen } from '../support/awaitable.js';
import { isPlainObject } from '../support/classes.js';
import { withRun } from './guards/copies.js';
import type { Run } from './guards/frames.js';
import type { InputKind } from './guards/guarded-schemas.js';
import { definitionOf, innerOf, type Parsed, preprocessedStructureOf, type RawIssue, type Schema } from './inspect.js';
import type { Phrase } from './texts.js';

/** Text that did not convert. It is refused in the schema's name, so that its own message and `catch` apply. */
export class Mismatch {
  /** Both are undefined if the value is missing altogether. */
  constructor(
    readonly text?: string,
    readonly phrase?: Phrase,
  ) {}
}

/** A value of the object being bound over that a transform has made, and that must not go through it again. */
export class Kept {
  constructor(readonly value: unknown) {}
}

/** An input that depends on which option of a union an asynchronous rule lets through. */
export class Pending {
  readonly #decide: () => Awaitable<[input: unknown]>;
  #decision: Promise<[input: unknown]> | undefined;

  constructor(
    decide: () => Awaitable<[input: unknown]>,
    readonly sent: unknown,
  ) {
    this.#decide = decide;
  }

  get decision(): Promise<[input: unknown]> {
    this.#decision ??= Promise.resolve(this.#decide());
    return this.#decision;
  }
}

function isStandIn(value: unknown): boolean {
  return value instanceof Mismatch || value instanceof Kept || value instanceof Pending;
}

function issueOf(inst: Schema, input: string | undefined, phrase: Phrase | undefined): RawIssue {
  const { type } = definitionOf(inst);
  if (type === 'enum' || type === 'literal')
    return { code: 'invalid_value', values: [...(inst._zod.values ?? [])], input, inst, phrase };
  if (type === 'union') return { code: 'invalid_union', errors: [], input, inst, phrase };
  return { code: 'invalid_type', expected: type, input, inst, phrase };
}

export function refuseMismatch(schema: Schema, payload: Parsed, { text, phrase }: Mismatch): Parsed {
  payload.value = text;
  payload.issues.push(issueOf(schema, text, phrase));
  // Not even the checks of a length are to run.
  payload.aborted = true;
  return payload;
}

const revealed = /* @__PURE__ */ new WeakMap<object, unknown>();

/** The input as it was sent. Whatever holds no stand-in stays the same object. */
function reveal(input: unknown): unknown {
  if (input instanceof Mismatch) return input.text;
  if (input instanceof Kept) return input.value;
  if (input instanceof Pending) return reveal(input.sent);
  if (!Array.isArray(input) && !(input instanceof Set) && !isPlainObject(input)) return input;
  if (revealed.has(input)) return revealed.get(input);
  revealed.set(input, input);
  const members = input instanceof Set ? [...input] : Object.values(input);
  const shown = members.map(reveal);
  if (shown.every((member, index) => Object.is(member, members[index]))) return input;
  const asList = input instanceof Set ? new Set(shown) : shown;
  const copy = isPlainObject(input)
    ? Object.fromEntries(Object.keys(input).map((key, at) => [key, shown[at]]))
    : asList;
  revealed.set(input, copy);
  return copy;
}

/** Puts the stand-ins of an input back where a `z.preprocess` has left what they stood for. */
function restore(input: unknown, output: unknown): unknown {
  if (isStandIn(input)) return reveal(input) === output ? input : output;
  if (reveal(input) === input) return output;
  const restored = (member: unknown, key: string | number) => restore(Reflect.get(input as object, key), member);
  if (Array.isArray(output)) return output.map(restored);
  if (!isPlainObject(output)) return output;
  return Object.fromEntries(Object.entries(output).map(([key, member]) => [key, restored(member, key)]));
}

/** A schema that refuses an input as a whole keeps it, in its issue and as its value. */
function withoutStandIns(input: unknown, result: Parsed): Parsed {
  if (result.issues.length === 0) return result;
  if (result.value === input) result.value = reveal(input);
  for (const issue of result.issues) if (issue.input === input) Object.assign(issue, { input: reveal(input) });
  return result;
}

function isPreprocess(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return definition.type === 'pipe' && definitionOf(definition.in).type === 'transform';
}

/** For what the readers give, when it has a stand-in. */
export const TEXT_INPUT: InputKind = {
  concerns: () => true,
  adapt(schema, run) {
    const isWrapper = innerOf(schema) !== undefined;
    const holdsOthers =
      isWrapper || /^(object|array|set|record|tuple|union|intersection)$/.test(definitionOf(schema).type);
    const adapted: Run = (payload, context) => {
      const input = payload.value;
      if (typeof input !== 'object') return run(payload, context);
      if (input instanceof Pending)
        return input.decision.then(([value]) => adapted(Object.assign(payload, { value }), context));
      if (input instanceof Kept) return Object.assign(payload, { value: input.value });
      if (input instanceof Mismatch && !isWrapper) return refuseMismatch(schema, payload, input);
      if (!holdsOthers) payload.value = reveal(input);
      return andThen(run(payload, context), (result) => withoutStandIns(input, result));
    };
    return adapted;
  },
  changes(schema, guard) {
    const definition = definitionOf(schema);
    if (definition.type === 'catch') {
      const catchValue: typeof definition.catchValue = (failure) =>
        definition.catchValue({ ...failure, value: reveal(failure.value), input: reveal(failure.input) });
      return { catchValue };
    }
    if (definition.type !== 'pipe' || !isPreprocess(schema) || !preprocessedStructureOf(schema)) return undefined;
    const preprocess = withRun(definition.in, (payload, context) => {
      const input = payload.value;
      return andThen(guard(definition.in)._zod.run(payload, context), (result) =>
        result.issues.length > 0 ? result : Object.assign(result, { value: restore(input, result.value) }),
      );
    });
    return { in: preprocess, out: guard(definition.out) };
  },
};
