import type { FieldNode, FieldValue } from './field-tree.js';
import type { Schema } from './inspect.js';
import { accepts } from './run.js';
import type { Scalar } from './scalars.js';
import { type Mismatch, mismatch } from './stand-ins.js';

/** Turns what was submitted for a field into its schema's input; undefined means that it is absent. */
export interface FieldReader {
  /** @param base what the object being bound over holds for this field */
  read(node: FieldNode, base?: unknown): unknown;
  readonly holdsCommas?: boolean;
}

function fileMismatch(value: File): Mismatch {
  return mismatch(value.name, 'text, not a file');
}

/** Several values for one string are joined with commas, as in Spring. */
export function stringReader(schema: Schema, holdsCommas: boolean): FieldReader {
  let acceptsEmpty: boolean | undefined;
  return {
    holdsCommas,
    read({ values }) {
      const file = values.find((value) => typeof value !== 'string');
      if (file) return fileMismatch(file);
      if (values.length === 0) return undefined;
      const text = values.length === 1 ? (values[0] as string) : values.join(',');
      if (text.trim()) return text;
      acceptsEmpty ??= accepts(schema, '');
      return acceptsEmpty || (text && accepts(schema, text)) ? text : undefined;
    },
  };
}

export function scalarReader({ parse, expected, expectedFor, holdsCommas }: Scalar): FieldReader {
  return {
    holdsCommas,
    read({ values: [value] }) {
      if (typeof value !== 'string') return value && fileMismatch(value);
      const text = value.trim();
      return parse(text) ?? (text ? mismatch(value, expectedFor?.(text) ?? expected) : undefined);
    },
  };
}

/** For a user's converter, which signals bad text by throwing. */
export function convertedReader(convert: (text: string) => unknown): FieldReader {
  const parse = (text: string) => {
    try {
      return text ? convert(text) : undefined;
    } catch {
      return undefined;
    }
  };
  return scalarReader({ parse, expected: 'in a valid format' });
}

export function nullReader(): FieldReader {
  return { read: ({ values: [value = ''] }) => (value === '' ? null : mismatch(String(value), 'empty')) };
}

export function fileReader(): FieldReader {
  return {
    holdsCommas: true,
    read({ values }) {
      const value: FieldValue | undefined = values.find((candidate) => candidate !== '');
      return typeof value === 'string' ? mismatch(value, 'a file, sent as multipart/form-data') : value;
    },
  };
}

/** For `z.any()`, `z.custom()` and `z.preprocess()`, which say nothing of the input they want. */
export function rawReader(): FieldReader {
  return { holdsCommas: true, read: ({ values }) => (values.length > 1 ? [...values] : values[0]) };
}
