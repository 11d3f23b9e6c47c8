import type { Bytes } from '../support/bytes.js';

/** A file that can be sent in ranges. */
export interface Content {
  readonly size: number;
  /** The bytes from `start` up to `end`. A stream opens nothing until it is read. */
  read(start: number, end: number): Bytes | ReadableStream<Uint8Array> | Promise<Bytes>;
}

export interface Resource extends Content {
  /** Its path within the location that it was found in, with symbolic links resolved. */
  readonly path: string;
  readonly lastModified: number;
  readonly etag: string;
  bytes(): Bytes;
}

/** What a compiled template gets as `this`. Embedded modules depend on it, so members can only be added. */
export interface TemplateRuntime {
  readonly config: { escapeFunction(value: unknown): string };
  render(name: string, data: object, options: TemplateOptions): string;
  RuntimeErr(error: unknown, source: string, line: number): never;
}

export interface TemplateOptions {
  readonly helpers: object;
  readonly blocks?: Readonly<Record<string, string>>;
}

export type Template = (this: TemplateRuntime, data: object, options: TemplateOptions) => string;

/** The application's files, by paths relative to its root. */
export interface Resources {
  /** The file at a safe path within a location. Nothing outside the location is ever found. */
  find(location: string, path: string): Resource | undefined;
  hasFolder(location: string): boolean;
  /** The paths, within the location, of the files below it. */
  list(location: string): string[];
  template(location: string, path: string): Template | undefined;
  /** Where the files are, for messages. */
  readonly description: string;
}

/** Whether a relative path stays below its folder and means the same on every operating system. */
export function isSafePath(path: string): boolean {
  return !/[\\\0]|(?:^|\/)\.{0,2}(?:\/|$)/.test(path);
}

export function isHiddenPath(path: string): boolean {
  return /(?:^|\/)\.(?!well-known\/)/.test(path);
}

/** Whether it is in a folder that only a forward may reach. Windows ignores case, and dots and spaces at the end. */
export function isPrivatePath(path: string): boolean {
  return /(?:^|\/)(?:WEB|META)-INF[. ]*\//i.test(path);
}

export function normalizeLocation(location: string): string {
  return location.replace(/^(?:\.?\/)+|^\.$|\/+$/g, '');
}
