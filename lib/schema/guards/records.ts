// Zod takes longer to list the keys of a large record than their JSON took to parse, and cannot be told to stop. So the
// entries of a record whose keys are text are handed to it one by one.

import type { $ZodRecordDef } from 'zod/v4/core';
import { isPlainObject } from '../../support/classes.js';
import { definitionOf, type Parsed, type Schema } from '../inspect.js';
import { checksAround, copyForTrees, runOf } from './copies.js';
import type { Run } from './frames.js';

export function hasTextKeys(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return definition.type === 'record' && definitionOf(definition.keyType).type === 'string';
}

/** For a record whose keys and values are guarded, and an input without cycles that no asynchronous rule checks. */
export function entryByEntry(record: Schema): Run {
  const { keyType, valueType } = definitionOf(record) as $ZodRecordDef;
  const byZod = runOf(copyForTrees(record, { checks: [] }));
  return checksAround(record, (payload, context) => {
    const { value: input, issues } = payload;
    if (!isPlainObject(input)) return byZod(payload, context);
    const output: Record<string, unknown> = {};
    for (const key of Object.keys(input)) {
      if (context.frame?.isCutShort) break;
      if (key === '__proto__') continue;
      const name = keyType._zod.run({ value: key, issues: [] }, context) as Parsed;
      if (name.issues.length > 0) {
        const entry = byZod({ value: { [key]: input[key] }, issues: [] }, context) as Parsed;
        Object.assign(output, entry.value);
        issues.push(...entry.issues);
      } else if (name.value !== '__proto__') {
        const member = valueType._zod.run({ value: input[key], issues: [] }, context) as Parsed;
        for (const issue of member.issues) issues.push({ ...issue, path: [key, ...(issue.path ?? [])] });
        output[name.value as string] = member.value;
      }
    }
    payload.value = output;
    return payload;
  });
}
