import type { $ZodDiscriminatedUnionDef, $ZodShape, $ZodTupleDef, $ZodUnionDef } from 'zod/v4/core';
import { isPlainObject } from '../support/classes.js';
import type { DatePattern } from './dates.js';
import { FieldNode, type FieldValue } from './field-tree.js';
import { type Formatters, formatterFor, patternFor } from './formatters.js';
import { acceptsAbsence, coreOf, definitionOf, hasLayer, isFileSchema, type Schema } from './inspect.js';
import { accepts } from './run.js';
import { isFreeText, isMismatch, mismatch, scalarFor } from './scalars.js';
import {
  convertedReader,
  type FieldReader,
  fileReader,
  rawReader,
  scalarReader,
  stringReader,
} from './text-readers.js';

export interface TextOptions {
  readonly formatters: Formatters;
  /** True for path variables and headers, where a comma always separates the values of a list. */
  readonly splitsCommas?: boolean;
  readonly pattern?: DatePattern;
}

const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/** Walks a schema once, and gives the reader that turns submitted text into the schema's input. */
export function planText(schema: Schema, outer: TextOptions): FieldReader {
  const formatter = formatterFor(schema, outer.formatters);
  const options = { ...outer, pattern: patternFor(schema) ?? outer.pattern };
  const structural = planCore(schema, options);
  if (!formatter) return structural;
  const converted = convertedReader((text) => formatter.parse(text));
  return { read: (node, base) => (node.values.length > 0 ? converted : structural).read(node, base) };
}

function planCore(schema: Schema, options: TextOptions): FieldReader {
  const core = coreOf(schema);
  const definition = definitionOf(core);
  if (isFileSchema(core)) return fileReader();
  switch (definition.type) {
    case 'string':
    case 'template_literal':
      return stringReader(schema, isFreeText(core));
    case 'array':
      return listReader(planText(definition.element, options), options);
    case 'set':
      return setReader(listReader(planText(definition.valueType, options), options));
    case 'tuple':
      return tupleReader(definition, options);
    case 'object':
      return objectReader(definition.shape, options);
    case 'record':
      return recordReader(planText(definition.valueType, options));
    case 'union':
      return unionReader(definition, options);
    case 'intersection':
      return intersectionReader(planText(definition.left, options), planText(definition.right, options));
    default: {
      const scalar = scalarFor(core, options.pattern);
      return scalar ? scalarReader(scalar) : rawReader();
    }
  }
}

function elementsOf(node: FieldNode, splits: boolean): FieldNode[] {
  const lone = node.values.length === 1 ? node.values[0] : undefined;
  if (lone === '') return [];
  const values: readonly FieldValue[] =
    splits && typeof lone === 'string' ? lone.split(',').map((piece) => piece.trim()) : node.values;
  return values.map((value) => new FieldNode(node.name, [value]));
}

function listReader(element: FieldReader, { splitsCommas }: TextOptions): FieldReader {
  const splits = splitsCommas || !element.holdsCommas;
  return {
    holdsCommas: true,
    read(node, base) {
      const repeated = elementsOf(node, splits).map((item) => element.read(item));
      const indexed = node.children ? readIndexed(node, element, Array.isArray(base) ? base : []) : [];
      return [...indexed, ...repeated.filter((value) => value !== undefined)];
    },
  };
}

/** Gaps between indexes close up, so that no index can make a list larger than the request. */
function readIndexed(node: FieldNode, element: FieldReader, base: readonly unknown[]): unknown[] {
  const submitted = [...(node.children?.keys() ?? [])].filter((key) => INDEX.test(key)).map(Number);
  const elements: unknown[] = [];
  node.indexes = [];
  for (const index of [...new Set([...base.keys(), ...submitted])].sort((a, b) => a - b)) {
    const child = node.children?.get(String(index));
    const value = child ? element.read(child, base[index]) : base[index];
    if (value === undefined) continue;
    elements.push(value);
    node.indexes.push(String(index));
  }
  return elements;
}

function setReader(list: FieldReader): FieldReader {
  return { holdsCommas: true, read: (node) => new Set(list.read(node) as unknown[]) };
}

function tupleReader({ items, rest }: $ZodTupleDef, options: TextOptions): FieldReader {
  const readers = items.map((item) => planText(item, options));
  const others = rest ? planText(rest, options) : rawReader();
  const splits = options.splitsCommas || !readers.some((reader) => reader.holdsCommas);
  return {
    holdsCommas: true,
    read(node) {
      const indexed = readers.map((_, index) => node.children?.get(String(index)));
      const nodes = node.children ? indexed : elementsOf(node, splits);
      return nodes.map((child, index) => child && (readers[index] ?? others).read(child));
    },
  };
}

/** A browser sends nothing for an unticked checkbox or an empty selection; this is what its silence means. */
function untickedValue(schema: Schema): unknown {
  const { type } = definitionOf(coreOf(schema));
  if (type === 'boolean') return false;
  if (type === 'set') return new Set();
  return type === 'array' ? [] : undefined;
}

function memberReader(schema: Schema, options: TextOptions): (node: FieldNode | undefined, base: unknown) => unknown {
  const nullable = hasLayer(schema, 'nullable');
  const required = !acceptsAbsence(schema) && !nullable;
  const absent = nullable && !acceptsAbsence(schema) ? null : undefined;
  const isGroup = ['object', 'record'].includes(definitionOf(coreOf(schema)).type);
  const converts = formatterFor(schema, options.formatters) !== undefined;
  // Planned on first use, since a schema may contain itself.
  let reader: FieldReader | undefined;
  return (node, base) => {
    if (!node && base !== undefined && (base !== null || nullable)) return base;
    if (!node && !required) return absent;
    reader ??= planText(schema, options);
    if (!node) return isGroup && !converts ? (reader.read(new FieldNode()) ?? {}) : untickedValue(schema);
    if (node.marked && node.values.length === 0 && !node.children) return untickedValue(schema) ?? absent;
    const value = reader.read(node, base);
    return isGroup && !required && isLeftBlank(node) && !accepts(schema, value) ? absent : (value ?? absent);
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

function recordReader(member: FieldReader): FieldReader {
  return {
    holdsCommas: true,
    read(node, base) {
      const input = isPlainObject(base) ? { ...base } : {};
      for (const [key, child] of node.children ?? []) {
        if (key === '__proto__' || (child.values.length === 0 && !child.children)) continue;
        const value = member.read(child, Object.hasOwn(input, key) ? input[key] : undefined);
        if (value === undefined) delete input[key];
        else input[key] = value;
      }
      return input;
    },
  };
}

function unionReader(definition: $ZodUnionDef, options: TextOptions): FieldReader {
  const { discriminator } = definition as Partial<$ZodDiscriminatedUnionDef>;
  const choices = definition.options.map((schema) => ({ schema, reader: planText(schema, options) }));
  const fits = (schema: Schema, input: unknown) =>
    discriminator === undefined
      ? accepts(schema, input)
      : schema._zod.propValues?.[discriminator]?.has((input as Record<string, never> | undefined)?.[discriminator]);
  return {
    holdsCommas: choices.some(({ reader }) => reader.holdsCommas),
    read(node, base) {
      let nearest: unknown;
      for (const { schema, reader } of choices) {
        const input = reader.read(node, base);
        if (fits(schema, input)) return input;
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
  const absent = hasLayer(schema, 'nullable') && !acceptsAbsence(schema) ? null : undefined;
  return (values) => {
    if (!values || (hasDefault && values.length === 1 && values[0] === '')) return absent;
    return reader.read(new FieldNode('', values)) ?? absent;
  };
}
