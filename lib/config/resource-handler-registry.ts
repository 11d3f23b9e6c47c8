import type { PathRoute } from '../dispatch/path-mapping.js';
import { resourceRoute } from '../dispatch/static-files.js';
import { checkedHeader } from '../http/headers.js';
import { PathPattern } from '../http/path/path-pattern.js';
import { normalizeLocation } from '../resource/resources.js';
import { invalidConfiguration } from '../support/startup-error.js';

/** Where the files for some paths are, and how long clients may keep them. */
export class ResourceHandlerRegistration {
  readonly #patterns: readonly PathPattern[];
  /** @internal */
  readonly locations: string[] = [];
  #cacheControl: string | undefined;

  constructor(patterns: readonly string[]) {
    this.#patterns = patterns.map((pattern) => new PathPattern(pattern, 'a resource handler'));
  }

  /** Folders relative to the application's root, searched in order. */
  addResourceLocations(...locations: string[]): this {
    const prefixed = locations.find((location) => /^\w+\*?:/.test(location));
    if (prefixed)
      throw invalidConfiguration(`"${prefixed}" is no resource location. Give a folder relative to the root.`);
    this.locations.push(...locations.map(normalizeLocation));
    return this;
  }

  /** In seconds; 0 forbids caching. */
  setCachePeriod(seconds: number): this {
    return this.setCacheControl(seconds > 0 ? `max-age=${Math.floor(seconds)}` : 'no-store');
  }

  /** The whole Cache-Control header, such as `public, max-age=31536000, immutable`. */
  setCacheControl(directives: string): this {
    checkedHeader('cache-control', directives);
    this.#cacheControl = directives;
    return this;
  }

  /** @internal */
  build(): PathRoute[] {
    if (this.locations.length === 0) {
      throw invalidConfiguration(
        `The resource handler for ${this.#patterns[0]?.source} has no folder. Call addResourceLocations().`,
      );
    }
    return this.#patterns.map((pattern) => resourceRoute(pattern, this.locations, this.#cacheControl));
  }
}

/** The paths that serve static files. */
export class ResourceHandlerRegistry {
  readonly #registrations: ResourceHandlerRegistration[] = [];

  /** The part of a path from the pattern's first wildcard on is looked up in the locations. */
  addResourceHandler(...patterns: string[]): ResourceHandlerRegistration {
    const registration = new ResourceHandlerRegistration(patterns);
    this.#registrations.push(registration);
    return registration;
  }

  /** @internal */
  get locations(): string[] {
    return this.#registrations.flatMap(({ locations }) => locations);
  }

  /** @internal */
  build(): PathRoute[] {
    return this.#registrations.flatMap((registration) => registration.build());
  }
}

/** Turns on the serving of `public/`. */
export class DefaultServletHandlerConfigurer {
  /** @internal */
  isEnabled = false;

  /** Serves `public/` for the paths that nothing else takes. */
  enable(): this {
    this.isEnabled = true;
    return this;
  }
}
