import { type CorsMapping, type CorsRule, toOriginPatterns, toOrigins } from '../dispatch/cors-rule.js';
import { PathPattern } from '../http/path/path-pattern.js';

/** Who may call some paths from another origin. By default: any origin and header, GET, HEAD and POST, no credentials. */
export class CorsRegistration {
  readonly #rule: CorsRule;

  constructor(rule: CorsRule) {
    this.#rule = rule;
  }

  allowedOrigins(...origins: string[]): this {
    return this.#with({ origins: toOrigins(origins) });
  }

  /** Such as `https://*.example.com` or `http://localhost:[*]`. */
  allowedOriginPatterns(...patterns: string[]): this {
    return this.#with({ originPatterns: toOriginPatterns(patterns) });
  }

  allowedMethods(...methods: string[]): this {
    return this.#with({ methods: methods.map((method) => method.toUpperCase()) });
  }

  allowedHeaders(...headers: string[]): this {
    return this.#with({ headers: headers.map((header) => header.toLowerCase()) });
  }

  exposedHeaders(...headers: string[]): this {
    return this.#with({ exposedHeaders: headers });
  }

  allowCredentials(allowsCredentials: boolean): this {
    return this.#with({ allowsCredentials });
  }

  /** Seconds for which a browser may keep the answer to a preflight. 1,800 by default. */
  maxAge(maxAge: number): this {
    return this.#with({ maxAge });
  }

  #with(changes: CorsRule): this {
    Object.assign(this.#rule, changes);
    return this;
  }
}

/**
 * The CORS rules of a dispatcher. The first whose pattern matches applies, before any interceptor.
 * @example
 * registry.addMapping('/api/**').allowedOrigins('https://app.example.com')
 */
export class CorsRegistry {
  readonly #mappings: CorsMapping[];

  constructor(mappings: CorsMapping[]) {
    this.#mappings = mappings;
  }

  addMapping(pattern: string): CorsRegistration {
    const rule: CorsRule = {};
    this.#mappings.push({ pattern: new PathPattern(pattern, 'a CORS mapping'), rule });
    return new CorsRegistration(rule);
  }
}
