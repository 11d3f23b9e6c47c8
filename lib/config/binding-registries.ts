import type { input, output } from 'zod/v4/core';
import { ContentNegotiation } from '../binding/content-negotiation.js';
import type { HttpMessageConverter } from '../binding/message-converters.js';
import { checkResponseCharset } from '../http/media-type.js';
import type { Formatter, FormatterContext } from '../schema/formatters.js';
import type { Schema } from '../schema/inspect.js';
import type { Additions } from './additions.js';

/** Conversions between text and the values of a schema, wherever that schema is nested. */
export class FormatterRegistry {
  readonly #formatters: Map<Schema, Formatter<unknown>>;

  constructor(formatters: Map<Schema, Formatter<unknown>>) {
    this.#formatters = formatters;
  }

  /** The converter gets trimmed text, and throws if it cannot read it. The schema then checks its result. */
  addConverter<S extends Schema>(schema: S, convert: (text: string, context: FormatterContext) => input<S>): this;
  /** The same for a function such as `parseInt`, whose optional second parameter is something else. */
  addConverter<S extends Schema>(schema: S, convert: (text: string) => input<S>): this;
  addConverter(schema: Schema, convert: Formatter<unknown>['parse']): this {
    return this.addFormatter(schema, { parse: convert });
  }

  /**
   * A converter that can also print, for the `field()` helper. Both get the request's locale.
   * @example
   * registry.addFormatter(Price, { parse: readPrice, print: (price, { locale }) => price.toLocaleString(locale) })
   */
  addFormatter<S extends Schema>(schema: S, formatter: Formatter<input<S>, output<S>>): this;
  /** The same for functions whose optional second parameter is something else. */
  addFormatter<S extends Schema>(
    schema: S,
    formatter: { parse(text: string): input<S>; print?(value: output<S>): string },
  ): this;
  addFormatter(schema: Schema, formatter: Formatter<unknown>): this {
    this.#formatters.set(schema, formatter);
    return this;
  }
}

/** The message converters of a dispatcher. The defaults handle text, JSON, bytes, files and streams. */
export class MessageConverterRegistry {
  readonly #converters: Additions<HttpMessageConverter>;

  constructor(converters: Additions<HttpMessageConverter>) {
    this.#converters = converters;
  }

  /** Adds converters, which for their own media types come before the defaults. */
  add(...converters: HttpMessageConverter[]): this {
    for (const type of converters.flatMap(({ write, supportedMediaTypes }) => (write ? supportedMediaTypes : []))) {
      checkResponseCharset(type, 'A message converter');
    }
    this.#converters.added.push(...converters);
    return this;
  }

  /** Removes the defaults, and whatever has been added so far. Bytes, files and streams are still sent as they are. */
  clear(): this {
    this.#converters.clear();
    return this;
  }
}

export class NegotiationChoices {
  readonly formats = new Map([
    ['json', 'application/json'],
    ['html', 'text/html'],
  ]);
  favorsParameter = false;
  parameter = 'format';
  readsAccept = true;
  defaultTypes: string[] = [];

  build(): ContentNegotiation {
    return new ContentNegotiation({ ...this, parameter: this.favorsParameter ? this.parameter : undefined });
  }
}

/** How a dispatcher learns what a client accepts. By default, from the Accept header alone. */
export class ContentNegotiationConfigurer {
  readonly #choices: NegotiationChoices;

  constructor(choices: NegotiationChoices) {
    this.#choices = choices;
  }

  /** Lets `?format=json` outrank the Accept header. */
  favorParameter(favors = true): this {
    this.#choices.favorsParameter = favors;
    return this;
  }

  /** `format` by default. */
  parameterName(name: string): this {
    this.#choices.parameter = name;
    return this;
  }

  /** Gives a value of the parameter its media type. Static files with that extension get it too. */
  mediaType(format: string, type: string): this {
    checkResponseCharset(type, `The format ${format}`);
    this.#choices.formats.set(format.toLowerCase(), type);
    return this;
  }

  ignoreAcceptHeader(ignores = true): this {
    this.#choices.readsAccept = !ignores;
    return this;
  }

  /** What a client that accepts anything gets first. */
  defaultContentType(...types: string[]): this {
    for (const type of types) checkResponseCharset(type, 'The default content type');
    this.#choices.defaultTypes = types;
    return this;
  }
}
