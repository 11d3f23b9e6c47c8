import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { readThemes } from '../messages/theme-files.js';
import { isSafePath, type Resource, type Resources, type Themes, type ViteManifest } from '../resource/resources.js';
import { readViteManifest } from '../resource/vite-manifest.js';
import { BoundedMap } from '../support/bounded-map.js';
import { framesOf } from '../support/development.js';
import type { Template, TemplatePlace } from '../template/template.js';
import { DiskFile } from './disk-file.js';
import { COMPILED, type CompiledTemplate, compileTemplate } from './template-compiler.js';
import { unpacksTo } from './unpacking.js';

const MAX_CACHED_BYTES = 16 * 1024 * 1024;
const MAX_TEMPLATES = 5000;
const NOT_THERE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL', 'EILSEQ'];

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (NOT_THERE.includes(String((error as NodeJS.ErrnoException).code))) return undefined;
    throw error;
  }
}

/**
 * A disk may know a file by other spellings, such as another case, which the patterns that guard it do not. The plain
 * `realpathSync` follows links but keeps the spelling.
 */
function isReachedByLinks(folder: string, path: string, realPath: string): boolean {
  return relative(realpathSync(folder), realpathSync(join(folder, path))).normalize() === realPath.normalize();
}

function openFile(folder: string, path: string): DiskFile | undefined {
  const stats = statSync(join(folder, path), { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  const file = realpathSync.native(join(folder, path));
  const within = relative(realpathSync.native(folder), file);
  const realPath = within.replaceAll(sep, '/');
  if (!isSafePath(realPath) || isAbsolute(within)) return undefined;
  return realPath === path || isReachedByLinks(folder, path, within) ? new DiskFile(file, realPath, stats) : undefined;
}

/** An error's line is read from its stack, which must reach the template however deep the error was thrown. */
function withLongStacks(template: Template): Template {
  return function (data, options) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 100;
    try {
      return template.call(this, data, options);
    } finally {
      Error.stackTraceLimit = limit;
    }
  };
}

export class DiskResources implements Resources {
  readonly description: string;
  readonly isLive: boolean;
  readonly unpacksTo = unpacksTo;
  readonly #root: string;
  /** What was found, by location and path. One look at the disk tells whether it still holds. */
  readonly #files = new BoundedMap<string, { name: string; file: DiskFile }>(MAX_CACHED_BYTES);
  readonly #templates = new BoundedMap<string, CompiledTemplate & { resource: Resource }>(MAX_TEMPLATES);
  readonly #manifests = new Map<string, () => ViteManifest | undefined>();
  #themes: (() => Themes) | undefined;

  constructor(root: string, isLive: boolean) {
    this.description = root;
    this.isLive = isLive;
    this.#root = root;
  }

  find(location: string, path: string): Resource | undefined {
    return unlessMissing(() => {
      const key = `${location}\0${path}`;
      const known = this.#files.get(key);
      const stats = known && statSync(known.name, { throwIfNoEntry: false });
      if (stats && known.file.isUnchanged(stats)) return known.file;
      this.#files.delete(key);
      const folder = join(this.#root, location);
      const file = isSafePath(path) ? openFile(folder, path) : undefined;
      if (file?.isSettled) this.#files.set(key, { name: join(folder, path), file }, file.weight + 4 * key.length);
      return file;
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
    const file = `${location}/${path}`;
    let known = this.#templates.get(file);
    if (known && !this.isLive) return known.run;
    const resource = this.find(location, path);
    if (!resource) return undefined;
    if (known?.resource !== resource)
      known = this.#templates.set(file, { ...compileTemplate(resource, file), resource });
    return this.isLive ? withLongStacks(known.run) : known.run;
  }

  themes(): Themes {
    this.#themes ??= readThemes(this);
    return this.#themes();
  }

  viteManifest(path: string): ViteManifest | undefined {
    if (!this.#manifests.has(path)) this.#manifests.set(path, readViteManifest(this, path));
    return this.#manifests.get(path)?.();
  }

  placeIn(stack: string | undefined): TemplatePlace | undefined {
    // The first and the last line of the code are our own: they declare `include` and the like, and call the rest.
    const frame = framesOf(stack).find(({ file, line }) => file.includes(COMPILED) && line > 1);
    const file = frame?.file.slice(frame.file.indexOf(COMPILED) + COMPILED.length) ?? '';
    const compiled = this.#templates.get(file);
    const line = frame && frame.line !== compiled?.lines.length ? compiled?.lines[frame.line - 1] : undefined;
    return line ? { file, line, text: compiled?.parsed.textOfLine(line) } : undefined;
  }
}
