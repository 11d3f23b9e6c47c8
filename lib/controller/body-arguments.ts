import type { output } from 'zod/v4/core';
import { type BodyInput, planBody } from '../binding/body-reader.js';
import { planParameter, refuseMissing } from '../binding/value-binder.js';
import type { Part } from '../http/body/multipart.js';
import { MaxUploadSizeExceededException } from '../http/errors.js';
import { parseContentType } from '../http/media-type.js';
import { schemaAt } from '../schema/formatters.js';
import { acceptsAbsence, coreOf, isFileSchema, type Schema } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { andThen } from '../support/awaitable.js';
import { Argument, type ArgumentReader, type ArgumentSetup } from './argument.js';

/** A request's method, URL and headers, with its converted body. */
export interface RequestEntity<T> {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  /** Undefined if the request has none. */
  readonly body: T | undefined;
}

function bodyOf({ exchange }: WebRequest): BodyInput | undefined {
  return exchange.mayHaveBody ? exchange.body : undefined;
}

/** The body, through the message converters: text without a schema, and bytes for `z.instanceof(Uint8Array)`. */
export function requestBody(): Argument<string>;
export function requestBody<S extends Schema>(schema: S): Argument<output<S>>;
export function requestBody(schema?: Schema): Argument<unknown> {
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    const bind = planBody('body', schema, setup);
    return ({ request }) => bind(request, bodyOf(request));
  };
  return new Argument({ kind: 'body', schema, compile });
}

/** Like `requestBody`, but with the method, URL and headers, and the body may be absent. */
export function requestEntity(): Argument<RequestEntity<string>>;
export function requestEntity<S extends Schema>(schema: S): Argument<RequestEntity<output<S>>>;
export function requestEntity(schema?: Schema): Argument<unknown> {
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    const bind = planBody('body', schema, setup, true);
    return ({ request }) =>
      andThen(bind(request, bodyOf(request)), (body) => {
        return { method: request.method, url: new URL(request.url), headers: request.exchange.raw.headers, body };
      });
  };
  return new Argument({ kind: 'entity', schema, compile });
}

function inputOf({ name, headers, content }: Part, request: WebRequest): BodyInput {
  const contentType = headers['content-type'];
  const mediaType = contentType === undefined ? undefined : parseContentType(contentType);
  const charset = mediaType?.parameters.get('charset') ?? (contentType ? undefined : request.characterEncoding);
  const bytes = () => {
    if (content instanceof Uint8Array) return content;
    const limit = request.exchange.limits.maxBodySize;
    if (content.size > limit) throw new MaxUploadSizeExceededException(`The part "${name}"`, 'maxBodySize', limit);
    return content.arrayBuffer().then((buffer) => new Uint8Array(buffer));
  };
  return { contentType, mediaType, charset, content: bytes };
}

/** A part of a multipart body: an upload for `z.file()`, and otherwise read by its own type, as a body would be. */
export function requestPart<S extends Schema>(name: string, schema: S): Argument<output<S>> {
  const value = { kind: 'part', name, schema } as const;
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    if (isFileSchema(coreOf(schemaAt(schema, 0) ?? schema))) {
      const bindFiles = planParameter(value, setup.formatters);
      return ({ request }) => bindFiles(request);
    }
    const bind = planBody(name, schema, setup);
    return ({ request }) => {
      const part = request.parts.find((candidate) => candidate.name === name);
      if (!part && !acceptsAbsence(schema)) return refuseMissing(request, value);
      return bind(request, part && inputOf(part, request));
    };
  };
  return new Argument({ ...value, compile });
}
