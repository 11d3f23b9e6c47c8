import type { Schema } from '../inspect.js';
import type { Run } from './frames.js';

export function runOf(schema: Schema): Run {
  return (payload, context) => schema._zod.run(payload, context);
}

/** To the schemas around it, this is the schema in all but what it does with an input. */
export function withRun(schema: Schema, run: Run): Schema {
  return { _zod: Object.create(schema._zod, { run: { value: run } }) } as Schema;
}

/** A schema of the same kind, with some of its definition changed. The getters of the rest stay getters. */
export function copyWith<S extends Schema>(schema: S, changes: object): S {
  const properties = {
    ...Object.getOwnPropertyDescriptors(schema._zod.def),
    ...Object.getOwnPropertyDescriptors(changes),
  };
  const copy = new schema._zod.constr(Object.defineProperties({}, properties) as S['_zod']['def']);
  copy._zod.parent = schema;
  return copy as S;
}

/** Runs the schema's checks, on what `parse` gives in place of the schema's own parsing. */
export function checksAround(schema: Schema, parse: Run): Run {
  const { _zod: shell } = copyWith(schema, {});
  if (shell.run === shell.parse) return parse;
  return Object.assign(shell, { parse }).run;
}
