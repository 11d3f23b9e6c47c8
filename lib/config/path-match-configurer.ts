import type { Class } from '../support/classes.js';

/** How a dispatcher matches paths. */
export class PathMatchConfigurer {
  /** @internal */
  redirectsTrailingSlash = false;
  readonly #prefixes: { prefix: string; test: (controller: Class) => boolean }[] = [];

  /** Answers `/a/` with a 308 to `/a`, and the other way round, where only the other is mapped. */
  setUseTrailingSlashRedirect(redirects = true): this {
    this.redirectsTrailingSlash = redirects;
    return this;
  }

  /** Puts a prefix before the paths of the controllers that pass the test. The first that fits applies. */
  addPathPrefix(prefix: string, test: (controller: Class) => boolean = () => true): this {
    this.#prefixes.push({ prefix, test });
    return this;
  }

  /** @internal */
  prefixFor(controller: Class): string {
    return this.#prefixes.find(({ test }) => test(controller))?.prefix ?? '';
  }
}
