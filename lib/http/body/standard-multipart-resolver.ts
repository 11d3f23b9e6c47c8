import { parse as parseDisposition } from 'content-disposition';
import { type Bytes, concatBytes } from '../../support/bytes.js';
import { decodeText } from '../charset.js';
import { HttpMessageNotReadableException, MaxUploadSizeExceededException } from '../errors.js';
import { DEFAULT_LIMITS, type Limits, withLimits } from '../limits.js';
import { parseMediaType } from '../media-type.js';
import { baseName } from '../response/response-entity.js';
import { type MultipartInput, MultipartResolver, type Part, type TemporaryFile } from './multipart.js';
import { MultipartReader, malformedMultipart } from './multipart-reader.js';

/** Limits for one dispatcher's uploads, in place of the application's. */
export type MultipartLimits = Partial<Pick<Limits, 'maxFileSize' | 'maxRequestSize' | 'maxParts'>>;

type Content = AsyncIterable<Uint8Array>;

/** Once the files of one request hold this much memory, the rest go to disk. */
const MEMORY_PER_REQUEST = 256 * 1024;
const MAX_HEADERS = 32;

/** Browsers send a quote as `%22` and a backslash as it is; Go and older curl put a backslash before the quote. */
function namesIn(disposition: string): Record<string, string | undefined> {
  return parseDisposition(disposition.replace(/\\"(?!\s*(?:;|$))/g, '%22'), { multipart: true }).parameters;
}

function parseHead(head: Uint8Array, charset: string | undefined): Record<string, string> {
  const [padding, ...lines] = decodeText(head, charset, 'The name of a field or a file').split('\r\n', MAX_HEADERS + 2);
  if (lines.length > MAX_HEADERS) throw malformedMultipart(`a part has more than ${MAX_HEADERS} headers`);
  if (padding?.trim()) throw malformedMultipart('a boundary is followed by other text');
  const pairs = lines.map((line) => /^([^:]*):(.*)$/s.exec(line)?.slice(1) ?? [line]);
  return Object.fromEntries(pairs.map(([name = '', value = '']) => [name.trim().toLowerCase(), value.trim()]));
}

/** The reading of one body. */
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
    const source = this.#input.body.getReader();
    let size = 0;
    const read = async () => {
      const { value } = await source.read();
      size += value?.length ?? 0;
      this.#check('The upload', 'maxRequestSize', size);
      return value;
    };
    const reader = new MultipartReader(read, boundary);
    const parts: (Part | undefined)[] = [];
    for await (const head of reader.heads()) {
      this.#check('The number of parts', 'maxParts', parts.length + 1);
      parts.push(await this.#readPart(parseHead(head, this.#input.charset), reader.content()));
    }
    return parts.filter((part) => part !== undefined);
  }

  async #readPart(headers: Part['headers'], part: Content): Promise<Part | undefined> {
    const { name, filename } = namesIn(headers['content-disposition'] ?? '');
    if (name === undefined) throw malformedMultipart('a part has no name in its Content-Disposition');
    if (filename === undefined) return { name, headers, content: await this.#readField(part) };
    const pieces = await this.#readFile(part, name);
    const isEmptyInput = filename === '' && pieces.length === 0;
    const type = headers['content-type'] ?? 'application/octet-stream';
    const safeName = baseName(filename).replace(/^\.\.?$/, '');
    return isEmptyInput ? undefined : { name, headers, content: new File(pieces, safeName, { type }) };
  }

  async #readField(part: Content): Promise<Bytes> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of part) {
      this.#fieldBytes += chunk.length;
      this.#check('The size of the text fields', 'maxBodySize', this.#fieldBytes);
      chunks.push(chunk);
    }
    return concatBytes(chunks);
  }

  async #readFile(part: Content, name: string): Promise<(Bytes | Blob)[]> {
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
