import { splitList } from '../http/headers.js';
import { SessionAccess } from '../session/session-access.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

export function sessionAccessOf({ exchange, services, servletContext: { sessions } }: WebRequest): SessionAccess {
  exchange.session ??= new SessionAccess(
    services.sessionStore ?? exchange.container.sharedSessionStore(),
    { codec: sessions.codec, timeout: sessions.timeout, isSealed: () => exchange.hasAnswered },
    exchange.cookie(sessions.cookie.name),
  );
  return exchange.session;
}

/** A shared cache may replay a stored response's Set-Cookie to other users. */
function keepFromSharedCaches(response: WebResponse): void {
  const directives = splitList(response.getHeader('cache-control'));
  if (directives.length === 0 || directives.some((directive) => /^(?:private|no-store)$/i.test(directive))) return;
  const others = directives.filter((directive) => !/^(?:public|s-maxage)/i.test(directive));
  response.setHeader('cache-control', ['private', ...others].join(', '));
}

/** Saves the session, if the request has used it, and sends its cookie if that changes. */
export function commitSession(request: WebRequest, response: WebResponse): Awaitable<void> {
  return andThen(request.exchange.session?.commit(), (value) => {
    const { name, options } = request.servletContext.sessions.cookie;
    if (value === undefined) return;
    response.addCookie(name, value, value ? options : { ...options, maxAge: 0 });
    keepFromSharedCaches(response);
  });
}
