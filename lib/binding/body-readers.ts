import { parseForm } from '../http/body/form.js';
import { parseJsonLines } from '../http/body/json.js';
import { includesType, isConcrete, type MediaType, requireMediaType } from '../http/media-type.js';
import { FieldNode } from '../schema/field-tree.js';
import {
  coreOf,
  definitionOf,
  hasLayer,
  instanceClassOf,
  isFileSchema,
  preprocessedStructureOf,
  type Schema,
} from '../schema/inspect.js';
import type { Awaitable } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import {
  type HttpInputMessage,
  isJsonLines,
  JsonMessageConverter,
  type MessageConverters,
  supports,
} from './message-converters.js';

/** One way to make a schema's input of a body. */
export interface BodyReader {
  read(message: HttpInputMessage): Awaitable<unknown>;
  /** Whether it wants the bytes as they were sent, even if they are compressed. */
  readonly isVerbatim?: boolean;
  /** Whether what it gives is known to contain no cycle. */
  readonly givesTree?: boolean;
}

/** The ways to read one argument's body. */
export interface BodyReaders {
  /** The types to name in a 415. */
  readonly supported: readonly string[];
  readerFor(type: MediaType | undefined): BodyReader | undefined;
}

export const FORM = 'application/x-www-form-urlencoded';
/** What JSON is labelled as by `sendBeacon`, by browsers' reports and by some services. */
const MAY_BE_JSON = /^text\/plain$|^application\/(?:octet-stream|csp-report)$|json|javascript/;

const TEXT: BodyReader = { read: (message) => message.text() };

/** How the default converters read for a schema that takes a body of any type as it is. */
function rawReaderFor(schema: Schema): BodyReader | undefined {
  const core = coreOf(schema);
  if (instanceClassOf(core) === Uint8Array) return { isVerbatim: true, read: ({ bytes }) => bytes };
  if (isFileSchema(core))
    return {
      isVerbatim: true,
      read: ({ bytes, mediaType }) => new File([bytes as Bytes], 'body', { type: mediaType }),
    };
  return definitionOf(core).type === 'string' ? TEXT : undefined;
}

/** As in Spring, a form is a body only for a map. An object is bound from a form by `modelAttribute`. */
export function takesForm(schema: Schema): boolean {
  return definitionOf(coreOf(schema)).type === 'record';
}

const FIELDS: BodyReader = {
  read({ bytes, charset, limits }) {
    const root = new FieldNode();
    root.children = new Map();
    for (const [name, values] of parseForm(bytes, charset, limits))
      root.children.set(name, new FieldNode(name, values));
    return root;
  },
};

/** The lines are a list. A schema that wants no list gets a lone line as it is. */
function linesReaderFor(schema: Schema): BodyReader {
  const wantsList = hasLayer(preprocessedStructureOf(schema) ?? schema, 'array', 'set', 'tuple', 'any', 'unknown');
  return {
    givesTree: true,
    read({ bytes, charset, limits }) {
      const values = parseJsonLines(bytes, charset, limits);
      return wantsList || values.length > 1 ? values : values[0];
    },
  };
}

/** @param consumes the types that the mapping names, which are read as JSON if they may be that and nothing else fits */
export function planReaders(
  schema: Schema | undefined,
  { byPriority, hasDefaults }: MessageConverters,
  consumes: readonly MediaType[],
): BodyReaders {
  const raw = schema ? hasDefaults && rawReaderFor(schema) : TEXT;
  if (raw || !schema) return { supported: [], readerFor: () => raw || undefined };
  const able = byPriority.filter(({ converter }) => converter.read && (converter.canRead?.(schema) ?? true));
  const readers = able.map(
    ({ converter }): BodyReader => ({
      read: (message) => converter.read?.(message, schema),
      givesTree: converter.read === JsonMessageConverter.prototype.read,
    }),
  );
  const converterFor = (type: MediaType) => readers[able.findIndex((entry) => supports(entry, type))];
  const json = converterFor(requireMediaType('application/json'));
  const lines = hasDefaults ? linesReaderFor(schema) : undefined;
  const fallbackFor = (type: MediaType) => {
    if (type.essence === FORM) return hasDefaults && takesForm(schema) ? FIELDS : undefined;
    if (isJsonLines(type)) return lines;
    return MAY_BE_JSON.test(type.essence) && consumes.some((range) => includesType(range, type)) ? json : undefined;
  };
  return {
    supported: [...new Set(able.flatMap(({ types }) => types.filter(isConcrete).map(({ essence }) => essence)))],
    readerFor: (type) => type && (converterFor(type) ?? fallbackFor(type)),
  };
}

/** Whether any body that the mapping lets through can be read for the schema. */
export function canReadAny(schema: Schema, converters: MessageConverters, consumes: readonly MediaType[]): boolean {
  const { supported, readerFor } = planReaders(schema, converters, consumes);
  const known = [...supported, FORM, 'text/plain'].map((type) => requireMediaType(type));
  const offered = [...known, ...converters.byPriority.flatMap(({ types }) => types), ...consumes];
  const isLetThrough = (type: MediaType) =>
    consumes.length === 0 || consumes.some((range) => includesType(range, type));
  return offered.some((type) => isLetThrough(type) && readerFor(type));
}
