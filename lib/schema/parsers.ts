import { type Awaitable, ignore } from '../support/awaitable.js';
import { Effort, type Results } from './guards/effort.js';
import type { ParseContext } from './guards/frames.js';
import { GuardedSchemas } from './guards/guarded-schemas.js';
import { checksOf, definitionOf, mayContain, type Parsed, type Schema } from './inspect.js';
import { JSON_INPUT } from './json-input.js';
import { TEXT_INPUT } from './stand-ins.js';

/**
 * @param isTree whether the input is known to contain no cycle, which makes a recursive schema much quicker
 * @param results shared with other parses of the same request
 */
export type Parser = (payload: Parsed, isTree?: boolean, results?: Results) => Awaitable<Parsed>;

const SYNCHRONOUS_CHECK = /_(?:than|of|format|size|length|equals|type)$|^(?:overwrite|describe|meta)$/;

export function mayBeAsync(schema: Schema): boolean {
  const definition = definitionOf(schema);
  if (/^(?:custom|transform|promise|properties)$/.test(definition.type) || 'transform' in definition) return true;
  return checksOf(schema).some((check) => !SYNCHRONOUS_CHECK.test(check._zod.def.check));
}

/**
 * Zod's own `safeParse` throws on an async refinement, `safeParseAsync` always makes a promise, and neither gives the
 * partial value. Its `run` does; it takes the compiled path only when told that nothing is asynchronous.
 */
function planParser(schema: Schema, guarded: Schema): Parser {
  const async = mayContain(schema, mayBeAsync);
  if (guarded === schema) return (payload) => schema._zod.run(payload, { async });
  return (payload, isTree = false, results = undefined) => {
    const context: ParseContext = { async, isTree, effort: new Effort(payload.value, results), frame: undefined };
    const parsed = guarded._zod.run(payload, context);
    if (parsed instanceof Promise) return parsed.finally(() => context.effort.release());
    context.effort.release();
    return parsed;
  };
}

/** Plans on first use, and once for each schema. */
function parsers(schemas: GuardedSchemas): (schema: Schema) => Parser {
  const known = new WeakMap<Schema, Parser>();
  return (schema) => {
    let parse: Parser | undefined;
    return (payload, isTree, results) => {
      if (!parse) {
        parse = known.get(schema) ?? planParser(schema, schemas.guard(schema));
        known.set(schema, parse);
      }
      return parse(payload, isTree, results);
    };
  };
}

const PLAIN = /* @__PURE__ */ new GuardedSchemas();

/** Parses as zod does, but the work and the number of issues are bounded whatever the input. */
export const parserFor = /* @__PURE__ */ parsers(PLAIN);
/** The same for parsed JSON. */
export const jsonParserFor = /* @__PURE__ */ parsers(/* @__PURE__ */ new GuardedSchemas(JSON_INPUT, PLAIN));
/** The same for an input that has stand-ins. */
export const standInParserFor = /* @__PURE__ */ parsers(/* @__PURE__ */ new GuardedSchemas(TEXT_INPUT, PLAIN));

/** Whether the schema takes the input, leaving aside any asynchronous rules. */
export function accepts(schema: Schema, value: unknown): boolean {
  const payload: Parsed = { value, issues: [] };
  try {
    const result = parserFor(schema)(payload);
    if (!(result instanceof Promise)) return result.issues.length === 0;
    result.catch(ignore);
    return payload.issues.length === 0;
  } catch {
    return false;
  }
}
