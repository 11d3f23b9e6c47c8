import type { output } from 'zod/v4/core';
import type { BindingResult } from '../binding/binding-result.js';
import { type BodyInput, planBody, planBodyResult } from '../binding/body-binder.js';
import { planParameter, refuseMissing } from '../binding/value-binder.js';
import type { Part } from '../http/body/multipart.js';
import { MaxUploadSizeExceededException } from '../http/errors.js';
import { parseContentType, requireMediaType } from '../http/media-type.js';
import { schemaAt } from '../schema/formatters.js';
import { acceptsAbsence, coreOf, hasLayer, isFileSchema, type Schema } from '../schema/inspect.js';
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

/**
 * The body, through the message converters: text without a schema, and bytes for `z.instanceof(Uint8Array)`.
 * @example
 * \@PostMapping('/orders', requestBody(z.object({ item: z.string() })))
 * create(order: { item: string }) { return order; }
 */
export function requestBody(): Argument<string>;
export function requestBody<S extends Schema>(schema: S): Argument<output<S>>;
export function requestBody(schema?: Schema): Argument<unknown> {
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    const bind = planBody({ name: 'body', schema, consumes: setup.consumes }, setup);
    return ({ request }) => bind(request, bodyOf(request));
  };
  return new Argument({ kind: 'body', schema, compile });
}

/**
 * Like `requestBody`, but the handler gets what the schema refused, and answers as it likes. A body that is missing or
 * cannot be read still gets its 400.
 * @example
 * @PostMapping('/users', requestBodyResult(User))
 * add(body: BindingResult<User>) {
 *   return body.hasErrors ? ResponseEntity.status(422).body(body.fieldErrors) : this.#users.add(body.value);
 * }
 */
export function requestBodyResult<S extends Schema>(schema: S): Argument<BindingResult<output<S>>> {
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    const bind = planBodyResult({ name: 'body', schema, consumes: setup.consumes }, setup);
    return ({ request }) => bind(request, bodyOf(request));
  };
  return new Argument({ kind: 'body', schema, compile });
}

/** Like `requestBody`, but with the method, URL and headers, and the body may be absent. */
export function requestEntity(): Argument<RequestEntity<string>>;
export function requestEntity<S extends Schema>(schema: S): Argument<RequestEntity<output<S>>>;
export function requestEntity(schema?: Schema): Argument<unknown> {
  const compile = (setup: ArgumentSetup): ArgumentReader => {
    const bind = planBody({ name: 'body', schema, consumes: setup.consumes, isOptional: true }, setup);
    return ({ request }) =>
      andThen(bind(request, bodyOf(request)), (body) => {
        return { method: request.method, url: new URL(request.url), headers: request.exchange.raw.headers, body };
      });
  };
  return new Argument({ kind: 'entity', schema, compile });
}

/** A part that names no type, or a Blob that was given none, is read as JSON. */
const UNTYPED = 'application/octet-stream';

function inputOf({ name, headers, content }: Part, request: WebRequest): BodyInput {
  const contentType = headers['content-type'];
  const mediaType = parseContentType(contentType ?? UNTYPED);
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
    const bindAsField = planParameter(value, setup.formatters);
    if (isFileSchema(coreOf(schemaAt(schema, 0) ?? schema))) return ({ request }) => bindAsField(request);
    const bind = planBody({ name, schema, consumes: [requireMediaType(UNTYPED)] }, setup);
    const isScalar = hasLayer(schema, 'number', 'bigint', 'boolean', 'date', 'enum', 'literal');
    return ({ request }) => {
      const part = request.parts.find((candidate) => candidate.name === name);
      if (!part && !acceptsAbsence(schema)) return refuseMissing(request, value);
      if (isScalar && part?.content instanceof Uint8Array && !part.headers['content-type']) return bindAsField(request);
      return bind(request, part && inputOf(part, request));
    };
  };
  return new Argument({ ...value, compile });
}
