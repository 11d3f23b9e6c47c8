import type { ValidationLanguage } from '../schema/texts.js';
import { type Bytes, decodeBase64 } from '../support/bytes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { Template } from '../template/template.js';
import { isSafePath, type Resource, type Resources, type ViteManifest } from './resources.js';

export const EMBEDDED_FORMAT = 1;

export interface EmbeddedFile {
  readonly size: number;
  readonly lastModified: number;
  readonly etag: string;
  readonly base64: string;
}

/** The default export of a module written by `webmvc embed`. */
export interface EmbeddedResources {
  readonly version: number;
  readonly files: object;
  readonly templates: object;
  /** What its templates and files need of `hono-webmvc/extras`. */
  readonly extras?: object;
  /** These two are read when the module is written, so that a bundle need not hold their readers. */
  readonly themes?: object;
  readonly viteManifests?: object;
  /** The class that reads `messages/`. The module imports it only if it has such files, as ICU is large. */
  readonly messageSource?: new () => object;
  /** The validation messages for the languages of those files. */
  readonly languages?: readonly ValidationLanguage[];
}

function entriesOf<T>(table: object = {}): Map<string, T> {
  return new Map(Object.entries(table) as [string, T][]);
}

function keyOf(location: string, path: string): string {
  return location ? `${location}/${path}` : path;
}

function toResource({ size, lastModified, etag, base64 }: EmbeddedFile, path: string): Resource {
  let decoded: Bytes | undefined;
  const bytes = () => (decoded ??= decodeBase64(base64));
  const read = (start: number, end: number) => bytes().subarray(start, end);
  return { path, size, lastModified, etag, bytes, read, hash: () => etag.slice(1, -1) };
}

export function embeddedResources(module: EmbeddedResources): Resources {
  if (module.version !== EMBEDDED_FORMAT) {
    throw invalidConfiguration(
      `The resources option has format version ${module.version}, and this release reads ${EMBEDDED_FORMAT}. Pass the default export of a module that its "webmvc embed" wrote.`,
    );
  }
  const files = entriesOf<EmbeddedFile>(module.files);
  const templates = entriesOf<Template>(module.templates);
  const themes = new Map(
    [...entriesOf<object>(module.themes)].map(([name, values]) => [name, entriesOf<string>(values)]),
  );
  const manifests = entriesOf<ViteManifest>(module.viteManifests);
  const found = new Map<string, Map<string, Resource>>();
  return {
    description: 'the embedded resources',
    isLive: false,
    themes: () => themes,
    viteManifest: (path) => manifests.get(path),
    find(location, path) {
      const known = found.get(location)?.get(path);
      if (known) return known;
      const file = isSafePath(path) ? files.get(keyOf(location, path)) : undefined;
      const resource = file && toResource(file, path);
      if (resource) found.set(location, (found.get(location) ?? new Map()).set(path, resource));
      return resource;
    },
    hasFolder: (location) => [...files.keys()].some((key) => key.startsWith(keyOf(location, ''))),
    list(location) {
      const prefix = keyOf(location, '');
      return [...files.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    },
    template(location, path) {
      const key = isSafePath(path) ? keyOf(location, path) : '';
      if (files.has(key) && !templates.has(key))
        throw new Error(
          `${key} was embedded as a plain file: webmvc embed compiles only *.eta, and valid templates in views/`,
        );
      return templates.get(key);
    },
  };
}
