const FOUR_CRS = 0x0d0d0d0d;
const LOW_BITS = 0x7f7f7f7f;
const SHORT_STEP = 8;
const SCANNED_AT_ONCE = 256;

/** Bytes to look for in a body. */
export interface BytePattern {
  readonly bytes: Uint8Array;
  /** Where the pattern starts, or where the end of the text may be its start; else the text's length. */
  searchIn(text: Uint8Array): number;
}

function searchFrom(from: number, bytes: Uint8Array, text: Uint8Array): number {
  for (let start = from; start < text.length; start++) {
    let index = 0;
    while (index < bytes.length && text[start + index] === bytes[index]) index++;
    if (index === bytes.length || start + index === text.length) return start;
  }
  return text.length;
}

/** For a text that is short. */
export function plainPattern(...values: number[]): BytePattern {
  const bytes = Uint8Array.from(values);
  return { bytes, searchIn: (text) => searchFrom(0, bytes, text) };
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/**
 * A line break, two hyphens and a boundary. It is looked for by Horspool's method, and where the content keeps the steps
 * of that short, four bytes at a time. So no content costs much more than any other.
 */
export class Delimiter implements BytePattern {
  readonly bytes: Uint8Array;
  readonly #words: DataView;
  /** How far to move on, by the byte under the pattern's last one. */
  readonly #shifts: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#words = viewOf(bytes);
    this.#shifts = new Uint8Array(256).fill(Math.min(bytes.length, 255));
    for (const [index, byte] of bytes.entries()) this.#shifts[byte] = Math.min(bytes.length - 1 - index, 255);
  }

  searchIn(text: Uint8Array): number {
    const [shifts, last, words] = [this.#shifts, this.bytes.length - 1, viewOf(text)];
    let start = 0;
    for (const end = text.length - last - 3; start < end; ) {
      const shift = shifts[text[start + last] as number] as number;
      if (shift >= SHORT_STEP) {
        start += shift;
        continue;
      }
      const stop = Math.min(start + SCANNED_AT_ONCE, end);
      const found = this.#scan(words, start, stop);
      if (found >= 0) return found;
      start = stop;
    }
    return searchFrom(start, this.bytes, text);
  }

  /** Of four bytes only the last CR can start the pattern, since none follows its own so closely. */
  #scan(text: DataView, start: number, stop: number): number {
    const lastWord = this.bytes.length - 4;
    const [head, tail] = [this.#words.getInt32(0, true), this.#words.getInt32(lastWord, true)];
    for (let at = start; at < stop; at += 4) {
      const differences = text.getInt32(at, true) ^ FOUR_CRS;
      // The top bit of each byte that is a CR.
      const marks = ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
      if (marks === 0) continue;
      const candidate = at + 3 - (Math.clz32(marks) >> 3);
      if (text.getInt32(candidate + lastWord, true) !== tail || text.getInt32(candidate, true) !== head) continue;
      const fitting = this.#fittingAt(text, candidate);
      if (fitting >= lastWord) return candidate;
      at = candidate + fitting - 4;
    }
    return -1;
  }

  /** How many bytes fit, in whole words, given that the first does. The last is not looked at. */
  #fittingAt(text: DataView, start: number): number {
    const [words, lastWord] = [this.#words, this.bytes.length - 4];
    let index = 4;
    while (index < lastWord && text.getInt32(start + index, true) === words.getInt32(index, true)) index += 4;
    return index;
  }
}
