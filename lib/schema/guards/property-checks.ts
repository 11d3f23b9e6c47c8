// `z.property` and `z.properties` are checks that hold schemas, which zod runs as parses of their own.

import type { $ZodCheck } from 'zod/v4/core';
import { checksOf, type Schema } from '../inspect.js';
import { withRun } from './copies.js';
import { Effort } from './effort.js';
import type { ParseContext } from './frames.js';

function holdsSchemas({ _zod: { def } }: $ZodCheck<never>): boolean {
  return def.check.startsWith('propert');
}

export function hasPropertyChecks(schema: Schema): boolean {
  return checksOf(schema).some(holdsSchemas);
}

/** The schema's checks, with the schemas in them guarded. */
export function guardedChecks(schema: Schema, guard: (nested: Schema) => Schema): $ZodCheck<never>[] {
  const apart = (nested: Schema) =>
    withRun(nested, (payload) => {
      const context: ParseContext = { async: true, isTree: false, effort: new Effort(payload.value, undefined) };
      return guard(nested)._zod.run(payload, context);
    });
  return checksOf(schema).map((check) => {
    if (!holdsSchemas(check)) return check;
    const { def, constr } = check._zod as unknown as {
      def: { schema?: Schema; shape?: Record<string, Schema> };
      constr: new (def: object) => $ZodCheck<never>;
    };
    const members = Object.entries(def.shape ?? {}).map(([key, nested]) => [key, apart(nested)]);
    return new constr({
      ...def,
      schema: def.schema && apart(def.schema),
      shape: { ...def.shape, ...Object.fromEntries(members) },
    });
  });
}
