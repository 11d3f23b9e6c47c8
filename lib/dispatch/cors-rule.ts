import type { PathPattern } from '../http/path/path-pattern.js';
import { invalidConfiguration } from '../support/startup-error.js';

/** Who may call from another origin. What is undefined has its default, and gives way when two rules are joined. */
export interface CorsRule {
  /** In lower case; `*` for any, which is the default unless there are patterns. */
  origins?: readonly string[] | undefined;
  originPatterns?: readonly RegExp[] | undefined;
  methods?: readonly string[] | undefined;
  /** In lower case; `*` for any. */
  headers?: readonly string[] | undefined;
  exposedHeaders?: readonly string[] | undefined;
  allowsCredentials?: boolean | undefined;
  maxAge?: number | undefined;
}

export interface CorsMapping {
  readonly pattern: PathPattern;
  readonly rule: CorsRule;
}

function normalizeOrigins(origins: readonly string[]): string[] {
  return origins
    .flatMap((origin) => origin.split(/,(?![^[]*\])/))
    .map((origin) => origin.trim().replace(/\/$/, '').toLowerCase());
}

export function toOrigins(given: readonly string[]): string[] {
  const origins = normalizeOrigins(given);
  const odd = origins.find((origin) => !/^(?:\*|null|[a-z][\w+.-]*:\/\/[^/*?#]+)$/.test(origin));
  if (odd === undefined) return origins;
  throw invalidConfiguration(
    `No browser sends the origin "${odd}". Write it like https://example.com, or use allowedOriginPatterns().`,
  );
}

/** A star is any text; a closing `:[8080,8081]` or `:[*]` lists ports. */
function compileOriginPattern(pattern: string): RegExp {
  const [, start = '', ports] = /^(.*?)(?::\[(\*|[\d,]+)\])?$/.exec(pattern) ?? [];
  const host = start.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  if (ports === undefined) return new RegExp(`^${host}$`);
  return new RegExp(`^${host}${ports === '*' ? '(?::\\d+)?' : `:(?:${ports.replaceAll(',', '|')})`}$`);
}

export function toOriginPatterns(given: readonly string[]): RegExp[] {
  return normalizeOrigins(given).map(compileOriginPattern);
}

export function allowsAnyOrigin({ origins, originPatterns }: CorsRule): boolean {
  return origins ? origins.includes('*') : !originPatterns;
}

/** No host name is longer, and a pattern with several stars would be slow on one that is. */
const MAX_ORIGIN_LENGTH = 280;

export function namesOrigin({ origins = [], originPatterns = [] }: CorsRule, origin: string): boolean {
  const wanted = origin.toLowerCase();
  if (origins.includes(wanted)) return true;
  return wanted.length <= MAX_ORIGIN_LENGTH && originPatterns.some((pattern) => pattern.test(wanted));
}

/** Whether it lets the origin act with the user's cookies. A pattern that takes any host names none. */
export function trustsOrigin(rule: CorsRule, origin: string): boolean {
  const stranger = `${origin.split(':')[0]}://stranger.invalid`;
  const originPatterns = rule.originPatterns?.filter((pattern) => !pattern.test(stranger));
  const isNamed = origin !== '*' && origin !== 'null' && namesOrigin({ origins: rule.origins, originPatterns }, origin);
  return isNamed && rule.allowsCredentials === true && !allowsAnyOrigin(rule);
}

export function checkCorsRule(rule: CorsRule, owner: string, fix: string): void {
  if (rule.allowsCredentials && allowsAnyOrigin(rule))
    throw invalidConfiguration(`${owner} allows credentials from any origin. List them in ${fix}.`);
}

/** As in Spring, lists add up, and for a single value the nearer rule decides. */
export function joinRules(outer: CorsRule | undefined, inner: CorsRule | undefined): CorsRule | undefined {
  if (!outer || !inner) return outer ?? inner;
  const both = <T>(first: readonly T[] | undefined, second: readonly T[] | undefined) =>
    first && second ? [...new Set([...first, ...second])] : (first ?? second);
  return {
    origins: both(outer.origins, inner.origins),
    originPatterns: both(outer.originPatterns, inner.originPatterns),
    methods: both(outer.methods, inner.methods),
    headers: both(outer.headers, inner.headers),
    exposedHeaders: both(outer.exposedHeaders, inner.exposedHeaders),
    allowsCredentials: inner.allowsCredentials ?? outer.allowsCredentials,
    maxAge: inner.maxAge ?? outer.maxAge,
  };
}
