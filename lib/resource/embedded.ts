import type { ValidationLanguage } from '../schema/texts.js';
import { type Bytes, decodeBase64 } from '../support/bytes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { isSafePath, type Resource, type Resources, type Template } from './resources.js';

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
  /** The class that reads `messages/`. The module imports it only if it has such files, as ICU is large. */
  readonly messageSource?: new () => object;
  /** The validation messages for the languages of those files. */
  readonly languages?: readonly ValidationLanguage[];
}

function entriesOf<T>(table: object): Map<string, T> {
  return new Map(Object.entries(table) as [string, T][]);
}

function keyOf(location: string, path: string): string {
  return location ? `${location}/${path}` : path;
}

export function embeddedResources(module: EmbeddedResources): Resources {
  if (module.version !== EMBEDDED_FORMAT) {
    throw invalidConfiguration(
      `The resources option has format version ${module.version}, and this release reads ${EMBEDDED_FORMAT}. Pass the default export of a module that its "webmvc embed" wrote.`,
    );
  }
  const files = entriesOf<EmbeddedFile>(module.files);
  const templates = entriesOf<Template>(module.templates);
  const decoded = new Map<EmbeddedFile, Bytes>();
  const bytesOf = (file: EmbeddedFile) =>
    decoded.get(file) ?? (decoded.set(file, decodeBase64(file.base64)).get(file) as Bytes);
  return {
    description: 'the embedded resources',
    find(location, path): Resource | undefined {
      const file = isSafePath(path) ? files.get(keyOf(location, path)) : undefined;
      return (
        file && { ...file, path, bytes: () => bytesOf(file), read: (start, end) => bytesOf(file).subarray(start, end) }
      );
    },
    hasFolder: (location) => [...files.keys()].some((key) => key.startsWith(keyOf(location, ''))),
    list(location) {
      const prefix = keyOf(location, '');
      return [...files.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    },
    template(location, path) {
      const key = isSafePath(path) ? keyOf(location, path) : '';
      if (files.has(key))
        throw new Error(`${key} was embedded as a plain file: webmvc embed compiles only views/ and *.eta`);
      return templates.get(key);
    },
  };
}
