import type { $ZodDiscriminatedUnionDef, $ZodRecordDef, $ZodShape, $ZodUnionDef } from 'zod/v4/core';
import { isPlainObject } from '../support/classes.js';
import { absentValue, untickedValue } from './absence.js';
import type { DatePattern } from './dates.js';
import { FieldNode, type FieldValue } from './field-tree.js';
import { type Formatters, formatterFor, patternFor } from './formatters.js';
import {
  acceptsAbsence,
  coreOf,
  definitionOf,
  hasLayer,
  isFileSchema,
  isGroup,
  isStructure,
  mayContain,
  preprocessedStructureOf,
  type Schema,
} from './inspect.js';
import { listReader, setReader, tupleReader } from './list-readers.js';
import { accepts } from './run.js';
import { isFreeText, scalarFor } from './scalars.js';
import { isMismatch, keep, mismatch } from './stand-ins.js';
import {
  convertedReader,
  type FieldReader,
  fileReader,
  nullReader,
  rawReader,
  scalarReader,
  stringReader,
} from './text-readers.js';

export interface TextOptions {
  readonly formatters: Formatters;
  /** True for path variables and headers, where a comma always separates the values of a list. */
  readonly splitsCommas?: boolean;
  readonly pattern?: DatePattern;
  /** Set inside a transform, a union or an intersection, where zod needs every member's real input. */
  readonly isOpaque?: boolean;
}

/** Walks a schema once, and gives the reader that turns submitted text into the schema's input. */
export function planText(schema: Schema, outer: TextOptions): FieldReader {
  const formatter = formatterFor(schema, outer.formatters);
  const isOpaque = outer.isOpaque || hasLayer(schema, 'pipe', 'catch', 'union', 'intersection');
  const options = { ...outer, pattern: patternFor(schema) ?? outer.pattern, isOpaque };
  const mayRecur = hasLayer(schema, 'lazy') && (isStructure(schema) || hasLayer(schema, 'union'));
  const structural = mayRecur ? onFirstUse(() => planCore(schema, options)) : planCore(schema, options);
  if (!formatter) return structural;
  const converted = convertedReader((text) => formatter.parse(text));
  return { ...textOrStructure(converted, structural), holdsCommas: structural.holdsCommas && !isGroup(schema) };
}

/** For a value that can come as one text, or as fields of its own. */
function textOrStructure(text: FieldReader, structure: FieldReader): FieldReader {
  return { holdsCommas: true, read: (node, base) => (node.values.length > 0 ? text : structure).read(node, base) };
}

/** For a schema that may contain itself. */
function onFirstUse(plan: () => FieldReader): FieldReader {
  let reader: FieldReader | undefined;
  return {
    holdsCommas: true,
    read(node, base) {
      reader ??= plan();
      return reader.read(node, base);
    },
  };
}

function planCore(schema: Schema, options: TextOptions): FieldReader {
  const core = coreOf(schema);
  const definition = definitionOf(core);
  const plan = (nested: Schema) => planText(nested, options);
  const splits = options.splitsCommas === true;
  if (isFileSchema(core)) return fileReader();
  const preprocessed = preprocessedStructureOf(schema);
  if (preprocessed) return textOrStructure(rawReader(), plan(preprocessed));
  switch (definition.type) {
    case 'string':
    case 'template_literal':
      return stringReader(schema, isFreeText(core));
    case 'null':
      return nullReader();
    case 'array':
      return listReader(plan(definition.element), splits, untouchedFor(definition.element, options));
    case 'set':
      return setReader(listReader(plan(definition.valueType), splits, (base) => base));
    case 'tuple':
      return tupleReader(definition.items.map(plan), definition.rest ? plan(definition.rest) : rawReader(), splits);
    case 'object':
      return objectReader(definition.shape, options);
    case 'record':
      return recordReader(memberReader(definition.valueType, options), requiredKeysOf(definition));
    case 'union':
      return unionReader(definition, options);
    case 'intersection':
      return intersectionReader(plan(definition.left), plan(definition.right));
    default: {
      const scalar = scalarFor(core, options.pattern);
      return scalar ? scalarReader(scalar) : rawReader();
    }
  }
}

function transforms(schema: Schema): boolean {
  const definition = definitionOf(schema);
  return definition.type === 'pipe' && definitionOf(definition.in).type !== 'transform';
}

/** Gives the input for a value of the base that the request does not mention. It is checked again, but not converted. */
function untouchedFor(schema: Schema, options: TextOptions): (base: unknown) => unknown {
  const canDescend = hasLayer(schema, 'object', 'record', 'array') && !hasLayer(schema, 'pipe', 'catch');
  const reader = onFirstUse(() => planText(schema, options));
  let holdsOutput: boolean | undefined;
  return (base) => {
    if (base === undefined || base === null) return base;
    holdsOutput ??= !options.isOpaque && mayContain(schema, transforms);
    if (!holdsOutput) return base;
    return canDescend ? reader.read(Object.assign(new FieldNode(), { children: new Map() }), base) : keep(base);
  };
}

