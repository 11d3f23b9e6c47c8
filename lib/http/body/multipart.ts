import { token } from '../../context/token.js';
import type { Awaitable } from '../../support/awaitable.js';
import type { Limits } from '../limits.js';

/** One part of a multipart body. */
export interface Part {
  readonly name: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  /** An upload, or the bytes of a field. */
  readonly content: File | Uint8Array<ArrayBuffer>;
}

/** Holds one upload outside memory until the request ends. */
export interface TemporaryFile {
  write(chunk: Uint8Array): Promise<void>;
  /** Ends the writing. */
  toBlob(): Promise<Blob>;
}

/** A multipart body that is yet to be read. */
export interface MultipartInput {
  readonly contentType: string;
  /** From Content-Type, or from `CharacterEncodingFilter`. */
  readonly charset: string | undefined;
  readonly contentLength: number | undefined;
  readonly body: ReadableStream<Uint8Array>;
  /** The application's limits. */
  readonly limits: Limits;
  /** Makes a file that is removed when the request ends. Undefined on a runtime without a disk. */
  readonly createTemporaryFile: (() => Promise<TemporaryFile>) | undefined;
}

/** Reads `multipart/form-data`. Declare a bean to replace the `StandardMultipartResolver`, or to change its limits. */
export interface MultipartResolver {
  resolveMultipart(input: MultipartInput): Awaitable<Part[]>;
}

export const MultipartResolver = token<MultipartResolver>('MultipartResolver');

/** Writes parts as a body again, for whoever wants the bytes after they were streamed away. */
export function encodeParts(parts: readonly Part[], boundary: string): Blob {
  const pieces = parts.flatMap(({ name, headers, content }) => {
    const quoted = (text: string) => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
    const filename = content instanceof Uint8Array ? '' : `; filename=${quoted(content.name)}`;
    const all = { 'content-disposition': `form-data; name=${quoted(name)}${filename}`, ...headers };
    const lines = Object.entries(all).map(([header, value]) => `${header}: ${value}\r\n`);
    return [`--${boundary}\r\n${lines.join('')}\r\n`, content, '\r\n'];
  });
  return new Blob([...pieces, `--${boundary}--\r\n`]);
}
