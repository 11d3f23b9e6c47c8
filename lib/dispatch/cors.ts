import { ResponseStatusException } from '../http/errors.js';
import { splitList } from '../http/headers.js';
import { isToken } from '../http/media-type.js';
import type { PathPattern } from '../http/path-pattern.js';
import type { WebRequest } from '../servlet/web-request.js';
import type { WebResponse } from '../servlet/web-response.js';

export interface CorsRule {
  readonly pattern: PathPattern;
  /** In lower case; `*` for any. */
  readonly origins: readonly string[];
  readonly originPatterns: readonly RegExp[];
  readonly methods: readonly string[];
  /** In lower case; `*` for any. */
  readonly headers: readonly string[];
  readonly exposedHeaders: readonly string[];
  readonly allowsCredentials: boolean;
  readonly maxAge: number;
}

export function corsRefusal(reason: string): ResponseStatusException {
  return new ResponseStatusException(403, `The cross-origin request is refused: ${reason}`);
}

function foreignOrigin(request: WebRequest): string | undefined {
  const origin = request.getHeader('origin');
  return origin === undefined || origin === request.exchange.origin ? undefined : origin;
}

export function isPreflight(request: WebRequest): boolean {
  const isAsking = request.method === 'OPTIONS' && request.getHeader('access-control-request-method') !== undefined;
  return isAsking && !request.previous && request.getHeader('origin') !== undefined;
}

function allowedOrigin({ origins, originPatterns }: CorsRule, origin: string): string {
  if (origins.includes('*')) return '*';
  const wanted = origin.toLowerCase();
  if (origins.includes(wanted) || originPatterns.some((pattern) => pattern.test(wanted))) return origin;
  throw corsRefusal('its origin is not allowed');
}

function allowedMethods({ methods }: CorsRule, method: string): readonly string[] {
  if (methods.includes(method)) return methods;
  if (methods.includes('*') && isToken(method)) return [method];
  throw corsRefusal('its method is not allowed');
}

function allowedHeaders({ headers }: CorsRule, asked: readonly string[]): readonly string[] {
  const allowed = asked.filter(
    (name) => isToken(name) && (headers.includes('*') || headers.includes(name.toLowerCase())),
  );
  if (allowed.length > 0 || asked.length === 0) return allowed;
  throw corsRefusal('its headers are not allowed');
}

/** Applies the first rule for the path. True if the request was a preflight, which is then answered. Throws a 403. */
export function applyCors(rules: readonly CorsRule[], request: WebRequest, response: WebResponse): boolean {
  const rule = request.previous ? undefined : rules.find(({ pattern }) => pattern.match(request.lookupSegments));
  if (!rule) return false;
  request.exchange.varyOn('Origin, Access-Control-Request-Method, Access-Control-Request-Headers');
  const asks = isPreflight(request);
  const origin = asks ? request.getHeader('origin') : foreignOrigin(request);
  if (origin === undefined) return false;

  const granted: Record<string, string> = { 'allow-origin': allowedOrigin(rule, origin) };
  const methods = allowedMethods(rule, (asks && request.getHeader('access-control-request-method')) || request.method);
  if (asks) {
    granted['allow-methods'] = methods.join(',');
    granted['allow-headers'] = allowedHeaders(
      rule,
      splitList(request.getHeader('access-control-request-headers')),
    ).join(', ');
    granted['max-age'] = String(rule.maxAge);
    response.setBody(null, undefined);
  }
  granted['expose-headers'] = rule.exposedHeaders.join(', ');
  if (rule.allowsCredentials) granted['allow-credentials'] = 'true';
  for (const [name, value] of Object.entries(granted)) if (value) response.setHeader(`access-control-${name}`, value);
  return asks;
}
