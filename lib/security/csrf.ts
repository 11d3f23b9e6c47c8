import { type CorsVerdict, PathMatcher, ResponseStatusException, type WebRequest } from 'hono-webmvc';
import { checkOptions, listOf, misconfigured } from './support.js';

/** The options of `http.csrf()`. */
export interface CsrfOptions {
  /** Other origins whose pages may send any request, such as `https://admin.example.com`. */
  readonly trustedOrigins?: string | readonly string[] | undefined;
  /** Patterns of the paths that any site may send to, such as a payment provider's way back. */
  readonly ignore?: string | readonly string[] | undefined;
}

function toOrigin(given: string): string {
  const origin = String(given).toLowerCase().replace(/\/$/, '');
  const isOrigin = /^[a-z][\w+.-]*:\/\/[^/*?#@\s]+$/.test(origin) && URL.canParse(origin);
  // A browser leaves out the default port, and writes the host in ASCII.
  if (isOrigin) return /^https?:/.test(origin) ? new URL(origin).origin : origin;
  throw misconfigured(`The trusted origin "${given}" is not a scheme and a host. Write it like https://example.com.`);
}

/** Behind a proxy that ends TLS, a page's origin has https where the request's has http. The reverse is not ours. */
function isOwn(origin: string, request: WebRequest): boolean {
  const own = new URL(request.url).origin;
  return origin === own || origin === own.replace(/^http:/, 'https:');
}

function isFromElsewhere(request: WebRequest, origin: string | undefined): boolean {
  const site = request.getHeader('sec-fetch-site');
  // `none` is the user's own doing, as with a bookmark. Browsers send the header only to https and to localhost.
  if (site !== undefined && site !== 'none') return site !== 'same-origin';
  return origin !== undefined && !isOwn(origin, request);
}

/** Refuses what a page of another origin has a browser send, with the user's cookies, to change something. */
export class CsrfProtection {
  readonly #trusted = new Set<string>();
  readonly #ignored: PathMatcher[] = [];

  adjust(options: CsrfOptions): void {
    checkOptions('csrf()', options, ['trustedOrigins', 'ignore']);
    for (const origin of listOf(options.trustedOrigins ?? [])) this.#trusted.add(toOrigin(origin));
    for (const pattern of listOf(options.ignore ?? [])) this.#ignored.push(new PathMatcher(pattern, 'csrf()'));
  }

  check(request: WebRequest, cors: CorsVerdict): void {
    const { method } = request;
    if (method === 'GET' || method === 'HEAD' || method === 'OPTIONS') return;
    const origin = request.getHeader('origin');
    if (!isFromElsewhere(request, origin) || cors.trustsOrigin || this.#trusted.has(origin ?? '')) return;
    if (this.#ignored.some((matcher) => matcher.matches(request.canonicalPath))) return;
    throw new ResponseStatusException(403, 'The request comes from a page of another origin');
  }
}
