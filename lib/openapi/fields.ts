import { globalRegistry } from 'zod/v4/core';
import type { DatePattern } from '../schema/dates.js';
import { type Formatters, formatterFor, patternFor, schemaAt } from '../schema/formatters.js';
import {
  acceptsAbsence,
  coreOf,
  definitionOf,
  hasLayer,
  layersOf,
  mayContain,
  type Schema,
} from '../schema/inspect.js';
import type { Components } from './components.js';
import { isBinary, toJsonSchema } from './json-schema.js';
import { eitherOf } from './merge.js';
import type { Encoding, JsonSchema } from './model.js';

/** A named value of a request: a parameter, a header, a field of a form. */
export interface Field {
  readonly name: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
  readonly description?: string;
  readonly encoding?: Encoding;
  /** Whether only a multipart body can carry it. */
  readonly isPart?: boolean;
}

export interface FieldSetup {
  readonly components: Components;
  readonly formatters: Formatters;
  readonly pattern?: DatePattern;
}

/** A recursive schema that builds itself anew at each level never repeats. */
const MAX_DEPTH = 6;

/** Text has no null: a nullable value is one that may be left out. */
function withoutNull({ anyOf, ...json }: JsonSchema): JsonSchema {
  if (Array.isArray(json.type)) {
    const types = json.type.filter((type) => type !== 'null');
    json.type = types.length === 1 ? types[0] : types;
  }
  if (json.default === null) delete json.default;
  if (!Array.isArray(anyOf)) return json;
  const options = anyOf.filter((option: JsonSchema) => option.type !== 'null');
  return options.length === 1 ? { ...options[0], ...json } : { ...json, anyOf: options };
}

function isRequired(schema: Schema): boolean {
  return !acceptsAbsence(schema) && !hasLayer(schema, 'nullable');
}

function typeOf(schema: Schema, { formatters }: FieldSetup): string {
  return formatterFor(schema, formatters) ? 'string' : definitionOf(coreOf(schema)).type;
}

/** One value that is sent as text, or as a file. Without a schema it is a required string. */
export function textField(name: string, schema: Schema | undefined, setup: FieldSetup): Field {
  if (!schema) return { name, required: true, schema: { type: 'string' } };
  const { components, formatters } = setup;
  const pattern = patternFor(schemaAt(schema, 0) ?? schema) ?? patternFor(schema) ?? setup.pattern;
  return {
    name,
    required: isRequired(schema),
    schema: withoutNull(toJsonSchema(schema, { io: 'input', text: { formatters, pattern } }, components)),
    description: layersOf(schema)
      .map((layer) => globalRegistry.get(layer)?.description)
      .find(Boolean),
    encoding: typeOf(schema, setup) === 'record' ? { style: 'deepObject', explode: true } : undefined,
    isPart: isBinary(coreOf(schemaAt(schema, 0) ?? schema)),
  };
}

/** A part that is not a file is read as a body is. */
export function partField(name: string, schema: Schema, setup: FieldSetup): Field {
  if (mayContain(schema, isBinary) || definitionOf(coreOf(schema)).type === 'string') {
    return { ...textField(name, schema, setup), isPart: true };
  }
  const json = toJsonSchema(schema, { io: 'input' }, setup.components);
  const encoding = { contentType: 'application/json' };
  return { name, required: !acceptsAbsence(schema), schema: json, encoding, isPart: true };
}

function isGroup(schema: Schema, setup: FieldSetup): boolean {
  const definition = definitionOf(coreOf(schema));
  const type = typeOf(schema, setup);
  if (type === 'union' && 'options' in definition) return definition.options.some((option) => isGroup(option, setup));
  return type === 'intersection' && 'left' in definition ? isGroup(definition.left, setup) : type === 'object';
}

function optional(fields: readonly Field[]): Field[] {
  return fields.map((field) => ({ ...field, required: false }));
}

function memberFields(name: string, schema: Schema, setup: FieldSetup, enclosing: readonly Schema[]): Field[] {
  const type = typeOf(schema, setup);
  const element = type === 'array' || type === 'set' ? schemaAt(schema, 0) : undefined;
  // OpenAPI has no style for `items[0].name`, so the first element stands for all.
  if (element && isGroup(element, setup)) return optional(commandFields(element, setup, `${name}[0].`, enclosing));
  if (isGroup(schema, setup)) {
    const fields = commandFields(schema, setup, `${name}.`, enclosing);
    return isRequired(schema) ? fields : optional(fields);
  }
  const field = textField(name, schema, setup);
  // Left out, these are false or empty, as a browser means it.
  return element || type === 'boolean' || type === 'record' ? optional([field]) : [field];
}

/** The fields that a command object is bound from, under the names that a form gives them: `address.city`. */
export function commandFields(
  schema: Schema,
  outer: FieldSetup,
  prefix = '',
  enclosing: readonly Schema[] = [],
): Field[] {
  const core = coreOf(schema);
  if (enclosing.includes(core) || enclosing.length >= MAX_DEPTH) return [];
  const setup = { ...outer, pattern: patternFor(schema) ?? outer.pattern };
  const inside = [...enclosing, core];
  const fieldsOf = (part: Schema) => commandFields(part, setup, prefix, inside);
  const definition = definitionOf(core);
  if (definition.type === 'union') return eitherOf(definition.options.map(fieldsOf), ({ name }) => name);
  if (definition.type === 'intersection') return [definition.left, definition.right].flatMap(fieldsOf);
  if (definition.type !== 'object') return [];
  return Object.entries(definition.shape).flatMap(([key, member]) => memberFields(prefix + key, member, setup, inside));
}