type MemberReader = (node: FieldNode | undefined, base: unknown) => unknown;

function memberReader(schema: Schema, options: TextOptions): MemberReader {
  const nullable = hasLayer(schema, 'nullable');
  const required = !acceptsAbsence(schema) && !nullable;
  const hasMembers = isGroup(schema) && !formatterFor(schema, options.formatters);
  const reader = onFirstUse(() => planText(schema, options));
  const untouched = untouchedFor(schema, options);
  const readSubmitted = (node: FieldNode, base: unknown) => {
    if (node.marked && node.values.length === 0 && !node.children) return untickedValue(schema);
    const value = reader.read(node, base);
    return hasMembers && !required && isLeftBlank(node) && !accepts(schema, value) ? undefined : value;
  };
  const readUnsubmitted = (base: unknown) => {
    if (base !== undefined && (base !== null || nullable)) return untouched(base);
    if (!required) return undefined;
    return hasMembers ? reader.read(new FieldNode()) : untickedValue(schema);
  };
  return (node, base) => {
    const value = node ? readSubmitted(node, base) : readUnsubmitted(base);
    return value === undefined ? absentValue(schema) : value;
  };
}

function isLeftBlank({ values, children }: FieldNode): boolean {
  return values.every((value) => value === '') && [...(children?.values() ?? [])].every(isLeftBlank);
}

function objectReader(shape: $ZodShape, options: TextOptions): FieldReader {
  const members = Object.entries(shape).map(([key, schema]) => ({ key, read: memberReader(schema, options) }));
  return {
    holdsCommas: true,
    read(node, base) {
      if (!node.children && node.values.length > 0) {
        return node.values[0] === '' ? undefined : mismatch(String(node.values[0]), 'a group of fields');
      }
      const input: Record<string, unknown> = {};
      for (const { key, read } of members) {
        const value = read(node.children?.get(key), (base as Record<string, unknown> | undefined)?.[key]);
        if (value !== undefined) input[key] = value;
      }
      return input;
    },
  };
}

function requiredKeysOf(definition: $ZodRecordDef): string[] {
  return 'partial' in definition && definition.partial ? [] : [...(definition.keyType._zod.values ?? [])].map(String);
}

function recordReader(read: MemberReader, requiredKeys: readonly string[]): FieldReader {
  return {
    holdsCommas: true,
    read(node, base) {
      const held = new Map(isPlainObject(base) ? Object.entries(base) : []);
      const keys = new Set([...requiredKeys, ...held.keys(), ...(node.children?.keys() ?? [])]);
      const entries = [...keys].map((key) => [key, read(node.children?.get(key), held.get(key))] as const);
      return Object.fromEntries(entries.filter(([key, value]) => key && key !== '__proto__' && value !== undefined));
    },
  };
}

function unionReader(definition: $ZodUnionDef, options: TextOptions): FieldReader {
  const { discriminator } = definition as Partial<$ZodDiscriminatedUnionDef>;
  const choices = definition.options.map((schema) => ({ schema, reader: planText(schema, options) }));
  // The tag comes first: reading each option at each level of a recursive union would take exponential time.
  const named = (node: FieldNode, base: unknown) => {
    const tag =
      discriminator && (node.children?.get(discriminator)?.values[0] ?? Reflect.get(Object(base), discriminator));
    const hasTag = ({ schema }: { schema: Schema }) =>
      [...(schema._zod.propValues?.[discriminator ?? ''] ?? [])].some((value) => String(value) === String(tag).trim());
    return discriminator === undefined ? undefined : (choices.find(hasTag) ?? choices[0]);
  };
  return {
    holdsCommas: choices.some(({ reader }) => reader.holdsCommas),
    read(node, base) {
      const chosen = named(node, base);
      if (chosen) return chosen.reader.read(node, base);
      let nearest: unknown;
      for (const { schema, reader } of choices) {
        const input = reader.read(node, base);
        if (accepts(schema, input)) return input;
        if (nearest === undefined || isMismatch(nearest)) nearest = input;
      }
      return isMismatch(nearest) ? mismatch(nearest.text, 'one of the allowed values') : nearest;
    },
  };
}

function intersectionReader(left: FieldReader, right: FieldReader): FieldReader {
  return {
    holdsCommas: true,
    read(node, base) {
      const input = left.read(node, base);
      return isPlainObject(input) ? Object.assign(input, right.read(node, base)) : input;
    },
  };
}

/** Plans the conversion of one named value. A default also stands in for an empty value, as in Spring. */
export function planValue(schema: Schema, options: TextOptions): (values?: readonly FieldValue[]) => unknown {
  const reader = planText(schema, options);
  const hasDefault = hasLayer(schema, 'default', 'prefault');
  const absent = absentValue(schema);
  return (values) => {
    const isAbsent = !values || (hasDefault && values.length === 1 && values[0] === '');
    const value = isAbsent ? undefined : reader.read(new FieldNode('', values));
    return value === undefined ? absent : value;
  };
}
