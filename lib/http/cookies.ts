import { type CookieOptions as HonoCookieOptions, serialize } from 'hono/utils/cookie';

/** The attributes of a cookie. `path` defaults to the context path, and `secure` to whether the request used https. */
export type CookieOptions = Pick<
  HonoCookieOptions,
  'domain' | 'expires' | 'httpOnly' | 'maxAge' | 'path' | 'secure' | 'sameSite' | 'partitioned' | 'priority'
>;

/** Browsers silently drop a cookie whose name and value are longer. */
const MAX_COOKIE_SIZE = 4096;
/** In seconds. Browsers keep no cookie for more than 400 days, and Hono refuses to ask them to. */
const MAX_LIFETIME = 400 * 24 * 60 * 60;

function decodeValue(text: string): string {
  const value = text.length > 1 && text[0] === '"' && text.endsWith('"') ? text.slice(1, -1) : text;
  try {
    return value.includes('%') ? decodeURIComponent(value) : value;
  } catch {
    return value;
  }
}

/**
 * Every value that a Cookie header has for a name. Hono's parser gives only the first, and drops those that hold a
 * quote or a character beyond ASCII, which browsers do send.
 */
export function cookieValues(header: string | undefined, name: string): string[] {
  const values: string[] = [];
  if (!header?.includes(name)) return values;
  for (let start = 0; start < header.length; ) {
    const semicolon = header.indexOf(';', start);
    const pair = semicolon < 0 ? header.slice(start) : header.slice(start, semicolon);
    start += pair.length + 1;
    const equals = pair.indexOf('=');
    if (equals >= 0 && pair.slice(0, equals).trim() === name) values.push(decodeValue(pair.slice(equals + 1).trim()));
  }
  return values;
}

/** The value of a Set-Cookie header. */
export function formatCookie(name: string, value: string, options: CookieOptions): string {
  const maxAge = options.maxAge && Math.min(options.maxAge, MAX_LIFETIME);
  const latest = Date.now() + (MAX_LIFETIME - 1) * 1000;
  const expires = options.expires && new Date(Math.min(Number(options.expires), latest));
  const line = serialize(name, value, { ...options, maxAge, expires } as never);
  const size = line.search(/;|$/);
  if (size <= MAX_COOKIE_SIZE) return line;
  throw new RangeError(`The cookie ${name} takes ${size} bytes, and browsers keep at most ${MAX_COOKIE_SIZE}`);
}
