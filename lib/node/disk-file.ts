import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, type Stats } from 'node:fs';
import { toByteStream } from '../http/streams.js';
import type { Resource } from '../resource/resources.js';
import type { Bytes } from '../support/bytes.js';

/** Up to this size a file is kept in memory, and a larger one is streamed. */
const SMALL_FILE = 256 * 1024;
/** Beyond this size, reading a file for its hash would hold up other requests. */
const MAX_HASHED = 8 * 1024 * 1024;
/** About what a file costs to remember, besides its content. */
const OVERHEAD = 2048;

export function hashOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

async function* readRange(file: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  const stream = createReadStream(file, { start, end: end - 1 });
  yield* stream;
  if (stream.bytesRead < end - start) throw new Error(`${file} shrank while it was being sent`);
}

/** A file on disk, as it was at one moment. */
export class DiskFile implements Resource {
  readonly path: string;
  readonly size: number;
  readonly lastModified: number;
  readonly etag: string;
  readonly #file: string;
  readonly #stats: Stats;
  #bytes: Bytes | undefined;
  #hash: string | undefined;

  constructor(file: string, path: string, stats: Stats) {
    this.path = path;
    this.size = stats.size;
    this.lastModified = stats.mtimeMs;
    this.etag = `"${stats.size.toString(36)}-${Math.round(stats.mtimeMs * 1000).toString(36)}"`;
    this.#file = file;
    this.#stats = stats;
  }

  /** The most memory that it may come to hold. */
  get weight(): number {
    return OVERHEAD + (this.size <= SMALL_FILE ? this.size : 0);
  }

  /** A disk's clock ticks slowly, on some every two seconds. A second change within one tick would leave no trace. */
  get isSettled(): boolean {
    const { ctimeMs } = this.#stats;
    return Math.abs(Date.now() - ctimeMs) > (ctimeMs % 1000 === 0 ? 2000 : 50);
  }

  isUnchanged({ ino, size, mtimeMs, ctimeMs }: Stats): boolean {
    const known = this.#stats;
    return ctimeMs === known.ctimeMs && mtimeMs === known.mtimeMs && size === known.size && ino === known.ino;
  }

  bytes(): Bytes {
    const bytes = this.#bytes ?? (readFileSync(this.#file) as Bytes);
    if (bytes.length <= SMALL_FILE) this.#bytes = bytes;
    return bytes;
  }

  read(start: number, end: number): Bytes | ReadableStream<Uint8Array> {
    if (this.size > SMALL_FILE) return toByteStream(readRange(this.#file, start, end), (chunk) => chunk);
    const bytes = this.bytes();
    if (bytes.length !== this.size) throw new Error(`${this.#file} changed while it was being read`);
    return end - start === bytes.length ? bytes : bytes.subarray(start, end);
  }

  hash(): string {
    this.#hash ??= hashOf(this.size <= MAX_HASHED ? this.bytes() : this.etag);
    return this.#hash;
  }
}
