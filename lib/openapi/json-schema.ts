import { globalRegistry, toJSONSchema } from 'zod/v4/core';
import { stringifyJson } from '../http/body/json.js';
import type { DatePattern } from '../schema/dates.js';
import { type Formatters, formatterFor } from '../schema/formatters.js';
import { definitionOf, instanceClassOf, isFileSchema, mayContain, type Schema } from '../schema/inspect.js';
import type { Components } from './components.js';
import type { JsonSchema } from './model.js';

/** How a value travels. */
export interface Usage {
  readonly io: 'input' | 'output';
  /** Set for a value that is sent as text, and not as JSON. */
  readonly text?: { readonly formatters: Formatters; readonly pattern?: DatePattern };
}

export function isBinary(schema: Schema): boolean {
  return isFileSchema(schema) || instanceClassOf(schema) === Uint8Array;
}

function dateSchema(pattern: DatePattern | undefined): JsonSchema {
  if (!pattern) return { type: 'string', format: 'date-time' };
  return { type: 'string', description: `A date in the form ${pattern.source}` };
}

/** Undefined for a default that may be another one at the next request, as the present time or a random id is. */
function fixedDefault(definition: { defaultValue: unknown }): unknown {
  const [first, second] = [definition.defaultValue, definition.defaultValue].map((value) =>
    value instanceof Date || value === undefined ? '' : stringifyJson(value instanceof Set ? [...value] : value),
  );
  return first && first === second ? JSON.parse(first) : undefined;
}

function replaceKeywords(json: JsonSchema, keywords: JsonSchema): void {
  for (const key of Object.keys(json)) if (key !== 'description' && key !== 'id') delete json[key];
  Object.assign(json, keywords);
}

/** The JSON Schema of a value as this framework reads or writes it. What is named or recursive joins the components. */
export function toJsonSchema(
  root: Schema,
  usage: Usage,
  components: Components,
  enclosingSets: readonly Schema[] = [],
): JsonSchema {
  const setSchema = (set: Schema, element: Schema): JsonSchema => {
    // zod does not look inside a set, and so cannot see a cycle that leads through one.
    const items = enclosingSets.includes(set) ? {} : toJsonSchema(element, usage, components, [...enclosingSets, set]);
    return { type: 'array', uniqueItems: true, items };
  };

  /** What zod leaves out or, for an HTTP message, gets wrong. */
  const correctionsFor = (schema: Schema, json: JsonSchema): JsonSchema | undefined => {
    const definition = definitionOf(schema);
    if (isBinary(schema)) return { type: 'string', format: 'binary', contentEncoding: undefined };
    switch (definition.type) {
      case 'date':
        return { ...dateSchema(usage.text?.pattern), ...json };
      case 'bigint':
        return { type: 'string', pattern: '^[+-]?\\d+$' };
      case 'literal':
        if (!definition.values.some((value) => typeof value === 'bigint')) return undefined;
        return { type: undefined, const: undefined, enum: JSON.parse(stringifyJson(definition.values)) };
      case 'set':
        return setSchema(schema, definition.valueType);
      // Nothing strips a response of the members that its schema does not name.
      case 'object':
        return definition.catchall ? undefined : { additionalProperties: undefined };
      // In OpenAPI this would mean that a request must not hold the value.
      case 'readonly':
        return { readOnly: undefined };
      case 'default':
        return { default: usage.io === 'input' && !keepsInput(schema) ? undefined : fixedDefault(definition) };
      case 'catch':
        return { default: undefined };
      default:
        return undefined;
    }
  };

  const converted = toJSONSchema(root, {
    io: usage.io,
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      if (usage.text && formatterFor(zodSchema, usage.text.formatters)) replaceKeywords(jsonSchema, { type: 'string' });
      else Object.assign(jsonSchema, correctionsFor(zodSchema, jsonSchema));
    },
  });
  // Zod 4.4 leaves out the id of the root.
  const id = converted.$ref === undefined ? globalRegistry.get(root)?.id : undefined;
  return components.adopt(id === undefined ? converted : { ...converted, id }, usage.io);
}

/** A default is an output, which only says something of the input where nothing is transformed. */
function keepsInput(schema: Schema): boolean {
  return !mayContain(schema, (nested) => definitionOf(nested).type === 'pipe');
}
