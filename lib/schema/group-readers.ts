import { isPlainObject } from '../support/classes.js';
import type { FieldNode } from './field-tree.js';
import type { FieldReader, Reading } from './reading.js';

/** Like a field's reader, but it is also asked when nothing was submitted. */
export type MemberReader = (node: FieldNode | undefined, reading: Reading, base: unknown) => unknown;

export function objectReader(members: readonly { key: string; read: MemberReader }[]): FieldReader {
  return {
    holdsCommas: true,
    read({ children, values }, reading, base) {
      if (!children && values.length > 0)
        return values[0] === '' ? undefined : reading.mismatch(String(values[0]), ['group']);
      const input: Record<string, unknown> = {};
      for (const { key, read } of members) {
        const value = read(children?.get(key), reading, (base as Record<string, unknown> | undefined)?.[key]);
        if (value !== undefined) input[key] = value;
      }
      return input;
    },
  };
}

export function recordReader(read: MemberReader, requiredKeys: readonly string[]): FieldReader {
  return {
    holdsCommas: true,
    read({ children }, reading, base) {
      const held = isPlainObject(base) ? base : undefined;
      const submitted = children?.keys() ?? [];
      const hasOthers = held !== undefined || requiredKeys.length > 0;
      const input: Record<string, unknown> = {};
      for (const key of hasOthers ? new Set([...requiredKeys, ...Object.keys(held ?? {}), ...submitted]) : submitted) {
        if (!key || key === '__proto__') continue;
        const value = read(children?.get(key), reading, held && Object.hasOwn(held, key) ? held[key] : undefined);
        if (value !== undefined) input[key] = value;
      }
      return input;
    },
  };
}
