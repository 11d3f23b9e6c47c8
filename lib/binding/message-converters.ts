import { type JsonReplacer, parseJson, stringifyJson } from '../http/body/json.js';
import type { Limits } from '../http/limits.js';
import { includesType, type MediaType, requireMediaType } from '../http/media-type.js';
import type { Schema } from '../schema/inspect.js';
import type { Awaitable } from '../support/awaitable.js';

/** A request body, or a part, for a converter to read. */
export interface HttpInputMessage {
  /** In lower case and without parameters. */
  readonly mediaType: string;
  readonly charset: string | undefined;
  readonly bytes: Uint8Array;
  readonly limits: Limits;
  /** The bytes decoded by their byte order mark or charset. Throws a 400 if they do not decode. */
  text(): string;
}

/** Reads and writes bodies of some media types. One that does only one of the two leaves the other method out. */
export interface HttpMessageConverter {
  readonly supportedMediaTypes: readonly string[];
  /** Narrows reading to some schemas. */
  canRead?(schema: Schema): boolean;
  /** Gives the input for the schema, which then validates it. If it throws, the request gets a 400. */
  read?(message: HttpInputMessage, schema: Schema): Awaitable<unknown>;
  /** Narrows writing to some values. */
  canWrite?(value: unknown): boolean;
  write?(value: never, mediaType: string): Awaitable<string | Uint8Array | ReadableStream<Uint8Array>>;
}

/** The converter for JSON. Add one with a `replacer` to change how values are written; bigints become strings. */
export class JsonMessageConverter implements HttpMessageConverter {
  readonly supportedMediaTypes: readonly string[] = ['application/json', 'application/*+json'];
  readonly #replacer: JsonReplacer | undefined;

  /** @param options.replacer as for `JSON.stringify`: a date is a string already, and `this[key]` is the Date */
  constructor(options: { readonly replacer?: JsonReplacer } = {}) {
    this.#replacer = options.replacer;
  }

  read({ bytes, charset, limits }: HttpInputMessage): unknown {
    return parseJson(bytes, charset, limits);
  }

  write(value: unknown): string {
    return stringifyJson(value, this.#replacer);
  }
}

export interface RegisteredConverter {
  readonly converter: HttpMessageConverter;
  readonly types: readonly MediaType[];
}

function register(converter: HttpMessageConverter): RegisteredConverter {
  return {
    converter,
    types: converter.supportedMediaTypes.map((type) => requireMediaType(type, 'A message converter')),
  };
}

export function supports({ types }: RegisteredConverter, type: MediaType): boolean {
  return types.some((supported) => includesType(supported, type));
}

const JSON_LINES = /^application\/(?:x-)?(?:ndjson|jsonl|jsonlines)$/;

/** Whether it is NDJSON, by any of its names. That is read and written only where a mapping or a client names it. */
export function isJsonLines({ essence }: MediaType): boolean {
  return JSON_LINES.test(essence);
}

/** One dispatcher's converters. */
export class MessageConverters {
  /** Whether text passes as it is, and bytes and files are read as they are. */
  readonly hasDefaults: boolean;
  /** For a given type, an added converter outranks the default one. */
  readonly byPriority: readonly RegisteredConverter[];
  /** When the client takes anything, JSON stays the first choice. */
  readonly byPreference: readonly RegisteredConverter[];
  readonly jsonLines: HttpMessageConverter | undefined;
  readonly toJson: (value: unknown) => string;

  constructor(added: readonly HttpMessageConverter[], hasDefaults: boolean) {
    const json = added.find((converter) => converter instanceof JsonMessageConverter) ?? new JsonMessageConverter();
    const others = added.filter((converter) => converter !== json || !hasDefaults).map(register);
    const defaults = hasDefaults ? [register(json)] : [];
    this.hasDefaults = hasDefaults;
    this.byPriority = [...others, ...defaults];
    this.byPreference = [...defaults, ...others];
    this.toJson = (value) => json.write(value);
    const toLine = (value: unknown) => `${json.write(value)}\n`;
    const write = (value: unknown) =>
      (Array.isArray(value) || value instanceof Set ? [...value] : [value]).map(toLine).join('');
    this.jsonLines = hasDefaults ? { supportedMediaTypes: [], write } : undefined;
  }
}
