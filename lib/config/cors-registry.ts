import type { CorsRule } from '../dispatch/cors.js';
import { PathPattern } from '../http/path-pattern.js';
import { invalidConfiguration } from '../support/startup-error.js';

function normalizeOrigins(origins: readonly string[]): string[] {
  return origins
    .flatMap((origin) => origin.split(/,(?![^[]*\])/))
    .map((origin) => origin.trim().replace(/\/$/, '').toLowerCase());
}

/** A star is any text; a closing `:[8080,8081]` or `:[*]` lists ports. */
function compileOriginPattern(pattern: string): RegExp {
  const [, start = '', ports] = /^(.*?)(?::\[(\*|[\d,]+)\])?$/.exec(pattern) ?? [];
  const host = start.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  if (ports === undefined) return new RegExp(`^${host}$`);
  return new RegExp(`^${host}${ports === '*' ? '(?::\\d+)?' : `:(?:${ports.replaceAll(',', '|')})`}$`);
}

/** Who may call some paths from another origin. By default: any origin and header, GET, HEAD and POST, no credentials. */
export class CorsRegistration {
  #rule: CorsRule;
  #namesOrigins = false;

  /** @internal */
  constructor(pattern: string) {
    this.#rule = {
      pattern: new PathPattern(pattern, 'a CORS mapping'),
      origins: ['*'],
      originPatterns: [],
      methods: ['GET', 'HEAD', 'POST'],
      headers: ['*'],
      exposedHeaders: [],
      allowsCredentials: false,
      maxAge: 1800,
    };
  }

  allowedOrigins(...origins: string[]): this {
    const odd = normalizeOrigins(origins).find((origin) => !/^(?:\*|null|[a-z][\w+.-]*:\/\/[^/*?#]+)$/.test(origin));
    if (odd !== undefined) {
      throw invalidConfiguration(
        `No browser sends the origin "${odd}". Write it like https://example.com, or use allowedOriginPatterns().`,
      );
    }
    this.#namesOrigins = true;
    return this.#with({ origins: normalizeOrigins(origins) });
  }

  /** Such as `https://*.example.com` or `http://localhost:[*]`. */
  allowedOriginPatterns(...patterns: string[]): this {
    const origins = this.#namesOrigins ? this.#rule.origins : [];
    return this.#with({ origins, originPatterns: normalizeOrigins(patterns).map(compileOriginPattern) });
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

  /** @internal */
  build(): CorsRule {
    const { allowsCredentials, origins, pattern } = this.#rule;
    if (!allowsCredentials || !origins.includes('*')) return this.#rule;
    throw invalidConfiguration(
      `The CORS mapping ${pattern.source} allows credentials from any origin. List them in allowedOrigins().`,
    );
  }

  #with(changes: Partial<CorsRule>): this {
    this.#rule = { ...this.#rule, ...changes };
    return this;
  }
}

/** The CORS rules of a dispatcher. The first whose pattern matches applies, before any interceptor. */
export class CorsRegistry {
  readonly #registrations: CorsRegistration[] = [];

  addMapping(pattern: string): CorsRegistration {
    const registration = new CorsRegistration(pattern);
    this.#registrations.push(registration);
    return registration;
  }

  /** @internal */
  build(): CorsRule[] {
    return this.#registrations.map((registration) => registration.build());
  }
}
