// Written here because @remix-run/multipart-parser decodes the headers of a part as UTF-8 and keeps their bytes to
// itself, so it cannot read the file names of a form in GBK or Shift_JIS.

import { type Bytes, concatBytes, encodeUtf8 } from '../../support/bytes.js';
import { HttpMessageNotReadableException } from '../errors.js';

const CR = 13;
const HYPHEN = 45;
const SHORT_STEP = 4;
const LINE_BREAK = Uint8Array.of(13, 10);
const BLANK_LINE = Uint8Array.of(13, 10, 13, 10);
const MAX_BOUNDARY_LENGTH = 70;
const MAX_HEAD_SIZE = 8192;

export function malformedMultipart(what: string): HttpMessageNotReadableException {
  return new HttpMessageNotReadableException(`The multipart body is malformed: ${what}`);
}

/** Bytes to look for by Horspool's method, which takes at most one step for each byte of any content. */
class Pattern {
  readonly bytes: Uint8Array;
  /** How far to move on, by the byte under the pattern's last one. */
  readonly #shifts: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#shifts = new Uint8Array(256).fill(Math.min(bytes.length, 255));
    for (const [index, byte] of bytes.subarray(0, -1).entries())
      this.#shifts[byte] = Math.min(bytes.length - 1 - index, 255);
  }

  /** Where the pattern starts, or where the end of the text may be its start; else the text's length. */
  searchIn(text: Uint8Array): number {
    const [shifts, last] = [this.#shifts, this.bytes.length - 1];
    const final = this.bytes[last];
    let start = 0;
    for (const end = text.length - last; start < end; ) {
      const byte = text[start + last] as number;
      if (byte === final && text[start] === CR && this.#fitsAt(text, start)) return start;
      const shift = shifts[byte] as number;
      start += shift;
      // Where the steps are short, looking at each byte in turn is quicker.
      if (shift < SHORT_STEP) {
        for (const stop = Math.min(start + 64, end); start < stop; start++)
          if (text[start] === CR && text[start + last] === final && this.#fitsAt(text, start)) return start;
      }
    }
    while (start < text.length && !this.#fitsAt(text, start)) start++;
    return Math.min(start, text.length);
  }

  #fitsAt(text: Uint8Array, start: number): boolean {
    const length = Math.min(this.bytes.length, text.length - start);
    for (let index = 0; index < length; index++) if (text[start + index] !== this.bytes[index]) return false;
    return true;
  }
}

/** Cuts a stream into the heads and the contents of its parts, holding one chunk at a time. */
export class MultipartReader {
  readonly #read: () => Promise<Uint8Array | undefined>;
  readonly #delimiter: Pattern;
  readonly #blankLine = new Pattern(BLANK_LINE);
  /** Starts as a line break, so that the first boundary looks like all the others. */
  #buffer: Uint8Array = LINE_BREAK;

  /** @param read gives the next chunk, or undefined at the end */
  constructor(read: () => Promise<Uint8Array | undefined>, boundary: string) {
    if (boundary.length > MAX_BOUNDARY_LENGTH) throw malformedMultipart('its boundary is too long');
    this.#read = read;
    this.#delimiter = new Pattern(encodeUtf8(`\r\n--${boundary}`));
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
    for await (const chunk of this.#until(this.#blankLine)) {
      size += chunk.length;
      if (size > MAX_HEAD_SIZE) throw malformedMultipart(`the headers of a part are over ${MAX_HEAD_SIZE} bytes`);
      chunks.push(chunk);
    }
    return concatBytes(chunks);
  }

  async *#until(pattern: Pattern): AsyncGenerator<Uint8Array> {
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
