import type {
  $ZodCheck,
  $ZodDiscriminatedUnionDef,
  $ZodRawIssue,
  $ZodStringFormatDef,
  $ZodType,
  $ZodTypes,
  ParsePayload,
} from 'zod/v4/core';

/** Any zod 4 schema, from `zod` or from `zod/mini`. */
export type Schema<T = unknown> = $ZodType<T>;

export type Definition = $ZodTypes['_zod']['def'];

export type RawIssue = $ZodRawIssue;

/** What zod made of an input. When there are issues, `value` holds as much as it could parse. */
export type Parsed = ParsePayload<unknown>;

export type Path = readonly PropertyKey[];

export function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition;
}

/** The schema that first sees this one's input, if this one only wraps it. */
export function innerOf(schema: Schema): Schema | undefined {
  const definition = definitionOf(schema);
  if (definition.type === 'lazy') return (schema._zod as { innerType?: Schema }).innerType;
  if (definition.type === 'pipe') return definition.in;
  return 'innerType' in definition ? definition.innerType : undefined;
}

/** The schema and everything it wraps, outermost first. */
export function layersOf(schema: Schema): Schema[] {
  const inner = innerOf(schema);
  return inner ? [schema, ...layersOf(inner)] : [schema];
}

/** The schema with optional, default, pipe and the like taken off. */
export function coreOf(schema: Schema): Schema {
  const inner = innerOf(schema);
  return inner ? coreOf(inner) : schema;
}

export function hasLayer(schema: Schema, ...types: Definition['type'][]): boolean {
  return layersOf(schema).some((layer) => types.includes(definitionOf(layer).type));
}

export function isGroup(schema: Schema): boolean {
  return hasLayer(schema, 'object', 'record');
}

export function isStructure(schema: Schema): boolean {
  return hasLayer(schema, 'object', 'record', 'array', 'set', 'tuple');
}

/** For `z.preprocess` around an object or a list: that schema. Its input is unknown, but field names can follow it. */
export function preprocessedStructureOf(schema: Schema): Schema | undefined {
  const [pipe, core] = layersOf(schema).slice(-2).map(definitionOf);
  return pipe?.type === 'pipe' && core?.type === 'transform' && isStructure(pipe.out) ? pipe.out : undefined;
}

/** For a discriminated union, the option that the value's tag names; for any other schema, itself. */
export function narrowedTo(schema: Schema, value: unknown): Schema {
  const { options, discriminator } = definitionOf(coreOf(schema)) as Partial<$ZodDiscriminatedUnionDef>;
  if (discriminator === undefined) return schema;
  const tag = Reflect.get(Object(value), discriminator);
  return options?.find((option) => option._zod.propValues?.[discriminator]?.has(tag)) ?? schema;
}

export function acceptsAbsence(schema: Schema): boolean {
  return schema._zod.optin !== undefined;
}

export function checksOf(schema: Schema): $ZodCheck<never>[] {
  return definitionOf(schema).checks ?? [];
}

/** The formats that a string or number must have, such as `email` or `safeint`. */
export function formatsOf(schema: Schema): string[] {
  return [schema, ...checksOf(schema)].flatMap((owner) => (owner._zod.def as $ZodStringFormatDef).format ?? []);
}

export function pipeToBooleanOf(schema: Schema): Schema | undefined {
  return layersOf(schema).findLast((layer) => {
    const definition = definitionOf(layer);
    return definition.type === 'pipe' && definitionOf(definition.out).type === 'boolean';
  });
}

/** A word that `z.stringbool()` takes for false. Zod before 4.5 tells its words only by refusing another word. */
export function wordForFalse(schema: Schema): string | undefined {
  const pipe = pipeToBooleanOf(schema);
  if (!pipe || pipe._zod.version.minor >= 5) return (pipe?._zod.bag.falsy as string[] | undefined)?.[0];
  try {
    const result = pipe._zod.run({ value: '\0', issues: [] }, { async: false }) as Parsed;
    const [refusal] = result.issues;
    return refusal?.expected === 'stringbool' ? (refusal.values as string[]).at(-1) : undefined;
  } catch {
    return undefined;
  }
}

/** The class given to `z.instanceof`. */
export function instanceClassOf(schema: Schema): unknown {
  return schema._zod.bag.Class;
}

export function isFileSchema(schema: Schema): boolean {
  const type = instanceClassOf(schema);
  return definitionOf(schema).type === 'file' || (type !== undefined && (type === File || type === Blob));
}

function childrenOf(schema: Schema): Schema[] {
  const definition = definitionOf(schema);
  switch (definition.type) {
    case 'object':
      return [...Object.values(definition.shape), ...(definition.catchall ? [definition.catchall] : [])];
    case 'array':
      return [definition.element];
    case 'set':
      return [definition.valueType];
    case 'map':
    case 'record':
      return [definition.keyType, definition.valueType];
    case 'tuple':
      return [...definition.items, ...(definition.rest ? [definition.rest] : [])];
    case 'union':
      return [...definition.options];
    case 'intersection':
      return [definition.left, definition.right];
    case 'pipe':
      return [definition.in, definition.out];
    default: {
      const inner = innerOf(schema);
      return inner ? [inner] : [];
    }
  }
}

// A recursive schema that builds itself anew at each level never repeats, so the search needs an end.
const MAX_SEARCHED = 2000;

/** Whether the test may hold for the schema or for one nested in it. */
export function mayContain(schema: Schema, test: (nested: Schema) => boolean): boolean {
  const seen = new Set([schema]);
  for (const next of seen) {
    if (test(next) || seen.size > MAX_SEARCHED) return true;
    for (const child of childrenOf(next)) seen.add(child);
  }
  return false;
}

const MAX_HEIGHT = 24;
const heights = /* @__PURE__ */ new WeakMap<Schema, number>();

function heightOf(schema: Schema, room: number): number {
  let height = heights.get(schema);
  if (height !== undefined) return height;
  if (room === 0) return Number.POSITIVE_INFINITY;
  height = 0;
  for (const child of childrenOf(schema)) {
    height = Math.max(height, 1 + heightOf(child, room - 1));
    if (height === Number.POSITIVE_INFINITY) return height;
  }
  heights.set(schema, height);
  return height;
}

/** Whether it contains a schema that contains itself. One that is merely very deep is taken for that too. */
export function mayRecur(schema: Schema): boolean {
  return heightOf(schema, MAX_HEIGHT) === Number.POSITIVE_INFINITY;
}
