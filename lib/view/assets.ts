import { canonicalPath } from '../http/path/request-path.js';
import { isHiddenPath, isPrivatePath, type Resource, type Resources } from '../resource/resources.js';
import { isHashed, type ResourceHandler, type StaticSite, skippedBy } from './static-site.js';

/** A folder whose files some dispatcher serves. */
export interface StaticFolder {
  /** What comes before a file's path in its URL, within the context path: empty, or like `/assets`. */
  readonly base: string;
  readonly location: string;
  covers(path: string): boolean;
}

function foldersOf({ handlers, mappings, servesPublic }: StaticSite): StaticFolder[] {
  const prefixes = new Set(mappings.map((mapping) => (mapping.endsWith('/*') ? mapping.slice(0, -2) : '')));
  const folders: StaticFolder[] = servesPublic ? [{ base: '', location: 'public', covers: () => true }] : [];
  return [
    ...[...prefixes].flatMap((prefix) => handlers.flatMap((handler) => handledFolders(handler, prefix))),
    ...folders,
  ];
}

function handledFolders({ patterns, locations }: ResourceHandler, prefix: string): StaticFolder[] {
  return patterns.flatMap((pattern) => {
    const literals = pattern.segments.slice(0, skippedBy(pattern)).map(({ source }) => source);
    const covers = (path: string) => pattern.match(path.slice(prefix.length + 1).split('/')) !== undefined;
    return locations.map((location) => ({ base: [prefix, ...literals].join('/'), location, covers }));
  });
}

/** The static files of a whole application, since a page may link to those of another dispatcher. */
export class Assets {
  readonly sites: readonly StaticSite[];
  /** The most specific first. */
  readonly folders: readonly StaticFolder[];
  readonly #resources: Resources;
  readonly #manifests: readonly string[];

  constructor(sites: readonly StaticSite[], resources: Resources) {
    this.sites = [...sites];
    this.folders = sites.flatMap(foldersOf).sort((a, b) => b.base.length - a.base.length);
    this.#resources = resources;
    this.#manifests = sites.flatMap(({ viteManifests }) => viteManifests);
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

  /** The hash of the file at a path; empty if its name has one. Undefined if no file is served there. */
  versionOf(url: string): string | undefined {
    const path = canonicalPath(url)?.replaceAll('%25', '%') ?? url;
    const hasHashedName = ({ base, location }: StaticFolder) =>
      path.startsWith(base) && isHashed(this.sites, this.#resources, location, path.slice(base.length + 1));
    return this.#manifests.length > 0 && this.folders.some(hasHashedName) ? '' : this.find(path)?.hash();
  }

  #pathOf(file: string): string | undefined {
    const paths = this.folders.map(({ base, location, covers }) => {
      const path = `${base}/${location ? file.slice(location.length + 1) : file}`;
      return (!location || file.startsWith(`${location}/`)) && covers(path) ? path : undefined;
    });
    return paths.find(Boolean);
  }
}
