// Servlet mappings, filters, interceptors and handlers all match one form of the path, the canonical one: decoded,
// except that a `/` or `%` inside a segment stays `%2F` or `%25`.

export interface RequestTarget {
  /** Still percent-encoded, with dot segments resolved. */
  readonly rawPath: string;
  readonly query: string | undefined;
}

const NEEDS_RESOLVING = /\/\.|%2e|[\\#]/i;

export function targetOf(url: string): RequestTarget {
  const start = url.indexOf('/', url.indexOf(':') + 3);
  const question = url.indexOf('?', start);
  const rawPath = question < 0 ? url.slice(start) : url.slice(start, question);
  const query = question < 0 ? undefined : url.slice(question + 1);
  if (start >= 0 && !NEEDS_RESOLVING.test(rawPath) && !query?.includes('#')) return { rawPath, query };
  const { pathname, search } = new URL(url);
  return { rawPath: pathname, query: search ? search.slice(1) : undefined };
}

export function escapeSegment(segment: string): string {
  return segment.replace(/[%/]/g, encodeURIComponent);
}

export function unescapeSegment(segment: string): string {
  return segment.includes('%') ? segment.replaceAll('%2F', '/').replaceAll('%25', '%') : segment;
}

/** Undefined if an escape is malformed or is not UTF-8. */
export function canonicalPath(rawPath: string): string | undefined {
  if (!rawPath.includes('%')) return rawPath;
  try {
    return rawPath.replace(/[^/]+/g, (segment) => escapeSegment(decodeURIComponent(segment)));
  } catch {
    return undefined;
  }
}

/** The decoded segments of a canonical path. `/` has one, which is empty. */
export function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (let start = 1; start <= path.length; ) {
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    segments.push(unescapeSegment(path.slice(start, end)));
    start = end + 1;
  }
  return segments;
}

export function isWithin(path: string, prefix: string): boolean {
  return path.startsWith(prefix) && (path.length === prefix.length || path[prefix.length] === '/');
}

/** Two slashes at the start of a location would name another host. */
export function onThisSite(location: string): string {
  return location.startsWith('//') ? location.replace(/^\/+/, '/') : location;
}

export function withLeadingSlash(path: string): string {
  return path.startsWith('/') ? path : `/${path}`;
}
