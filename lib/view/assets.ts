import { canonicalPath } from '../http/path/request-path.js';
import { isHiddenPath, isPrivatePath, type Resource, type Resources } from '../resource/resources.js';

/** A folder whose files some dispatcher serves. */
export interface StaticFolder {
  /** What comes before a file's path in its URL, within the context path: empty, or like `/assets`. */
  readonly base: string;
  readonly location: string;
  covers(path: string): boolean;
}

/** The query parameter that holds the hash of a file's content. */
export const VERSION_PARAMETER = 'v';

/** The static files of a whole application, since a page may link to those of another dispatcher. */
export class Assets {
  /** The most specific first. */
  readonly folders: StaticFolder[] = [];
  readonly #resources: Resources;
  readonly #manifests = new Set<string>();

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  add(folders: readonly StaticFolder[], manifests: readonly string[]): void {
    this.folders.push(...folders);
    this.folders.sort((a, b) => b.base.length - a.base.length);
    for (const path of manifests) this.#manifests.add(path);
  }

  /** The file that is served at a decoded path within the context path. */
  find(path: string): Resource | undefined {
    for (const { base, location, covers } of this.folders) {
      const within = path.startsWith(`${base}/`) && covers(path) ? path.slice(base.length + 1) : '';
      const file = within && !isHiddenPath(within) && !isPrivatePath(within) && this.#resources.find(location, within);
      if (file) return file;
    }
    return undefined;
  }

  /** The paths of what Vite built from a source file: the file itself, and then the style sheets that it needs. */
  builtFrom(name: string): string[] {
    const source = name.replace(/^\//, '');
    for (const path of this.#manifests) {
      const entries = this.#resources.viteManifest(path)?.entries ?? {};
      const entry = Object.hasOwn(entries, source) ? entries[source] : undefined;
      if (entry) return [entry.file, ...entry.styles].flatMap((file) => this.#pathOf(file) ?? []);
    }
    return [];
  }

  /** Whether Vite has put a hash into the name of a file. */
  isHashed(location: string, path: string): boolean {
    const file = location ? `${location}/${path}` : path;
    for (const manifest of this.#manifests)
      if (this.#resources.viteManifest(manifest)?.hashed[file] === true) return true;
    return false;
  }

  /** The hash of the file at a path; empty if its name has one. Undefined if no file is served there. */
  versionOf(url: string): string | undefined {
    const path = canonicalPath(url)?.replaceAll('%25', '%') ?? url;
    const isHashed = ({ base, location }: StaticFolder) =>
      path.startsWith(base) && this.isHashed(location, path.slice(base.length + 1));
    return this.#manifests.size > 0 && this.folders.some(isHashed) ? '' : this.find(path)?.hash();
  }

  #pathOf(file: string): string | undefined {
    const paths = this.folders.map(({ base, location, covers }) => {
      const path = `${base}/${location ? file.slice(location.length + 1) : file}`;
      return (!location || file.startsWith(`${location}/`)) && covers(path) ? path : undefined;
    });
    return paths.find(Boolean);
  }
}
