import type { $ZodRecordDef } from 'zod/v4/core';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { planAbsent, planUnticked } from './absence.js';
import { intersectionReader, taggedReader, unionReader } from './choice-readers.js';
import type { DatePattern } from './dates.js';
import { FieldNode } from './field-tree.js';
import { type Formatters, formatterFor, patternFor } from './formatters.js';
import { type MemberReader, objectReader, recordReader } from './group-readers.js';
import {
  acceptsAbsence,
  coreOf,
  definitionOf,
  hasLayer,
  isFileSchema,
  isGroup,
  isStructure,
  mayContain,
  type Parsed,
  preprocessedStructureOf,
  type Schema,
} from './inspect.js';
import { listReader, type RowPlan, setReader, tupleReader } from './list-readers.js';
import { type FieldReader, type FormatterScope, Reading } from './reading.js';
import { scalarFor } from './scalars.js';
import { fileReader, formattedReader, nullReader, rawReader, scalarReader, stringReader } from './text-readers.js';

export interface TextOptions {
  readonly formatters: Formatters;
  /** True for path variables and headers, where a comma always separates the values of a list. */
  readonly splitsCommas?: boolean;
}

interface Place extends TextOptions {
  readonly pattern?: DatePattern;
  /** Set inside a transform, a union or an intersection, where zod needs every member's real input. */
  readonly isOpaque?: boolean;
  /** What is planned already. Without it, each way that a client takes through a recursive schema would be kept. */
  readonly readers: WeakMap<Schema, Map<string, FieldReader>>;
}

/** Gives the reader that turns submitted text into the schema's input. */
function planText(schema: Schema, outer: Place): FieldReader {
  const isOpaque = outer.isOpaque || hasLayer(schema, 'pipe', 'catch', 'union', 'intersection');
  const place = { ...outer, pattern: patternFor(schema) ?? outer.pattern, isOpaque };
  const key = `${isOpaque} ${place.pattern?.source}`;
  const known = outer.readers.get(schema) ?? new Map<string, FieldReader>();
  const reader = known.get(key) ?? planFormatted(schema, place);
  outer.readers.set(schema, known.set(key, reader));
  return reader;
}

function planFormatted(schema: Schema, place: Place): FieldReader {
  const formatter = formatterFor(schema, place.formatters);
  const isLazy = hasLayer(schema, 'lazy') && (isStructure(schema) || hasLayer(schema, 'union', 'intersection'));
  const structural = isLazy ? onFirstUse(() => planCore(schema, place)) : planCore(schema, place);
  if (!formatter) return structural;
  const holdsCommas = structural.holdsCommas && !isGroup(schema);
  return { ...textOrStructure(formattedReader(formatter), structural), holdsCommas };
}

/** For a value that can come as one text, or as fields of its own. */
function textOrStructure(text: FieldReader, structure: FieldReader): FieldReader {
  return {
    holdsCommas: true,
    read: (node, reading, base) => (node.values.length > 0 ? text : structure).read(node, reading, base),
  };
}

/** For a schema that may contain itself. */
function onFirstUse(plan: () => FieldReader): FieldReader {
  let reader: FieldReader | undefined;
  return {
    holdsCommas: true,
    read(node, reading, base) {
      reader ??= plan();
      return reader.read(node, reading, base);
    },
  };
}

function planCore(schema: Schema, place: Place): FieldReader {
  const core = coreOf(schema);
  const definition = definitionOf(core);
  const plan = (nested: Schema) => planText(nested, place);
  const rows = (nested: Schema) => planRows(nested, place);
  const splits = place.splitsCommas === true;
  if (isFileSchema(core)) return fileReader(schema);
  const preprocessed = preprocessedStructureOf(schema);
  if (preprocessed) return textOrStructure(rawReader(), plan(preprocessed));
  // Wrappers of one union share its reader, which then reads a field once for all of them.
  if (core !== schema && hasLayer(core, 'union', 'intersection') && !formatterFor(core, place.formatters))
    return plan(core);
  switch (definition.type) {
    case 'string':
    case 'template_literal':
      return stringReader(schema);
    case 'null':
      return nullReader();
    case 'array':
      return listReader(rows(definition.element), splits);
    case 'set':
      return setReader(listReader({ reader: plan(definition.valueType) }, splits));
    case 'tuple': {
      const others = definition.rest ? rows(definition.rest) : { reader: rawReader() };
      return tupleReader(definition.items.map(rows), others, splits);
    }
    case 'object':
      return objectReader(
        Object.entries(definition.shape).map(([key, member]) => ({ key, read: memberReader(member, place) })),
      );
    case 'record':
      return recordReader(memberReader(definition.valueType, place), requiredKeysOf(definition));
    case 'union': {
      const options = definition.options.map((option) => ({ schema: option, reader: plan(option) }));
      return 'discriminator' in definition
        ? taggedReader(options, String(definition.discriminator))
        : unionReader(options);
    }
    case 'intersection':
      return intersectionReader(plan(definition.left), plan(definition.right));
    default: {
      const scalar = scalarFor(core, place.pattern);
      return scalar ? scalarReader(scalar) : rawReader();
    }
  }
}

