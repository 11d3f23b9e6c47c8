import { isPlainObject } from '../support/classes.js';
import type { FieldNode } from './field-tree.js';
import { mergeValues } from './guards/intersections.js';
import type { Schema } from './inspect.js';
import { type FieldReader, Reading } from './reading.js';
import { Mismatch } from './stand-ins.js';

export interface Option {
  readonly schema: Schema;
  readonly reader: FieldReader;
}

function oncePerField(reader: FieldReader): FieldReader {
  return { holdsCommas: reader.holdsCommas, read: (node, reading, base) => reading.once(reader, node, base) };
}

/** Reads only the option that the tag names. If it names none, zod says so. */
export function taggedReader(options: readonly Option[], discriminator: string): FieldReader {
  const entries = options.flatMap(({ schema, reader }) =>
    [...(schema._zod.propValues?.[discriminator] ?? [])].map((tag) => [String(tag), reader] as const),
  );
  const byTag = new Map(entries.reverse());
  return {
    holdsCommas: true,
    read(node, reading, base) {
      const tag = node.children?.get(discriminator)?.values[0] ?? Reflect.get(Object(base), discriminator);
      return (byTag.get(String(tag).trim()) ?? options[0]?.reader)?.read(node, reading, base);
    },
  };
}

/** Gives the input of the first option that takes it, else that of the first whose text converted. */
export function unionReader(options: readonly Option[]): FieldReader {
  const trials = options.map(({ schema, reader }) => ({ reader, accepts: Reading.trialFor(schema) }));
  const read = (node: FieldNode, reading: Reading, base: unknown) => {
    let nearest: unknown;
    for (const { reader, accepts } of trials) {
      const input = reader.read(node, reading, base);
      if (accepts(input, reading)) return input;
      if (nearest === undefined || nearest instanceof Mismatch) nearest = input;
    }
    return nearest instanceof Mismatch ? reading.mismatch(nearest.text, ['allowedValue']) : nearest;
  };
  return oncePerField({ holdsCommas: options.some(({ reader }) => reader.holdsCommas), read });
}

/** Where the sides read a field differently, the one that converted it, or failed to, knows more. */
function moreConverted(left: unknown, right: unknown): unknown {
  const leftSaysLess = left === undefined || (typeof left === 'string' && right !== undefined);
  return leftSaysLess || (right instanceof Mismatch && !isPlainObject(left)) ? right : left;
}

export function intersectionReader(left: FieldReader, right: FieldReader): FieldReader {
  return oncePerField({
    holdsCommas: true,
    read: (node, reading, base) =>
      mergeValues(left.read(node, reading, base), right.read(node, reading, base), moreConverted),
  });
}
