import { createReadStream, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { decodeText } from '../http/charset.js';
import { toByteStream } from '../http/streams.js';
import { isSafePath, type Resource, type Resources, type Template } from '../resource/resources.js';
import { compileTemplate } from '../resource/template-compiler.js';
import type { Bytes } from '../support/bytes.js';

/** Up to this size, one blocking read is quicker than a stream. */
const SMALL_FILE = 64 * 1024;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL', 'EILSEQ'];

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (NOT_THERE.includes(String((error as NodeJS.ErrnoException).code))) return undefined;
    throw error;
  }
}

async function* readRange(file: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  const stream = createReadStream(file, { start, end: end - 1 });
  yield* stream;
  if (stream.bytesRead < end - start) throw new Error(`${file} shrank while it was being sent`);
}

/**
 * A disk may know a file by other spellings, such as another case, which the patterns that guard it do not. The plain
 * `realpathSync` follows links but keeps the spelling.
 */
function isReachedByLinks(folder: string, path: string, realPath: string): boolean {
  return relative(realpathSync(folder), realpathSync(join(folder, path))).normalize() === realPath.normalize();
}

function toResource(file: string, path: string, { size, mtimeMs }: Stats): Resource {
  const bytes = () => readFileSync(file) as Bytes;
  return {
    path,
    size,
    lastModified: mtimeMs,
    etag: `"${size.toString(36)}-${Math.round(mtimeMs * 1000).toString(36)}"`,
    bytes,
    read: (start, end) =>
      size <= SMALL_FILE ? bytes().subarray(start, end) : toByteStream(readRange(file, start, end), (chunk) => chunk),
  };
}

export class DiskResources implements Resources {
  readonly description: string;
  readonly #root: string;
  readonly #isLive: boolean;
  readonly #templates = new Map<string, { etag: string; template: Template }>();

  constructor(root: string, isLive: boolean) {
    this.description = root;
    this.#root = root;
    this.#isLive = isLive;
  }

  find(location: string, path: string): Resource | undefined {
    if (!isSafePath(path)) return undefined;
    return unlessMissing(() => {
      const folder = join(this.#root, location);
      const stats = statSync(join(folder, path), { throwIfNoEntry: false });
      if (!stats?.isFile()) return undefined;
      const file = realpathSync.native(join(folder, path));
      const within = relative(realpathSync.native(folder), file);
      const realPath = within.replaceAll(sep, '/');
      if (!isSafePath(realPath) || isAbsolute(within)) return undefined;
      return realPath === path || isReachedByLinks(folder, path, within)
        ? toResource(file, realPath, stats)
        : undefined;
    });
  }

  hasFolder(location: string): boolean {
    return unlessMissing(() => statSync(join(this.#root, location)).isDirectory()) ?? false;
  }

  list(location: string): string[] {
    const names = unlessMissing(() => readdirSync(join(this.#root, location), { recursive: true, encoding: 'utf8' }));
    const paths = (names ?? []).map((name) => name.replaceAll(sep, '/'));
    return paths.filter((path) => this.find(location, path)).sort();
  }

  template(location: string, path: string): Template | undefined {
    const key = `${location}/${path}`;
    const known = this.#templates.get(key);
    if (known && !this.#isLive) return known.template;
    const resource = this.find(location, path);
    if (!resource || resource.etag === known?.etag) return resource && known?.template;
    const template = compileTemplate(readTemplate(resource, key), key, this.#isLive);
    this.#templates.set(key, { etag: resource.etag, template });
    return template;
  }
}

export function readTemplate(resource: Resource, file: string): string {
  try {
    return decodeText(resource.bytes(), undefined);
  } catch {
    throw new Error(`${file} is not valid UTF-8. Save it as UTF-8.`);
  }
}
