// The page that was refused waits in a cookie, not in a session, so that a crawler cannot fill the session store.

import type { WebRequest, WebResponse } from 'hono-webmvc';

const COOKIE = 'WANTED_PAGE';
const LIFETIME = 1800;
/** Browsers drop a cookie of more than 4,096 bytes. */
const MAX_ENCODED_LENGTH = 3000;

/** One slash and then printable ASCII. Browsers read `//host` and `/\host` as another site, and skip tabs. */
function isOnThisSite(target: string): boolean {
  return /^\/(?![/\\])[!-~]*$/.test(target);
}

function setCookie(response: WebResponse, loginUrl: string, value: string): void {
  const options = { path: loginUrl, httpOnly: true, sameSite: 'Lax', maxAge: value ? LIFETIME : 0 } as const;
  response.addCookie(COOKIE, value, options);
}

export function rememberWantedPage(request: WebRequest, response: WebResponse, loginUrl: string): void {
  // A frame or a script's request is not where the user wanted to go.
  if ((request.getHeader('sec-fetch-dest') ?? 'document') !== 'document') return;
  const { pathname, search } = new URL(request.url);
  const target = pathname + search;
  const isKept = isOnThisSite(target) && encodeURIComponent(target).length <= MAX_ENCODED_LENGTH;
  setCookie(response, loginUrl, isKept ? target : '');
}

/** The cookie is the client's text, and a sibling subdomain can set it. */
export function takeWantedPage(request: WebRequest, response: WebResponse, loginUrl: string): string {
  const target = request.getCookie(COOKIE);
  if (target !== undefined) setCookie(response, loginUrl, '');
  const home = request.urlFor('/');
  if (target === undefined || !isOnThisSite(target)) return home;
  const { pathname } = new URL(target, 'http://app');
  return `${pathname}/`.startsWith(home) && isOnThisSite(pathname) ? target : home;
}
