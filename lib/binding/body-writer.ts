import { originalOf } from '../exchange/exchange-request.js';
import type { Body } from '../exchange/response-content.js';
import { TEXT_PLAIN } from '../exchange/response-draft.js';
import { answerIfNotModified, blobContent, sendContent } from '../exchange/send-content.js';
import type { WebResponse } from '../exchange/web-response.js';
import { ANYTHING, acceptedOffers, type MediaRange } from '../http/accept.js';
import { contentTypeOf, OCTET_STREAM } from '../http/content-type.js';
import { HttpMediaTypeNotAcceptableException } from '../http/errors.js';
import { formatMediaType, isConcrete, type MediaType, parseContentType, withUtf8 } from '../http/media-type.js';
import { ProblemDetail } from '../http/response/problem-detail.js';
import type { ResponseEntity } from '../http/response/response-entity.js';
import { EVENT_STREAM, isSseEmitter } from '../http/response/sse.js';
import { isAsyncIterable } from '../http/streams.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { type Bytes, toBytes } from '../support/bytes.js';
import type { BindingSetup } from './binding-setup.js';
import { type HttpMessageConverter, isJsonLines, type RegisteredConverter, supports } from './message-converters.js';
import { isStreamed, writeStream } from './stream-writer.js';

interface Representation {
  readonly converter: HttpMessageConverter;
  readonly mediaType: string;
  readonly contentType: string;
}

const MAX_CHOICES = 8;

/** Writes what the handlers of one mapping return as a body. */
export class BodyWriter {
  readonly #setup: BindingSetup;
  readonly #produces: readonly MediaType[];
  readonly #writers: readonly RegisteredConverter[];
  /** Whether an object has more than one representation, so that the response varies by Accept. */
  readonly #hasChoice: boolean;
  /** What the latest few Accept headers have got, where that does not depend on the value. */
  #chosen: WeakMap<readonly MediaRange[], Representation> | undefined;
  #choices = 0;

  constructor(setup: BindingSetup, produces: readonly MediaType[]) {
    this.#setup = setup;
    this.#produces = produces;
    this.#writers = setup.converters.byPreference.filter(({ converter }) => converter.write);
    this.#hasChoice = produces.length > 0 ? produces.length > 1 : this.#writers.length > 1;
  }

  writeEntity(entity: ResponseEntity, request: WebRequest, response: WebResponse): Awaitable<void> {
    // An entity without a body may go with one that the handler has written.
    if ((entity.getBody() ?? undefined) !== undefined || response.draft.content.kind === 'redirect')
      response.draft.dropAnswer();
    response.setStatus(entity.getStatusCode());
    const seen = new Set(['vary']);
    for (const [name, value] of entity.headerList) {
      if (seen.has(name)) response.addHeader(name, value);
      else response.setHeader(name, value);
      seen.add(name);
    }
    const body = entity.getBody();
    if (!seen.has('etag') && !seen.has('last-modified')) return this.write(body, request, response);
    // Preconditions come before a range. Any other body is written first, so that a 304 has the same Vary.
    if (body instanceof Blob || toBytes(body))
      return answerIfNotModified(request, response) ? undefined : this.write(body, request, response);
    return andThen(this.write(body, request, response), () => void answerIfNotModified(request, response));
  }

