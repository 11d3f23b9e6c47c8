import { parseForm } from '../http/body/form.js';
import { decodeText } from '../http/charset.js';
import {
  HttpMediaTypeNotSupportedException,
  HttpMessageNotReadableException,
  ResponseStatusException,
} from '../http/errors.js';
import { isConcrete, type MediaType } from '../http/media-type.js';
import { FieldNode } from '../schema/field-tree.js';
import {
  acceptsAbsence,
  coreOf,
  definitionOf,
  hasLayer,
  instanceClassOf,
  isFileSchema,
  type Parsed,
  type Schema,
} from '../schema/inspect.js';
import { jsonParserFor } from '../schema/parsers.js';
import { planFields } from '../schema/text-plan.js';
import { toViolations, withoutUnbound } from '../schema/violations.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, attempt, isPromise } from '../support/awaitable.js';
import type { Bytes } from '../support/bytes.js';
import { toError } from '../support/errors.js';
import { BindingResult, MethodArgumentNotValidException } from './binding-result.js';
import type { BindingSetup } from './binding-setup.js';
import { ErrorMessages } from './error-messages.js';
import { withFormatters } from './formatting.js';
import { type HttpInputMessage, supports } from './message-converters.js';

/** A body or a part that is yet to be read. */
export interface BodyInput {
  readonly mediaType: MediaType | undefined;
  readonly contentType: string | undefined;
  readonly charset: string | undefined;
  content(): Awaitable<Bytes>;
}

type Read = (message: HttpInputMessage) => Awaitable<unknown>;

const readText: Read = (message) => message.text();

/** How the default converters read for a schema that takes a body of any type as it is. */
function rawReaderFor(schema: Schema): Read | undefined {
  const core = coreOf(schema);
  if (instanceClassOf(core) === Uint8Array) return ({ bytes }) => bytes;
  if (isFileSchema(core)) return ({ bytes, mediaType }) => new File([bytes as Bytes], 'body', { type: mediaType });
  return definitionOf(core).type === 'string' ? readText : undefined;
}

/** As in Spring, a form is a body only for a map. An object is bound from a form by `modelAttribute`. */
function formReaderFor(schema: Schema): Read | undefined {
  if (definitionOf(coreOf(schema)).type !== 'record') return undefined;
  return ({ bytes, charset, limits }) => {
    const root = new FieldNode();
    root.children = new Map(
      [...parseForm(bytes, charset, limits)].map(([name, values]) => [name, new FieldNode(name, values)]),
    );
    return root;
  };
}

function unreadable(thrown: unknown, request: WebRequest): never {
  const coding = request.getHeader('content-encoding');
  if (coding && coding !== 'identity') {
    throw new ResponseStatusException(
      415,
      `The content encoding ${coding} is not supported; send the body uncompressed`,
    );
  }
  if (thrown instanceof ResponseStatusException) throw thrown;
  throw new HttpMessageNotReadableException(`The body cannot be read: ${toError(thrown).message}`, { cause: thrown });
}

/** Plans the choice of a way to read, by media type. */
function planReaders(schema: Schema | undefined, setup: BindingSetup) {
  const { byPriority, hasDefaults } = setup.converters;
  const raw = schema ? hasDefaults && rawReaderFor(schema) : readText;
  if (raw || !schema) return { supported: [], readerFor: () => raw || undefined };
  const form = hasDefaults ? formReaderFor(schema) : undefined;
  const able = byPriority.filter(({ converter }) => converter.read && (converter.canRead?.(schema) ?? true));
  const readers = able.map((entry) => ({
    entry,
    read: (message: HttpInputMessage) => entry.converter.read?.(message, schema),
  }));
  return {
    supported: [...new Set(able.flatMap(({ types }) => types.filter(isConcrete).map(({ essence }) => essence)))],
    readerFor: (type: MediaType | undefined): Read | undefined =>
      (type && readers.find(({ entry }) => supports(entry, type))?.read) ??
      (type?.essence === 'application/x-www-form-urlencoded' ? form : undefined),
  };
}

function refuse(request: WebRequest, objectName: string, parsed: Parsed): Awaitable<never> {
  return andThen(request.getLocale(), (locale) => {
    const violations = toViolations(parsed.issues);
    const messages = new ErrorMessages(request, locale, objectName);
    const binding = {
      objectName,
      value: withoutUnbound(parsed),
      violations,
      submitted: undefined,
      messages,
    };
    throw new MethodArgumentNotValidException(new BindingResult(binding));
  });
}

export type BodyBinder = (request: WebRequest, input: BodyInput | undefined) => Awaitable<unknown>;

/** Plans how a body, or a part, becomes a value. Without a schema it is required text. */
export function planBody(
  name: string,
  schema: Schema | undefined,
  setup: BindingSetup,
  isOptional = false,
): BodyBinder {
  const { supported, readerFor } = planReaders(schema, setup);
  const parseJson = schema ? jsonParserFor(schema) : (payload: Parsed) => payload;
  const { formatters } = setup;
  const parseForm =
    schema && formReaderFor(schema) && withFormatters(planFields(schema, { formatters }), schema, formatters);
  const takesNull = schema !== undefined && hasLayer(schema, 'nullable', 'null', 'any', 'unknown', 'union');

  const settle = (request: WebRequest, parsed: Parsed) =>
    parsed.issues.length > 0 ? refuse(request, name, parsed) : parsed.value;
  const validate = (request: WebRequest, value: unknown): Awaitable<unknown> => {
    const isAbsent = value === undefined || (value === null && !takesNull);
    if (isAbsent && !(schema && acceptsAbsence(schema))) {
      if (isOptional) return undefined;
      throw new HttpMessageNotReadableException(`The ${name} is missing`);
    }
    const parsed =
      parseForm && value instanceof FieldNode
        ? parseForm(request, value)
        : parseJson({ value: isAbsent ? undefined : value, issues: [] }, true);
    return isPromise(parsed) ? parsed.then((result) => settle(request, result)) : settle(request, parsed);
  };

  return (request, input) => {
    if (!input) return validate(request, undefined);
    const { mediaType, contentType, charset } = input;
    const read = readerFor(mediaType);
    if (!read && contentType !== undefined)
      throw new HttpMediaTypeNotSupportedException(contentType, supported, request.method);
    return andThen(input.content(), (bytes) => {
      if (bytes.length === 0) return validate(request, undefined);
      if (!read) throw new HttpMediaTypeNotSupportedException(contentType, supported, request.method);
      const { limits } = request.exchange;
      const type = mediaType?.essence ?? 'application/octet-stream';
      const message = { mediaType: type, charset, bytes, limits, text: () => decodeText(bytes, charset) };
      const value = attempt(
        () => read(message),
        (thrown) => unreadable(thrown, request),
      );
      return andThen(value, (found) => validate(request, found));
    });
  };
}
