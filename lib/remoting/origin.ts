import { ResponseStatusException, type WebRequest, type WebResponse } from 'hono-webmvc';

const ALLOW_ORIGIN = 'access-control-allow-origin';

/** A request with neither header is no browser's. */
function isFromAnotherOrigin(request: WebRequest): boolean {
  const site = request.getHeader('sec-fetch-site');
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  const origin = request.getHeader('origin');
  return origin !== undefined && origin !== new URL(request.url).origin;
}

/** Refuses another origin's call unless a CORS rule, or Hono's `cors` middleware, has granted it by name. */
export function checkOrigin(request: WebRequest, response: WebResponse): void {
  if (!isFromAnotherOrigin(request)) return;
  const granted = response.getHeader(ALLOW_ORIGIN) ?? request.hono.res.headers.get(ALLOW_ORIGIN);
  if (granted === request.getHeader('origin') && granted !== '*' && granted !== 'null') return;
  throw new ResponseStatusException(403, 'A call from another origin needs a CORS rule that names the origin');
}
