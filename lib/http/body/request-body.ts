import { type Awaitable, andThen } from '../../support/awaitable.js';
import { type Bytes, concatBytes } from '../../support/bytes.js';
import { appendTo } from '../../support/collections.js';
import { toError } from '../../support/errors.js';
import { decodeText } from '../charset.js';
import { MaxUploadSizeExceededException } from '../errors.js';
import type { Limits } from '../limits.js';
import { type MediaType, parseContentType } from '../media-type.js';
import { guardedStream, interruption } from './body-stream.js';
import { decodeContent, isKnownCoding, unsupportedCoding } from './content-coding.js';
import { type Parameters, parseForm, toBinaryText } from './form.js';
import { encodeParts, type MultipartInput, type MultipartResolver, type Part } from './multipart.js';

/** Where a body comes from. */
export interface BodySource {
  /** Asked for at the time of reading, since a middleware may have replaced the request by then. */
  readonly raw: Request;
  readonly limits: Limits;
  header(name: string): string | undefined;
  /** Reads a body of known length, if there is a quicker way than through `raw`. */
  readBody(): Awaitable<Bytes> | undefined;
  /** The bytes that a parent app's middleware has read already, if it has. */
  readEarlier(): Promise<ArrayBuffer> | undefined;
}

type SizeLimit = 'maxBodySize' | 'maxRequestSize';

/** A request's body, read at most once however many ask for it. */
export class RequestBody {
  readonly contentType: string | undefined;
  readonly mediaType: MediaType | undefined;
  readonly isForm: boolean;
  readonly isMultipart: boolean;
  /** Why the body could not be read. Kept for the dispatcher to raise, where exception handlers can see it. */
  failure: Error | undefined;
  parts: readonly Part[] | undefined;
  readonly #source: BodySource;
  #charset: string | undefined;
  #reading: Awaitable<Bytes> | undefined;
  #bytes: Bytes | undefined;
  #decoding: Promise<Bytes> | undefined;
  /** Of a form that was sent compressed: its bytes, or why there are none. */
  #decodedForm: Bytes | Error | undefined;
  #readingParts: Promise<readonly Part[]> | undefined;
  #fields: Parameters | undefined;

  constructor(source: BodySource) {
    this.#source = source;
    this.contentType = source.header('content-type');
    this.mediaType = this.contentType === undefined ? undefined : parseContentType(this.contentType);
    this.isForm = this.mediaType?.essence === 'application/x-www-form-urlencoded';
    this.isMultipart = this.mediaType?.essence === 'multipart/form-data';
    this.#charset = this.mediaType?.parameters.get('charset');
  }

  get charset(): string | undefined {
    return this.#charset;
  }

  set charset(charset: string | undefined) {
    this.#charset = charset;
    this.#fields = undefined;
  }

  /** Sets the charset of a body that names none, or if forced of any. JSON that names none is always UTF-8. */
  assumeCharset(charset: string, isForced: boolean): void {
    const isOpen = this.#charset === undefined && !this.mediaType?.subtype.endsWith('json');
    if (isOpen || isForced) this.charset = charset;
  }

