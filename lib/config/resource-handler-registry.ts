import { checkedHeader } from '../http/headers.js';
import { PathPattern } from '../http/path/path-pattern.js';
import { normalizeLocation } from '../resource/resources.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { ResourceHandler, StaticSite } from '../view/static-site.js';

/** Where the files for some paths are, and how long clients may keep them. */
export class ResourceHandlerRegistration {
  readonly #handler: ResourceHandler;

  constructor(handler: ResourceHandler) {
    this.#handler = handler;
  }

  /** Folders relative to the application's root, searched in order. */
  addResourceLocations(...locations: string[]): this {
    const prefixed = locations.find((location) => /^\w+\*?:/.test(location));
    if (prefixed)
      throw invalidConfiguration(`"${prefixed}" is no resource location. Give a folder relative to the root.`);
    this.#handler.locations.push(...locations.map(normalizeLocation));
    return this;
  }

  /** In seconds; 0 forbids caching. */
  setCachePeriod(seconds: number): this {
    return this.setCacheControl(seconds > 0 ? `max-age=${Math.floor(seconds)}` : 'no-store');
  }

  /** The whole Cache-Control header, such as `public, max-age=31536000, immutable`. */
  setCacheControl(directives: string): this {
    checkedHeader('cache-control', directives);
    this.#handler.cacheControl = directives;
    return this;
  }
}

/**
 * The paths that serve static files.
 * @example
 * registry.addResourceHandler('/images/**').addResourceLocations('uploads')
 */
export class ResourceHandlerRegistry {
  readonly #site: StaticSite;

  constructor(site: StaticSite) {
    this.#site = site;
  }

  /** The part of a path from the pattern's first wildcard on is looked up in the locations. */
  addResourceHandler(...patterns: string[]): ResourceHandlerRegistration {
    const parsed = patterns.map((pattern) => new PathPattern(pattern, 'a resource handler'));
    const handler: ResourceHandler = { patterns: parsed, locations: [], cacheControl: undefined };
    this.#site.handlers.push(handler);
    return new ResourceHandlerRegistration(handler);
  }

  /**
   * Lets `asset('src/main.ts')` give the file that Vite built from it. A handler, or `public/`, must serve the build.
   * @param path relative to the application's root, such as `build/.vite/manifest.json`
   */
  viteManifest(path: string): this {
    this.#site.viteManifests.push(normalizeLocation(path));
    return this;
  }
}

/** Turns on the serving of `public/`. */
export class DefaultServletHandlerConfigurer {
  readonly #site: StaticSite;

  constructor(site: StaticSite) {
    this.#site = site;
  }

  /** Serves `public/` for the paths that nothing else takes. */
  enable(): this {
    this.#site.servesPublic = true;
    return this;
  }
}
