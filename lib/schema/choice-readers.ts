import { type Awaitable, andThen, firstOf } from '../support/awaitable.js';
import { isPlainObject } from '../support/classes.js';
import type { FieldNode } from './field-tree.js';
import { mergeValues } from './guards/intersections.js';
import { mayContain, type Schema } from './inspect.js';
import { mayBeAsync } from './parsers.js';
import { type FieldReader, Reading } from './reading.js';
import { Mismatch, Pending } from './stand-ins.js';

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

type Decision = [input: unknown];

/** Gives the input of the first option that takes it, else the one whose errors say most. */
export function unionReader(options: readonly Option[]): FieldReader {
  const trials = options.map(({ schema, reader }) => ({ reader, judge: Reading.trialFor(schema) }));
  const refusedText = (inputs: readonly unknown[], reading: Reading): Decision => {
    const nearest = inputs.find((input) => input !== undefined && !(input instanceof Mismatch)) ?? inputs.at(-1);
    return [nearest instanceof Mismatch ? reading.mismatch(nearest.text, ['allowedValue']) : nearest];
  };
  // One option's input lacks the fields of the others, so one of them might take it although its own fields are wrong.
  const refusedGroup = (near: unknown, reading: Reading): Awaitable<Decision> => {
    const takes = ({ judge }: (typeof trials)[0]) =>
      andThen(judge(near, reading), (verdict) => verdict === 'taken' || undefined);
    const isMisleading = near === undefined || firstOf(trials, takes);
    return andThen(isMisleading, (found) => [found ? reading.mismatch('', ['allowedValue']) : near]);
  };
  const read = (node: FieldNode, reading: Reading, base: unknown) => {
    const inputs: unknown[] = [];
    let near: unknown;
    const taken = firstOf(trials, ({ reader, judge }) => {
      const input = reader.read(node, reading, base);
      inputs.push(input);
      return andThen(judge(input, reading), (verdict): Decision | undefined => {
        if (verdict === 'near' || trials.length === 1) near ??= input;
        return verdict === 'taken' ? [input] : undefined;
      });
    });
    const refused = () => (node.children ? refusedGroup(near, reading) : refusedText(inputs, reading));
    return reading.whenDecided(
      andThen(taken, (found) => found ?? refused()),
      inputs[0],
    );
  };
  let mayWait: boolean | undefined;
  return oncePerField({
    holdsCommas: options.some(({ reader }) => reader.holdsCommas),
    read(node, reading, base) {
      if (!reading.isBusy || (node.isBlank && node.splits === 0)) return read(node, reading, base);
      mayWait ??= options.some(({ schema }) => mayContain(schema, mayBeAsync));
      return mayWait ? reading.whenAsked(() => [read(node, reading, base)], node.values[0]) : read(node, reading, base);
    },
  });
}

/** Where the sides read a field differently, the one that converted it, or failed to, knows more. */
function moreConverted(left: unknown, right: unknown): unknown {
  const leftSaysLess = left === undefined || (typeof left === 'string' && right !== undefined);
  return leftSaysLess || (right instanceof Mismatch && !isPlainObject(left)) ? right : left;
}

function merge(left: unknown, right: unknown, reading: Reading): unknown {
  return mergeValues(left, right, (one, other) => {
    if (!(one instanceof Pending || other instanceof Pending)) return moreConverted(one, other);
    const decide = async (): Promise<Decision> => {
      const decisionOf = (input: unknown): Awaitable<Decision> => (input instanceof Pending ? input.decision : [input]);
      const [[first], [second]] = await Promise.all([decisionOf(one), decisionOf(other)]);
      return [merge(first, second, reading)];
    };
    return reading.whenAsked(decide, one);
  });
}

export function intersectionReader(left: FieldReader, right: FieldReader): FieldReader {
  return oncePerField({
    holdsCommas: true,
    read: (node, reading, base) => merge(left.read(node, reading, base), right.read(node, reading, base), reading),
  });
}
