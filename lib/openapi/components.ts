import type { JsonSchema } from './model.js';

const COMPONENT = '#/components/schemas/';
/** These hold a user's data, in which `$ref` is a key like any other. */
const DATA_KEYWORDS = ['default', 'const', 'enum', 'examples', 'example'];
/** These hold schemas under a user's names. */
const TABLE_KEYWORDS = ['properties', 'patternProperties'];

function mapValues(object: object, change: (value: unknown, key: string) => unknown): JsonSchema {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}

/** A copy of the schema, in which each reference to one of its own definitions is replaced. */
function mapReferences(schema: unknown, replace: (reference: string) => string): unknown {
  if (Array.isArray(schema)) return schema.map((item) => mapReferences(item, replace));
  if (typeof schema !== 'object' || schema === null) return schema;
  return mapValues(schema, (value, keyword) => {
    if (keyword === '$ref') return /^#(\/\$defs\/|$)/.test(String(value)) ? replace(String(value)) : value;
    if (TABLE_KEYWORDS.includes(keyword)) return mapValues(value as object, (member) => mapReferences(member, replace));
    return DATA_KEYWORDS.includes(keyword) ? value : mapReferences(value, replace);
  });
}

interface Definition {
  readonly name: string;
  readonly schema: JsonSchema;
}

function toDefinition(id: string, { id: _id, ...schema }: JsonSchema): Definition {
  return { name: id.startsWith('__schema') ? 'Recursive' : id.replace(/[^\w.-]+/g, '_'), schema };
}

/** Equal for two definitions that say the same, together with all that they refer to. */
function fingerprintOf(start: Definition, find: (reference: string) => Definition): string {
  const reached = new Set([start]);
  const numberOf = (reference: string) => String([...reached.add(find(reference))].indexOf(find(reference)));
  const parts: unknown[] = [];
  for (const { name, schema } of reached) parts.push(name, mapReferences(schema, numberOf));
  return JSON.stringify(parts);
}

/** The first of the names that is free, or else the last with a number. */
export function freeName(names: readonly string[], isTaken: (name: string) => boolean): string {
  let name = names.find((candidate) => !isTaken(candidate));
  for (let count = 2; name === undefined || isTaken(name); count++) name = `${names.at(-1)}${count}`;
  return name;
}

/** The named schemas of one document. */
export class Components {
  readonly schemas = new Map<string, JsonSchema>();
  readonly #namesByFingerprint = new Map<string, string>();

  /** Takes over the definitions of a standalone JSON Schema, and gives the schema that refers to them here. */
  adopt({ $schema: _dialect, $defs = {}, ...root }: JsonSchema, io: 'input' | 'output'): JsonSchema {
    const definitions = new Map([['#', toDefinition(typeof root.id === 'string' ? root.id : '__schema', root)]]);
    for (const [id, schema] of Object.entries($defs as Record<string, JsonSchema>)) {
      definitions.set(`#/$defs/${id}`, toDefinition(id, schema));
    }
    const find = (reference: string) =>
      (definitions.get(reference) ??
        definitions.get(reference.replaceAll('~1', '/').replaceAll('~0', '~'))) as Definition;
    let isRootNamed = typeof root.id === 'string';
    mapReferences([...definitions.values()], (reference) => {
      isRootNamed ||= reference === '#';
      return reference;
    });
    const place = (reference: string): string => COMPONENT + this.#add(find(reference), find, place, io);
    return isRootNamed ? { $ref: place('#') } : (mapReferences(root, place) as JsonSchema);
  }

  #add(
    definition: Definition,
    find: (reference: string) => Definition,
    place: (reference: string) => string,
    io: string,
  ): string {
    const fingerprint = fingerprintOf(definition, find);
    const known = this.#namesByFingerprint.get(fingerprint);
    if (known !== undefined) return known;
    const isVariant = io === 'input' && definition.name !== 'Recursive';
    const name = freeName([definition.name, ...(isVariant ? [`${definition.name}Input`] : [])], (candidate) =>
      this.schemas.has(candidate),
    );
    // Claimed before its members are placed, since they may lead back to it.
    this.#namesByFingerprint.set(fingerprint, name);
    this.schemas.set(name, {});
    this.schemas.set(name, mapReferences(definition.schema, place) as JsonSchema);
    return name;
  }
}
