import type { PathPattern } from '../http/path/path-pattern.js';
import type { Resources } from '../resource/resources.js';

/** What `addResourceHandler` declares. */
export interface ResourceHandler {
  readonly patterns: readonly PathPattern[];
  readonly locations: string[];
  cacheControl: string | undefined;
}

/** What the configurers of one dispatcher have said of static files. */
export class StaticSite {
  readonly handlers: ResourceHandler[] = [];
  readonly viteManifests: string[] = [];
  servesPublic = false;
  /** The dispatcher's own, such as `/` or `/shop/*`. */
  mappings: readonly string[] = [];
}

/** How many segments come before a file's path: those up to the pattern's first wildcard, or none of a literal one. */
export function skippedBy({ segments, rest }: PathPattern): number {
  const firstWild = segments.findIndex(({ kind }) => kind !== 'literal');
  return firstWild < 0 && rest ? segments.length : Math.max(firstWild, 0);
}

/** Whether Vite has put a hash into the name of a file. */
export function isHashed(sites: readonly StaticSite[], resources: Resources, location: string, path: string): boolean {
  const isIn = (manifest: string) =>
    resources.viteManifest(manifest)?.hashed[location ? `${location}/${path}` : path] === true;
  return sites.some(({ viteManifests }) => viteManifests.some(isIn));
}
