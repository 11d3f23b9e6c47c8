import type { Awaitable } from '../../support/awaitable.js';
import { type Bytes, concatBytes } from '../../support/bytes.js';
import { appendTo } from '../../support/collections.js';
import { toError } from '../../support/errors.js';
import { decodeText } from '../charset.js';
import { HttpMessageNotReadableException, MaxUploadSizeExceededException } from '../errors.js';
import type { Limits } from '../limits.js';
import { type MediaType, parseContentType } from '../media-type.js';
import type { ByteStream } from '../streams.js';
import { type Parameters, parseForm, toBinaryText } from './form.js';
import { encodeParts, type MultipartInput, type MultipartResolver, type Part } from './multipart.js';

/** Where a body comes from. */
export interface BodySource {
  /** Asked for at the time of reading, since a middleware may have replaced the request by then. */
  readonly raw: Request;
  readonly inbound: { header(name: string): string | undefined; readBody?(): Promise<Bytes> | undefined };
  readonly limits: Limits;
  /** The bytes that a parent app's middleware has read already, if it has. */
  readEarlier(): Promise<ArrayBuffer> | undefined;
}

type SizeLimit = 'maxBodySize' | 'maxRequestSize';

function interrupted(cause: unknown): never {
  throw new HttpMessageNotReadableException('The client stopped sending the body', { cause });
}

/** Never cancels the source: on some runtimes that closes the connection before a 413 can be sent. */
function guardedStream(source: ByteStream | null): ByteStream {
  const reader = source?.getReader();
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    const result = await reader?.read().catch(interrupted);
    if (result && !result.done) controller.enqueue(result.value);
    else controller.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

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
  #reading: Promise<Bytes> | undefined;
  #bytes: Bytes | undefined;
  #readingParts: Promise<readonly Part[]> | undefined;
  #fields: Parameters | undefined;

  constructor(source: BodySource) {
    this.#source = source;
    this.contentType = source.inbound.header('content-type');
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
      return new URLSearchParams(toBinaryText(this.#bytes)).get(name) ?? undefined;
    }
  }

  /** The body for someone else to read, if we have used up the original. */
  get replay(): Bytes | Blob | undefined {
    return this.#bytes ?? (this.parts && encodeParts(this.parts, this.mediaType?.parameters.get('boundary') ?? ''));
  }

  /** @param limit a middleware that asks for the bytes of an upload must get all of them */
  bytes(limit: SizeLimit = 'maxBodySize'): Promise<Bytes> {
    this.#reading ??= this.#readingParts
      ? this.#readingParts.then(async () => new Uint8Array(await (this.replay as Blob).arrayBuffer()))
      : this.#read(limit);
    return this.#reading;
  }

  /** The bytes, with no promise if they are here already. */
  content(): Awaitable<Bytes> {
    return this.#bytes ?? this.bytes();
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
    if (this.isForm && this.#bytes) this.#fields ??= parseForm(this.#bytes, this.#charset, this.#source.limits);
    else if (this.parts) this.#fields ??= this.#fieldsOf(this.parts);
    return this.#fields;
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

  get #declaredLength(): number | undefined {
    const { inbound } = this.#source;
    const length = Number(inbound.header('content-length') || Number.NaN);
    return length >= 0 && inbound.header('transfer-encoding') === undefined ? length : undefined;
  }

  #unused(): Request {
    const { raw } = this.#source;
    if (!raw.bodyUsed) return raw;
    throw new Error(
      'A filter used up c.req.raw. Read the body through c.req.text(), .json() or .arrayBuffer() instead',
    );
  }

  #checkSize(size: number, name: SizeLimit): void {
    const limit = this.#source.limits[name];
    if (size > limit) throw new MaxUploadSizeExceededException('The size of the body', name, limit);
  }

  async #read(limit: SizeLimit): Promise<Bytes> {
    try {
      const declared = this.#declaredLength;
      this.#checkSize(declared ?? 0, limit);
      const bytes = await (this.#readWhole(declared !== undefined)?.catch(interrupted) ?? this.#readCounting(limit));
      this.#checkSize(bytes.length, limit);
      this.#bytes = bytes;
      return bytes;
    } catch (error) {
      return this.#fail(error);
    }
  }

  /** In one piece, which is quickest, and safe if the length is known. */
  #readWhole(hasLength: boolean): Promise<Bytes> | undefined {
    const earlier = this.#source.readEarlier();
    if (!earlier && !hasLength) return undefined;
    const native = earlier ? undefined : this.#source.inbound.readBody?.();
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
    const isBuffered = this.#reading !== undefined || this.#source.readEarlier() !== undefined;
    this.parts = await resolver.resolveMultipart({
      contentType: this.contentType ?? '',
      charset: this.#charset,
      contentLength: this.#declaredLength,
      body: isBuffered ? new Blob([await this.bytes('maxRequestSize')]).stream() : guardedStream(this.#unused().body),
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
