import { config } from 'zod/v4/core';
import { ignore } from '../../support/awaitable.js';
import type { Schema } from '../inspect.js';
import type { Run } from './frames.js';

export function runOf(schema: Schema): Run {
  return (payload, context) => schema._zod.run(payload, context);
}

export function onFirstUse(make: () => Run): Run {
  let run: Run | undefined;
  return (payload, context) => {
    run ??= make();
    return run(payload, context);
  };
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

/** The same, less zod's notes of every object that it has met, which cost most of a parse and serve only for cycles. */
export function copyForTrees(schema: Schema, changes: object): Schema {
  const settings = config() as { memoizer?: unknown };
  const { memoizer } = settings;
  if (!memoizer) return copyWith(schema, changes);
  settings.memoizer = {
    attach: ignore,
    guard: ignore,
    alloc: (_schema: unknown, _payload: unknown, empty: unknown) => empty,
  };
  try {
    return copyWith(schema, changes);
  } finally {
    settings.memoizer = memoizer;
  }
}

/** Runs the schema's checks, on what `parse` gives in place of the schema's own parsing. */
export function checksAround(schema: Schema, parse: Run): Run {
  const { _zod: shell } = copyWith(schema, {});
  if (shell.run === shell.parse) return parse;
  return Object.assign(shell, { parse }).run;
}
