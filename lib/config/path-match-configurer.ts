import type { Class } from '../support/classes.js';

export class PathChoices {
  redirectsTrailingSlash = false;
  readonly prefixes: { prefix: string; test: (controller: Class) => boolean }[] = [];

  prefixFor(controller: Class): string {
    return this.prefixes.find(({ test }) => test(controller))?.prefix ?? '';
  }
}

/** How a dispatcher matches paths. */
export class PathMatchConfigurer {
  readonly #choices: PathChoices;

  constructor(choices: PathChoices) {
    this.#choices = choices;
  }

  /** Answers `/a/` with a 308 to `/a`, and the other way round, where only the other is mapped. */
  setUseTrailingSlashRedirect(redirects = true): this {
    this.#choices.redirectsTrailingSlash = redirects;
    return this;
  }

  /** Puts a prefix before the paths of the controllers that pass the test. The first that fits applies. */
  addPathPrefix(prefix: string, test: (controller: Class) => boolean = () => true): this {
    this.#choices.prefixes.push({ prefix, test });
    return this;
  }
}