function transforms(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return definition.type === 'pipe' && definitionOf(definition.in).type !== 'transform';
}

/** Gives the input for a value of the base that the request does not mention. It is checked again, but not converted. */
function untouchedFor(schema: Schema, place: Place): (base: unknown, reading: Reading) => unknown {
  const canDescend = hasLayer(schema, 'object', 'record', 'array') && !hasLayer(schema, 'pipe', 'catch');
  const reader = onFirstUse(() => planText(schema, place));
  let holdsOutput: boolean | undefined;
  return (base, reading) => {
    if (base === undefined || base === null) return base;
    holdsOutput ??= !place.isOpaque && mayContain(schema, transforms);
    if (!holdsOutput) return base;
    if (!canDescend) return reading.keep(base);
    return reader.read(Object.assign(new FieldNode(), { children: new Map() }), reading, base);
  };
}

function mayBeLeftOut(schema: Schema): boolean {
  return acceptsAbsence(schema) || hasLayer(schema, 'nullable');
}

/** An optional group that is left blank is absent, unless it is valid as it is. */
function unlessLeftBlank(reader: FieldReader, schema: Schema, place: Place): FieldReader {
  if (!isGroup(schema) || !mayBeLeftOut(schema) || formatterFor(schema, place.formatters)) return reader;
  const [judge, blank] = [Reading.trialFor(schema), planAbsent(schema)];
  const readBlank: FieldReader['read'] = (node, reading, base) => {
    const value = reader.read(node, reading, base);
    return reading.whenDecided(
      andThen(judge(value, reading), (verdict) => [verdict === 'taken' ? value : blank(reading)]),
      value,
    );
  };
  return {
    holdsCommas: true,
    read: (node, reading, base) =>
      node.isBlank ? reading.trying(() => readBlank(node, reading, base)) : reader.read(node, reading, base),
  };
}

function planRows(schema: Schema, place: Place): RowPlan {
  const keepsBlanks = hasLayer(schema, 'optional', 'nullable', 'default', 'prefault');
  return {
    reader: unlessLeftBlank(planText(schema, place), schema, place),
    blank: keepsBlanks ? planAbsent(schema) : undefined,
    untouched: untouchedFor(schema, place),
  };
}

function memberReader(schema: Schema, place: Place): MemberReader {
  let read: MemberReader | undefined;
  return (node, reading, base) => {
    read ??= planMember(schema, place);
    return read(node, reading, base);
  };
}

function planMember(schema: Schema, place: Place): MemberReader {
  const nullable = hasLayer(schema, 'nullable');
  const required = !mayBeLeftOut(schema);
  const hasMembers = isGroup(schema) && !formatterFor(schema, place.formatters);
  const reader = unlessLeftBlank(planText(schema, place), schema, place);
  const [untouched, unticked, absent] = [untouchedFor(schema, place), planUnticked(schema), planAbsent(schema)];
  const readUnsubmitted = (reading: Reading, base: unknown) => {
    if (base !== undefined && (base !== null || nullable)) return untouched(base, reading);
    if (!required) return undefined;
    return hasMembers ? reader.read(new FieldNode(), reading) : unticked();
  };
  return (node, reading, base) => {
    let value: unknown;
    if (!node) value = readUnsubmitted(reading, base);
    else value = node.isOnlyMarked ? unticked() : reader.read(node, reading, base);
    return value === undefined ? absent(reading) : value;
  };
}

function requiredKeysOf(definition: $ZodRecordDef): string[] {
  return 'partial' in definition && definition.partial ? [] : [...(definition.keyType._zod.values ?? [])].map(String);
}

/** @param scope needed if the schema has a formatter */
export type TextParser<Node> = (node: Node, scope?: FormatterScope, base?: unknown) => Awaitable<Parsed>;

/** Plans how a group of submitted fields becomes the schema's output. */
export function planFields(schema: Schema, options: TextOptions): TextParser<FieldNode> {
  const reader = planText(schema, { ...options, readers: new WeakMap() });
  const parse = Reading.parserFor(schema);
  return (node, scope, base) => {
    const reading = new Reading(scope, base);
    return parse({ value: reader.read(node, reading, base), issues: [] }, reading);
  };
}

/** Plans the same for one named value, which may be absent. A default also stands in for an empty one, as in Spring. */
export function planValue(schema: Schema, options: TextOptions): TextParser<FieldNode | undefined> {
  const place = { ...options, readers: new WeakMap() };
  const reader = planText(schema, place);
  const [parse, absent] = [Reading.parserFor(schema), planAbsent(schema)];
  const hasDefault = hasLayer(schema, 'default', 'prefault');
  return (node, scope) => {
    const reading = new Reading(scope);
    const isAbsent = !node || (hasDefault && !node.children && node.values.length === 1 && node.values[0] === '');
    const value = isAbsent ? undefined : reader.read(node, reading);
    return parse({ value: value === undefined ? absent(reading) : value, issues: [] }, reading);
  };
}
