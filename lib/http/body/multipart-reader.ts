// Written here because @remix-run/multipart-parser decodes the headers of a part as UTF-8 and keeps their bytes to
// itself, so it cannot read the file names of a form in GBK or Shift_JIS.

import { type Bytes, concatBytes, encodeUtf8 } from '../../support/bytes.js';
import { HttpMessageNotReadableException } from '../errors.js';
import { type BytePattern, Delimiter, plainPattern } from './byte-patterns.js';

const HYPHEN = 45;
const LINE_BREAK = Uint8Array.of(13, 10);
const BLANK_LINE = /* @__PURE__ */ plainPattern(13, 10, 13, 10);
const MAX_BOUNDARY_LENGTH = 70;
const MAX_HEAD_SIZE = 8192;

export function malformedMultipart(what: string): HttpMessageNotReadableException {
  return new HttpMessageNotReadableException(`The multipart body is malformed: ${what}`);
}

/** Cuts a stream into the heads and the contents of its parts, holding one chunk at a time. */
export class MultipartReader {
  readonly #read: () => Promise<Uint8Array | undefined>;
  readonly #delimiter: BytePattern;
  /** Starts as a line break, so that the first boundary looks like all the others. */
  #buffer: Uint8Array = LINE_BREAK;

  /** @param read gives the next chunk, or undefined at the end */
  constructor(read: () => Promise<Uint8Array | undefined>, boundary: string) {
    if (boundary.length > MAX_BOUNDARY_LENGTH) throw malformedMultipart('its boundary is too long');
    this.#read = read;
    this.#delimiter = new Delimiter(encodeUtf8(`\r\n--${boundary}`));
  }

  /** The header lines of each part. The caller reads all of `content()` before it asks for the next. */
  async *heads(): AsyncGenerator<Bytes> {
    for await (const _preamble of this.#until(this.#delimiter));
    for (;;) {
      while (this.#buffer.length < 2) await this.#fill();
      if (this.#buffer[0] === HYPHEN && this.#buffer[1] === HYPHEN) break;
      yield await this.#readHead();
    }
    while (await this.#read());
  }

  async *content(): AsyncGenerator<Uint8Array> {
    // The boundary after an empty part may share the line break that ended its head.
    this.#buffer = concatBytes([LINE_BREAK, this.#buffer]);
    let skipped = LINE_BREAK.length;
    for await (const chunk of this.#until(this.#delimiter)) {
      if (chunk.length > skipped) yield chunk.subarray(skipped);
      skipped = 0;
    }
  }

  async #readHead(): Promise<Bytes> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.#until(BLANK_LINE)) {
      size += chunk.length;
      if (size > MAX_HEAD_SIZE) throw malformedMultipart(`the headers of a part are over ${MAX_HEAD_SIZE} bytes`);
      chunks.push(chunk);
    }
    return concatBytes(chunks);
  }

  async *#until(pattern: BytePattern): AsyncGenerator<Uint8Array> {
    for (;;) {
      const buffer = this.#buffer;
      const start = pattern.searchIn(buffer);
      const isFound = start + pattern.bytes.length <= buffer.length;
      this.#buffer = buffer.subarray(isFound ? start + pattern.bytes.length : start);
      if (start > 0) yield buffer.subarray(0, start);
      if (isFound) return;
      await this.#fill();
    }
  }

  async #fill(): Promise<void> {
    const chunk = await this.#read();
    if (!chunk) throw malformedMultipart('it ends before its closing boundary');
    this.#buffer = this.#buffer.length > 0 ? concatBytes([this.#buffer, chunk]) : chunk;
  }
}
