import { parse as parseDisposition } from 'content-disposition';
import { type Bytes, concatBytes } from '../support/bytes.js';
import { toError } from '../support/errors.js';
import { HttpMessageNotReadableException, MaxUploadSizeExceededException } from './errors.js';
import { DEFAULT_LIMITS, type Limits, withLimits } from './limits.js';
import { parseMediaType } from './media-type.js';
import { type MultipartInput, MultipartResolver, type Part, type TemporaryFile } from './multipart.js';
import { baseName } from './response-entity.js';
import { toByteStream } from './streams.js';

/** Limits for one dispatcher's uploads, in place of the application's. */
export type MultipartLimits = Partial<Pick<Limits, 'maxFileSize' | 'maxRequestSize' | 'maxParts'>>;

type StreamingPart = AsyncIterable<Uint8Array> & { readonly headers: Readonly<Record<string, string>> };

/** Once the files of one request hold this much memory, the rest go to disk. */
const MEMORY_PER_REQUEST = 256 * 1024;

/** The parser needs `Promise.withResolvers`, which Node 20 lacks. */
function supplyWithResolvers(): void {
  if ('withResolvers' in Promise) return;
  const value = () => {
    const resolvers = {};
    const promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
    return { promise, ...resolvers };
  };
  Object.defineProperty(Promise, 'withResolvers', { value, writable: true, configurable: true });
}

/** Browsers send a quote as `%22` and a backslash as it is; Go and older curl put a backslash before the quote. */
function namesIn(disposition: string): Record<string, string | undefined> {
  return parseDisposition(disposition.replace(/\\"(?!\s*(?:;|$))/g, '%22'), { multipart: true }).parameters;
}

/** The parser reads a part's headers as UTF-8, and does not give their bytes. */
function headersOf(part: StreamingPart): StreamingPart['headers'] {
  try {
    return part.headers;
  } catch (cause) {
    throw new HttpMessageNotReadableException(
      'The name of a field or a file is not valid UTF-8; send the form in UTF-8',
      { cause },
    );
  }
}

/** The reading of one body. It counts for itself, so that an error can name the limit and the field. */
class Upload {
  readonly #input: MultipartInput;
  readonly #limits: Limits;
  #fieldBytes = 0;
  #bytesInMemory = 0;

  constructor(input: MultipartInput, limits: Limits) {
    this.#input = input;
    this.#limits = limits;
  }

  async read(boundary: string): Promise<Part[]> {
    this.#check('The upload', 'maxRequestSize', this.#input.contentLength ?? 0);
    supplyWithResolvers();
    const { parseMultipartStream, MultipartParseError } = await import('@remix-run/multipart-parser/future');
    let size = 0;
    const counted = toByteStream(this.#input.body, (chunk) => {
      size += chunk.length;
      this.#check('The upload', 'maxRequestSize', size);
      return chunk;
    });
    const unlimited = Number.POSITIVE_INFINITY;
    const options = { boundary, maxFileSize: unlimited, maxTotalSize: unlimited, maxParts: unlimited };
    const parts: (Part | undefined)[] = [];
    try {
      for await (const part of parseMultipartStream(counted, options)) {
        this.#check('The number of parts', 'maxParts', parts.length + 1);
        parts.push(await this.#readPart(part as StreamingPart));
      }
    } catch (cause) {
      if (!(cause instanceof MultipartParseError)) throw cause;
      throw new HttpMessageNotReadableException(`The multipart body is malformed: ${toError(cause).message}`, {
        cause,
      });
    }
    return parts.filter((part) => part !== undefined);
  }

  async #readPart(part: StreamingPart): Promise<Part | undefined> {
    const headers = headersOf(part);
    const { name, filename } = namesIn(headers['content-disposition'] ?? '');
    if (name === undefined) throw new HttpMessageNotReadableException('A part has no name in its Content-Disposition');
    if (filename === undefined) return { name, headers, content: await this.#readField(part) };
    const pieces = await this.#readFile(part, name);
    const isEmptyInput = filename === '' && pieces.length === 0;
    const type = headers['content-type'] ?? 'application/octet-stream';
    const safeName = baseName(filename).replace(/^\.\.?$/, '');
    return isEmptyInput ? undefined : { name, headers, content: new File(pieces, safeName, { type }) };
  }

  async #readField(part: StreamingPart): Promise<Bytes> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of part) {
      this.#fieldBytes += chunk.length;
      this.#check('The size of the text fields', 'maxBodySize', this.#fieldBytes);
      chunks.push(chunk);
    }
    return concatBytes(chunks);
  }

  async #readFile(part: StreamingPart, name: string): Promise<(Bytes | Blob)[]> {
    const chunks: Bytes[] = [];
    let file: TemporaryFile | undefined;
    let size = 0;
    for await (const chunk of part) {
      size += chunk.length;
      this.#check(`The file in "${name}"`, 'maxFileSize', size);
      chunks.push(chunk as Bytes);
      if (this.#bytesInMemory + size > MEMORY_PER_REQUEST) file ??= await this.#input.createTemporaryFile?.();
      if (file) for (const held of chunks.splice(0)) await file.write(held);
    }
    if (file) return [await file.toBlob()];
    this.#bytesInMemory += size;
    return chunks;
  }

  #check(subject: string, limit: keyof Limits, amount: number): void {
    if (amount > this.#limits[limit]) throw new MaxUploadSizeExceededException(subject, limit, this.#limits[limit]);
  }
}

/** The default resolver. It streams, and keeps large files on disk where there is one. */
export class StandardMultipartResolver implements MultipartResolver {
  /** @internal */
  static readonly strategy = MultipartResolver;
  readonly #limits: MultipartLimits;

  constructor(limits: MultipartLimits = {}) {
    withLimits(DEFAULT_LIMITS, limits);
    this.#limits = limits;
  }

  async resolveMultipart(input: MultipartInput): Promise<Part[]> {
    const boundary = parseMediaType(input.contentType)?.parameters.get('boundary');
    if (!boundary) throw new HttpMessageNotReadableException('The Content-Type of the multipart body has no boundary');
    return new Upload(input, withLimits(input.limits, this.#limits)).read(boundary);
  }
}
