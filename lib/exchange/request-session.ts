import { cookieValues } from '../http/cookies.js';
import { splitList } from '../http/headers.js';
import type { SessionAccess } from '../session/session-access.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { Exchange } from './exchange.js';
import { type ExchangeRequest, headerIn } from './exchange-request.js';
import type { WebResponse } from './web-response.js';

/** A shared cache may replay a stored response's Set-Cookie to other users. */
function keepFromSharedCaches(response: WebResponse): void {
  const directives = splitList(response.getHeader('cache-control'));
  if (directives.length === 0 || directives.some((directive) => /^(?:private|no-store)$/i.test(directive))) return;
  const others = directives.filter((directive) => !/^(?:public|s-maxage)/i.test(directive));
  response.setHeader('cache-control', ['private', ...others].join(', '));
}

/** Saves the session, and sends its cookie if that changes. */
export function commitSession(session: SessionAccess, exchange: Exchange, response: WebResponse): Awaitable<void> {
  if (session.wasRead) exchange.limitCaching('private, no-cache');
  return andThen(session.commit(), (value) => {
    if (value === undefined) return;
    const { name, options } = exchange.host.sessions.cookie;
    response.addCookie(name, value, value ? options : { ...options, maxAge: 0 });
    keepFromSharedCaches(response);
  });
}

/** A browser sends one cookie of a name for each path and domain that has one. More than these are not looked up. */
const MAX_SESSION_COOKIES = 4;

export function sessionCookiesOf(request: ExchangeRequest): string[] {
  const { name } = request.exchange.host.sessions.cookie;
  const values = cookieValues(headerIn(request, 'cookie'), name);
  return values.length > MAX_SESSION_COOKIES ? values.slice(0, MAX_SESSION_COOKIES) : values;
}