  /** A field whose name and value are ASCII words, found without knowing the charset. */
  peekField(name: string): string | undefined {
    const content = this.parts?.find((part) => part.name === name)?.content;
    if (content instanceof Uint8Array) return toBinaryText(content.subarray(0, 100));
    if (!this.isForm || !this.#bytes) return undefined;
    try {
      return this.fields()?.get(name)?.[0];
    } catch {
      return new RegExp(`(?:^|&)${name.replace(/\W/g, '\\$&')}=(\\w*)`).exec(toBinaryText(this.#bytes))?.[1];
    }
  }

  /** The body for someone else to read, if we have used up the original. */
  get replay(): Bytes | Blob | undefined {
    return this.#bytes ?? (this.parts && encodeParts(this.parts, this.mediaType?.parameters.get('boundary') ?? ''));
  }

  /**
   * There is no promise if they are here already. A failure is always one.
   * @param limit a middleware that asks for the bytes of an upload must get all of them
   */
  bytes(limit: SizeLimit = 'maxBodySize'): Awaitable<Bytes> {
    this.#reading ??= this.#readingParts
      ? this.#readingParts.then(async () => new Uint8Array(await (this.replay as Blob).arrayBuffer()))
      : this.#read(limit);
    return this.#reading;
  }

  /** The bytes, decompressed unless they are wanted as sent. There is no promise if they are here already. */
  content(isVerbatim: boolean): Awaitable<Bytes> {
    if (isVerbatim || this.#coding() === undefined) return this.#bytes ?? this.bytes();
    return andThen(this.bytes(), (bytes) => this.#decode(bytes));
  }

  #coding(): string | undefined {
    return this.#source.header('content-encoding');
  }

  #decode(bytes: Bytes): Promise<Bytes> {
    this.#decoding ??= decodeContent(bytes, this.#coding() ?? '', this.#source.limits.maxBodySize);
    return this.#decoding;
  }

  /** Whether this is a URL-encoded body that `fields` cannot see until `bytes` has been awaited. */
  get needsLoading(): boolean {
    return this.isForm && !this.#bytes && !this.failure;
  }

  readParts(
    resolver: MultipartResolver,
    createTemporaryFile: MultipartInput['createTemporaryFile'],
  ): Promise<readonly Part[]> {
    this.#readingParts ??= this.#resolveParts(resolver, createTemporaryFile).catch((error) => this.#fail(error));
    return this.#readingParts;
  }

  /** The text fields of a form, or of the parts, as far as they have been read. */
  fields(): Parameters | undefined {
    if (this.failure && this.isForm) throw this.failure;
    if (this.isForm && this.#bytes) this.#fields ??= this.#parseForm(this.#decodedForm ?? this.#bytes);
    else if (this.parts) this.#fields ??= this.#fieldsOf(this.parts);
    return this.#fields;
  }

  #parseForm(content: Bytes | Error): Parameters {
    if (content instanceof Error) throw content;
    try {
      return parseForm(content, this.#charset, this.#source.limits);
    } catch (error) {
      throw unsupportedCoding(this.#coding()) ?? error;
    }
  }

  #fieldsOf(parts: readonly Part[]): Parameters {
    const fields: Parameters = new Map();
    for (const { name, headers, content } of parts) {
      if (!(content instanceof Uint8Array)) continue;
      const type = parseContentType(headers['content-type'] ?? 'text/plain');
      if (type && type.type !== 'text' && !/(?:json|xml|urlencoded)$/.test(type.subtype)) continue;
      appendTo(
        fields,
        name,
        decodeText(content, type?.parameters.get('charset') ?? this.#charset, `The field "${name}"`),
      );
    }
    return fields;
  }

  #declaredLength(): number | undefined {
    const source = this.#source;
    const length = Number(source.header('content-length') || Number.NaN);
    return length >= 0 && source.header('transfer-encoding') === undefined ? length : undefined;
  }

  #unused(): Request {
    const { raw } = this.#source;
    if (!raw.bodyUsed) return raw;
    throw new Error(
      'A filter used up c.req.raw. Read the body through c.req.text(), .json() or .arrayBuffer() instead',
    );
  }

  #tooLarge(name: SizeLimit): Error {
    return new MaxUploadSizeExceededException('The size of the body', name, this.#source.limits[name]);
  }

  #checkSize(size: number, name: SizeLimit): void {
    if (size > this.#source.limits[name]) throw this.#tooLarge(name);
  }

  #read(limit: SizeLimit): Awaitable<Bytes> {
    const declared = this.#declaredLength();
    try {
      this.#checkSize(declared ?? 0, limit);
      const whole = this.#readWhole(declared !== undefined);
      if (whole instanceof Uint8Array) return this.#take(whole, limit);
      return (whole ?? this.#readCounting(limit)).then(
        (bytes) => this.#take(bytes, limit),
        (error) => this.#fail(whole ? interruption(error) : error),
      );
    } catch (error) {
      this.failure = toError(error);
      return Promise.reject(this.failure);
    }
  }

  #take(bytes: Bytes, limit: SizeLimit): Awaitable<Bytes> {
    if (bytes.length > this.#source.limits[limit]) this.#fail(this.#tooLarge(limit));
    if (!this.isForm || this.#coding() === undefined) return this.#keep(bytes);
    // A form's fields are asked for without waiting, so it is decompressed with the reading.
    return this.#decode(bytes)
      .catch(toError)
      .then((decoded) => this.#keep(bytes, decoded));
  }

  #keep(bytes: Bytes, decodedForm?: Bytes | Error): Bytes {
    this.#bytes = bytes;
    this.#decodedForm = decodedForm;
    return bytes;
  }

  /** In one piece, which is quickest, and safe if the length is known. */
  #readWhole(hasLength: boolean): Awaitable<Bytes> | undefined {
    const earlier = this.#source.readEarlier();
    if (!earlier && !hasLength) return undefined;
    const native = earlier ? undefined : this.#source.readBody();
    return native ?? (earlier ?? this.#unused().arrayBuffer()).then((buffer) => new Uint8Array(buffer));
  }

  async #readCounting(limit: SizeLimit): Promise<Bytes> {
    const reader = guardedStream(this.#unused().body).getReader();
    const chunks: Uint8Array[] = [];
    let size = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      size += next.value.length;
      this.#checkSize(size, limit);
      chunks.push(next.value);
    }
    return concatBytes(chunks);
  }

  async #resolveParts(resolver: MultipartResolver, createTemporaryFile: MultipartInput['createTemporaryFile']) {
    const isCompressed = isKnownCoding(this.#coding());
    const isBuffered = isCompressed || this.#reading !== undefined || this.#source.readEarlier() !== undefined;
    const whole = isBuffered && (await (isCompressed ? this.content(false) : this.bytes('maxRequestSize')));
    this.parts = await resolver.resolveMultipart({
      contentType: this.contentType ?? '',
      charset: this.#charset,
      contentLength: whole ? whole.length : this.#declaredLength(),
      body: whole ? new Blob([whole]).stream() : guardedStream(this.#unused().body),
      limits: this.#source.limits,
      createTemporaryFile,
    });
    return this.parts;
  }

  #fail(error: unknown): never {
    this.failure = toError(error);
    throw this.failure;
  }
}