  write(value: unknown, request: WebRequest, response: WebResponse): Awaitable<void> {
    if (value === undefined || value === null)
      return response.draft.isAnswered ? undefined : response.draft.setBody(null, undefined);
    if (typeof value === 'string' && this.#setup.converters.hasDefaults) {
      return response.draft.setBody(value, withUtf8(this.#fixedType(request, response) ?? TEXT_PLAIN));
    }
    const isData =
      typeof value !== 'object' || (value.constructor === Object && !isAsyncIterable(value)) || Array.isArray(value);
    if (isData) return this.#convert(value, request, response);
    if (isStreamed(value))
      return writeStream(
        value,
        this.#streamType(value, request, response),
        this.#setup.converters.toJson,
        request,
        response,
      );
    if (value instanceof ProblemDetail) return this.#writeProblem(value, request, response);
    if (value instanceof Blob) return this.#writeBlob(value, request, response);
    const bytes = toBytes(value);
    return bytes ? this.#writeBytes(bytes, request, response) : this.#convert(value, request, response);
  }

  /** As an error does, it keeps its status and its format whatever the client accepts. */
  #writeProblem(problem: ProblemDetail, request: WebRequest, response: WebResponse): void {
    const members = problem.toJSON();
    const text = this.#setup.converters.toJson({
      ...members,
      instance: members.instance ?? originalOf(request).requestURI,
    });
    response.draft.setBody(text, 'application/problem+json');
  }

  #writeBytes(bytes: Bytes, request: WebRequest, response: WebResponse): Awaitable<void> {
    const type = this.#fixedType(request, response) ?? OCTET_STREAM;
    if (response.getHeader('content-disposition') === undefined) return response.draft.setBody(bytes, type);
    const content = { size: bytes.length, read: (start: number, end: number) => bytes.subarray(start, end) };
    return sendContent(request, response, content, type);
  }

  /** The type that the handler set, else the one of its mapping that the client prefers. */
  #fixedType(request: WebRequest, response: WebResponse): string | undefined {
    const own = response.draft.contentType;
    if (own !== undefined || this.#produces.length === 0) return own;
    const offers = acceptedOffers(this.#produces, this.#setup.negotiation.acceptedBy(request, this.#hasChoice));
    const type = [...offers.map((offer) => offer.type), ...this.#produces].find(isConcrete);
    return type && formatMediaType(type);
  }

  #writeBlob(blob: Blob, request: WebRequest, response: WebResponse): Awaitable<void> {
    const type = this.#fixedType(request, response) ?? (blob.type || contentTypeOf((blob as File).name ?? ''));
    // The type of an upload is whatever its sender claimed.
    response.draft.putHeader('x-content-type-options', 'nosniff');
    return sendContent(request, response, blobContent(blob), type);
  }

  #streamType(value: object, request: WebRequest, response: WebResponse): string {
    const fixed = isSseEmitter(value) ? EVENT_STREAM : this.#fixedType(request, response);
    if (fixed !== undefined || value instanceof ReadableStream) return fixed ?? OCTET_STREAM;
    const [wanted] = this.#setup.negotiation.acceptedBy(request, true);
    return wanted && (wanted.essence === EVENT_STREAM || isJsonLines(wanted)) ? wanted.essence : OCTET_STREAM;
  }

  #convert(value: unknown, request: WebRequest, response: WebResponse): Awaitable<void> {
    const { converter, mediaType, contentType } = this.#negotiate(value, request, response);
    const body = converter.write?.(value as never, mediaType);
    if (typeof body === 'string') return response.draft.setBody(body, contentType);
    return andThen(body, (written) => response.draft.setBody(written as Body, contentType));
  }

  #negotiate(value: unknown, request: WebRequest, response: WebResponse): Representation {
    const own = response.draft.contentType;
    const accepted = own === undefined ? this.#setup.negotiation.acceptedBy(request, this.#hasChoice) : ANYTHING;
    const known = own === undefined ? this.#chosen?.get(accepted) : undefined;
    if (known) return known;

    const able = this.#writers.filter(({ converter }) => converter.canWrite?.(value) ?? true);
    const fixed = own === undefined ? this.#produces : [parseContentType(own) ?? []].flat();
    const offered = fixed.length > 0 ? fixed : able.flatMap(({ types }) => types);
    const candidates = acceptedOffers(offered, accepted).map(({ type }) => type);
    // An error keeps its own status, in the default format, whatever the client accepts.
    for (const type of request.exchange.isHandlingError ? [...candidates, ...offered] : candidates) {
      const found = this.#representation(type, able);
      if (!found) continue;
      if (own === undefined && candidates.includes(type)) this.#remember(accepted, found);
      return found;
    }
    const asLines = fixed.length === 0 && accepted.find((range) => range.quality > 0 && isJsonLines(range));
    const lines = asLines && this.#representation({ ...asLines, parameters: new Map() }, able);
    if (lines) {
      request.exchange.varyOn('Accept');
      return lines;
    }
    if (able.length > 0 && !fixed.some((type) => candidates.includes(type))) {
      throw new HttpMediaTypeNotAcceptableException(offered.filter(isConcrete).map(({ essence }) => essence));
    }
    throw new Error(
      `No message converter writes what ${request.handler} returned as ${fixed[0]?.essence ?? 'any type'}`,
    );
  }

  #remember(accepted: readonly MediaRange[], found: Representation): void {
    if (this.#writers.some(({ converter }) => converter.canWrite)) return;
    if (this.#choices++ % MAX_CHOICES === 0) this.#chosen = new WeakMap();
    this.#chosen?.set(accepted, found);
  }

  #representation(type: MediaType, able: readonly RegisteredConverter[]): Representation | undefined {
    const entry = this.#setup.converters.byPriority.find(
      (candidate) => able.includes(candidate) && supports(candidate, type),
    );
    const converter = entry?.converter ?? (isJsonLines(type) ? this.#setup.converters.jsonLines : undefined);
    if (!converter || !isConcrete(type)) return undefined;
    return { converter, mediaType: type.essence, contentType: withUtf8(formatMediaType(type)) };
  }
}
