import type { Bytes } from '../support/bytes.js';
import type { TemplateSource } from '../template/template-folder.js';

/** A file that can be sent in ranges. */
export interface Content {
  readonly size: number;
  /** The bytes from `start` up to `end`. A stream opens nothing until it is read. */
  read(start: number, end: number): Bytes | ReadableStream<Uint8Array> | Promise<Bytes>;
}

/** One version of a file. `find` gives the same object again only if the file has not changed. */
export interface Resource extends Content {
  /** Its path within the location that it was found in, with symbolic links resolved. */
  readonly path: string;
  readonly lastModified: number;
  readonly etag: string;
  bytes(): Bytes;
  /** A digest of the content, which a URL can hold. It is the same on disk and embedded. */
  hash(): string;
}

export type Themes = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** Paths from the application's root. */
export interface ViteManifest {
  /** By source file: what it was built to, and the style sheets that it and its imports need. */
  readonly entries: Readonly<Record<string, { readonly file: string; readonly styles: readonly string[] }>>;
  /** The built files whose names hold a hash. */
  readonly hashed: Readonly<Record<string, true>>;
}

/** The application's files, by paths relative to its root. */
export interface Resources extends TemplateSource {
  /** The file at a safe path within a location. Nothing outside the location is ever found. */
  find(location: string, path: string): Resource | undefined;
  hasFolder(location: string): boolean;
  /** The paths, within the location, of the files below it. */
  list(location: string): string[];
  /** The values of each theme, by its name. */
  themes(): Themes;
  /** What Vite built, by the manifest at this path from the root. */
  viteManifest(path: string): ViteManifest | undefined;
  /** Whether a compressed file holds just what another does. `webmvc embed` settles that beforehand. */
  unpacksTo?(packed: Resource, file: Resource): boolean;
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
