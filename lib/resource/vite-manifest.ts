import { decodeText } from '../http/charset.js';
import { toError } from '../support/errors.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { madeFromFiles } from './live-files.js';
import type { Resource, Resources, ViteManifest } from './resources.js';

/** One entry of Vite's manifest.json. Its paths are within the folder of the build. */
interface Chunk {
  readonly file: string;
  readonly name?: string;
  readonly css?: readonly string[];
  readonly assets?: readonly string[];
  /** The keys of other chunks. */
  readonly imports?: readonly string[];
}

type Chunks = Readonly<Record<string, Chunk>>;

function stemOf(path: string): string {
  return path.replace(/^.*\/|\.[^./]*$/g, '');
}

/** Those of its imports come first, as they do in the pages that Vite writes. */
function stylesOf(key: string, chunks: Chunks, seen = new Set<string>()): string[] {
  if (seen.has(key)) return [];
  seen.add(key);
  const { imports = [], css = [] } = chunks[key] ?? {};
  return [...imports.flatMap((imported) => stylesOf(imported, chunks, seen)), ...css];
}

/** @param path the manifest's path from the application's root */
export function parseViteManifest(resource: Resource, path: string): ViteManifest {
  const folder = path.replace(/(?:\.vite\/)?[^/]*$/, '');
  const fromRoot = (file: string) => folder + file;
  try {
    const chunks: Chunks = JSON.parse(decodeText(resource.bytes(), undefined));
    const odd = Object.keys(chunks).find((key) => typeof chunks[key]?.file !== 'string');
    if (odd !== undefined) throw new Error(`"${odd}" has no file`);
    const entries = Object.entries(chunks).map(([key, { file }]) => [
      key,
      { file: fromRoot(file), styles: [...new Set(stylesOf(key, chunks))].map(fromRoot) },
    ]);
    const built = Object.values(chunks).flatMap(({ file, css = [], assets = [] }) => [file, ...css, ...assets]);
    // A build that is set to add no hashes names each file as its source is named.
    const plain = new Set(
      Object.entries(chunks).flatMap(([key, { name }]) => [key.startsWith('_') ? '' : stemOf(key), name]),
    );
    const hashed = built
      .filter((file) => /[-.]/.test(stemOf(file)) && !plain.has(stemOf(file)))
      .map((file) => [fromRoot(file), true]);
    return { entries: Object.fromEntries(entries), hashed: Object.fromEntries(hashed) };
  } catch (error) {
    throw invalidConfiguration(`${path} is not a manifest of Vite's: ${toError(error).message}. Build it again.`);
  }
}

export function readViteManifest(resources: Resources, path: string): () => ViteManifest | undefined {
  // Its folder is the location, which may be a link to a folder elsewhere.
  const slash = path.lastIndexOf('/');
  const find = () => {
    const file = resources.find(path.slice(0, Math.max(slash, 0)), path.slice(slash + 1));
    return new Map(file && [[path, file]]);
  };
  return madeFromFiles(resources, find, (files) => {
    const file = files.get(path);
    return file && parseViteManifest(file, path);
  });
}
