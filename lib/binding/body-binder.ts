import { unsupportedCoding } from '../http/body/content-coding.js';
import { decodeText } from '../http/charset.js';
import {
  HttpMediaTypeNotSupportedException,
  HttpMessageNotReadableException,
  ResponseStatusException,
} from '../http/errors.js';
import type { MediaType } from '../http/media-type.js';
import { FieldNode } from '../schema/field-tree.js';
import { acceptsAbsence, hasLayer, type Parsed, type Schema } from '../schema/inspect.js';
import { jsonParserFor } from '../schema/parsers.js';
import { planFields } from '../schema/text-plan.js';
import { withoutUnbound } from '../schema/violations.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import { toError } from '../support/errors.js';
import { BindingResult, MethodArgumentNotValidException } from './binding-result.js';
import type { BindingSetup } from './binding-setup.js';
import { type BodyReader, planReaders, takesForm } from './body-readers.js';
import { ErrorMessages } from './error-messages.js';
import { withFormatters } from './formatting.js';

/** A body or a part that is yet to be read. */
export interface BodyInput {
  readonly mediaType: MediaType | undefined;
  readonly contentType: string | undefined;
  readonly charset: string | undefined;
  /** @param isVerbatim whether to leave compressed bytes as they are */
  content(isVerbatim: boolean): Awaitable<Bytes>;
}

/** What is to be bound. Without a schema it is required text. */
export interface BodyTarget {
  readonly name: string;
  readonly schema: Schema | undefined;
  readonly consumes?: readonly MediaType[] | undefined;
  readonly isOptional?: boolean;
}

export type BodyBinder<T> = (request: WebRequest, input: BodyInput | undefined) => Awaitable<T>;

function unreadable(thrown: unknown, request: WebRequest): never {
  const refusal = unsupportedCoding(request.getHeader('content-encoding')) ?? thrown;
  if (refusal instanceof ResponseStatusException) throw refusal;
  throw new HttpMessageNotReadableException(`The body cannot be read: ${toError(thrown).message}`, { cause: thrown });
}

function read(reader: BodyReader, bytes: Bytes, { mediaType, charset }: BodyInput, request: WebRequest): unknown {
  const { limits } = request.exchange;
  const type = mediaType?.essence ?? 'application/octet-stream';
  try {
    const value = reader.read({ mediaType: type, charset, bytes, limits, text: () => decodeText(bytes, charset) });
    return isPromise(value) ? Promise.resolve(value).catch((thrown) => unreadable(thrown, request)) : value;
  } catch (thrown) {
    return unreadable(thrown, request);
  }
}

function planParsing({ name, schema, consumes = [], isOptional }: BodyTarget, setup: BindingSetup): BodyBinder<Parsed> {
  const { formatters, converters } = setup;
  const { supported, readerFor } = planReaders(schema, converters, consumes);
  const parseJson = schema ? jsonParserFor(schema) : (payload: Parsed) => payload;
  const parseForm =
    schema && takesForm(schema) && withFormatters(planFields(schema, { formatters }), schema, formatters);
  const takesNull = schema !== undefined && hasLayer(schema, 'nullable', 'null', 'any', 'unknown', 'union');

  const parse = (request: WebRequest, value: unknown, reader?: BodyReader): Awaitable<Parsed> => {
    if (parseForm && value instanceof FieldNode) return parseForm(request, value);
    if (value !== undefined && (value !== null || takesNull))
      return parseJson({ value, issues: [] }, reader?.givesTree);
    const absent = { value: undefined, issues: [] };
    if (schema && acceptsAbsence(schema)) return parseJson(absent);
    if (isOptional) return absent;
    throw new HttpMessageNotReadableException(`The ${name} is missing`);
  };
  const parseBytes = (request: WebRequest, input: BodyInput, reader: BodyReader | undefined, bytes: Bytes) => {
    if (bytes.length === 0) return parse(request, undefined);
    if (!reader) throw new HttpMediaTypeNotSupportedException(input.contentType, supported, request.method);
    const value = read(reader, bytes, input, request);
    return isPromise(value) ? value.then((found) => parse(request, found, reader)) : parse(request, value, reader);
  };

  // Most requests have the type of the one before them.
  let lastType: MediaType | undefined;
  let lastReader = readerFor(undefined);
  return (request, input) => {
    if (!input) return parse(request, undefined);
    if (input.mediaType !== lastType) [lastType, lastReader] = [input.mediaType, readerFor(input.mediaType)];
    const reader = lastReader;
    if (!reader && input.contentType !== undefined)
      throw new HttpMediaTypeNotSupportedException(input.contentType, supported, request.method);
    const bytes = input.content(reader?.isVerbatim === true);
    if (!(bytes instanceof Promise)) return parseBytes(request, input, reader, bytes);
    return bytes.then((loaded) => parseBytes(request, input, reader, loaded));
  };
}

function resultOf(
  request: WebRequest,
  { name, schema }: BodyTarget,
  parsed: Parsed,
): Awaitable<BindingResult<unknown>> {
  return andThen(ErrorMessages.for(request, name), (messages) => {
    const violations = messages.violationsOf(parsed.issues);
    const value = withoutUnbound(parsed);
    return new BindingResult({ objectName: name, schema, value, violations, submitted: undefined, messages });
  });
}

/** Plans how a body, or a part, becomes a value. */
export function planBody(target: BodyTarget, setup: BindingSetup): BodyBinder<unknown> {
  const parse = planParsing(target, setup);
  const refuse = (result: BindingResult<unknown>) => {
    throw new MethodArgumentNotValidException(result);
  };
  const settle = (request: WebRequest, parsed: Parsed) =>
    parsed.issues.length === 0 ? parsed.value : andThen(resultOf(request, target, parsed), refuse);
  return (request, input) => {
    const parsed = parse(request, input);
    return parsed instanceof Promise ? parsed.then((result) => settle(request, result)) : settle(request, parsed);
  };
}

/** The same, but what the schema refuses is the handler's to answer. */
export function planBodyResult(target: BodyTarget, setup: BindingSetup): BodyBinder<BindingResult<unknown>> {
  const parse = planParsing(target, setup);
  return (request, input) => andThen(parse(request, input), (parsed) => resultOf(request, target, parsed));
}
