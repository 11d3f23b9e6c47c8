import { secureHeaders } from 'hono/secure-headers';

/** A Hono middleware, which every dispatcher uses as a filter. */
export const securityHeaders = secureHeaders({
  contentSecurityPolicy: { defaultSrc: ["'self'"], baseUri: ["'none'"], formAction: ["'self'"] },
  // Under the default, no-referrer, browsers send forms with "Origin: null". Over plain HTTP nothing else vouches for them.
  referrerPolicy: 'same-origin',
});
