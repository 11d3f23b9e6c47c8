import { parse, serialize } from 'hono/utils/cookie';

interface Cookie {
  readonly name: string;
  /** `name=value`, as it came and as it goes back. */
  readonly pair: string;
  readonly domain: string;
  readonly coversSubdomains: boolean;
  readonly path: string;
  readonly isSecure: boolean;
  readonly expires: number;
}

function splitPair(text: string): [name: string, value: string] {
  const [name = '', ...rest] = text.split('=');
  return [name.trim(), rest.join('=').trim()];
}

function expiryOf(attributes: ReadonlyMap<string, string>): number {
  const maxAge = attributes.get('max-age') ?? '';
  if (/^-?\d+$/.test(maxAge)) return Date.now() + Number(maxAge) * 1000;
  const expires = Date.parse(attributes.get('expires') ?? '');
  return Number.isNaN(expires) ? Number.POSITIVE_INFINITY : expires;
}

function parseSetCookie(line: string, url: URL): Cookie {
  const [first = '', ...rest] = line.split(';');
  const [name, value] = splitPair(first);
  const attributes = new Map(rest.map(splitPair).map(([key, text]) => [key.toLowerCase(), text]));
  const domain = attributes.get('domain')?.replace(/^\./, '').toLowerCase();
  const path = attributes.get('path');
  return {
    name,
    pair: `${name}=${value}`,
    domain: domain || url.hostname,
    coversSubdomains: Boolean(domain),
    path: path?.startsWith('/') ? path : url.pathname.slice(0, url.pathname.lastIndexOf('/')) || '/',
    isSecure: attributes.has('secure'),
    expires: expiryOf(attributes),
  };
}

/** As in browsers, the local machine counts as secure without https. */
function fitsHost({ domain, coversSubdomains, isSecure }: Cookie, { hostname, protocol }: URL): boolean {
  if (isSecure && protocol !== 'https:' && !['localhost', '127.0.0.1', '[::1]'].includes(hostname)) return false;
  return hostname === domain || (coversSubdomains && hostname.endsWith(`.${domain}`));
}

function fitsPath({ path }: Cookie, { pathname }: URL): boolean {
  return pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`);
}

/** The cookies of one client, kept and sent by their domain, path, expiry and Secure flag. */
export class CookieJar {
  readonly #home: URL;
  readonly #cookies = new Map<string, Cookie>();

  /** @internal */
  constructor(home: URL) {
    this.#home = home;
  }

  /** The percent-decoded value. Of several cookies with the name, the one with the longest path. */
  get(name: string): string | undefined {
    const cookie = this.#live().find((candidate) => candidate.name === name);
    return cookie && parse(cookie.pair)[name];
  }

  /** Puts a cookie for all paths in place of any with its name. The value is percent-encoded. */
  set(name: string, value: string): void {
    this.delete(name);
    this.store(serialize(name, value, { path: '/', secure: /^__(Host|Secure)-/.test(name) }), this.#home);
  }

  delete(name: string): void {
    for (const [key, cookie] of this.#cookies) if (cookie.name === name) this.#cookies.delete(key);
  }

  /** @internal */
  store(setCookie: string, url: URL): void {
    const cookie = parseSetCookie(setCookie, url);
    if (cookie.name && fitsHost(cookie, url))
      this.#cookies.set(`${cookie.name};${cookie.domain};${cookie.path}`, cookie);
  }

  /** @internal Empty if no cookie goes to the URL. */
  headerFor(url: URL): string {
    const sent = this.#live().filter((cookie) => fitsHost(cookie, url) && fitsPath(cookie, url));
    return sent.map(({ pair }) => pair).join('; ');
  }

  #live(): Cookie[] {
    const now = Date.now();
    return [...this.#cookies.values()]
      .filter(({ expires }) => expires > now)
      .sort((a, b) => b.path.length - a.path.length);
  }
}
