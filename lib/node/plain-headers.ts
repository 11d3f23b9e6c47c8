import { checkedHeader } from '../http/headers.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { memoize } from '../support/collections.js';

const SURROUNDING_SPACE = /^[\t\n\r ]+|[\t\n\r ]+$/g;
const NEEDS_CARE = /^[\t ]|[^\t\x20-\x7e\x80-\xff]|[\t ]$/;

const keyOf = memoize((name) => checkedHeader(name, ''));

function valueFor(name: string, given: unknown): string {
  const value = String(given);
  if (!NEEDS_CARE.test(value)) return value;
  const trimmed = value.replace(SURROUNDING_SPACE, '');
  checkedHeader(name, trimmed);
  return trimmed;
}

/**
 * The `Headers` of a response that a middleware is given, kept as Node takes them. To fill and to list Node's own class
 * costs more than all the rest of a dispatch.
 */
export class PlainHeaders {
  readonly #plain: PlainResponse;
  #cookies: string[];
  #owner: Response | undefined;

  private constructor(plain: PlainResponse) {
    this.#plain = plain;
    this.#cookies = plain.cookies ? [...plain.cookies] : [];
  }

  /** @hono/node-server's `Response` keeps the headers as they are given, and any other copies them. */
  static responseFor(plain: PlainResponse): Response {
    const headers = new PlainHeaders(plain);
    headers.#owner = new Response(plain.body, { status: plain.status, headers: headers as unknown as Headers });
    return headers.#owner;
  }

  /** The response as it now stands, unless it is another than the one that was made with these headers. */
  plainOf(response: Response): PlainResponse | undefined {
    if (this.#owner !== response) return undefined;
    const { status, body, headers } = this.#plain;
    return { status, body, headers, cookies: this.#cookies.length > 0 ? this.#cookies : undefined };
  }

  get(name: string): string | null {
    const key = keyOf(String(name));
    if (key === 'set-cookie') return this.#cookies.length > 0 ? this.#cookies.join(', ') : null;
    const { headers } = this.#plain;
    return Object.hasOwn(headers, key) ? (headers[key] as string) : null;
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  set(name: string, value: string): void {
    const key = keyOf(String(name));
    if (key === 'set-cookie') this.#cookies = [valueFor(key, value)];
    else this.#plain.headers[key] = valueFor(key, value);
  }

  append(name: string, value: string): void {
    const key = keyOf(String(name));
    if (key === 'set-cookie') this.#cookies.push(valueFor(key, value));
    else this.set(key, this.has(key) ? `${this.get(key)}, ${valueFor(key, value)}` : value);
  }

  delete(name: string): void {
    const key = keyOf(String(name));
    if (key === 'set-cookie') this.#cookies = [];
    else delete this.#plain.headers[key];
  }

  getSetCookie(): string[] {
    return [...this.#cookies];
  }

  entries(): IterableIterator<[string, string]> {
    const cookies = this.#cookies.map((line): [string, string] => ['set-cookie', line]);
    const all = [...Object.entries(this.#plain.headers), ...cookies];
    return all.sort(([first], [second]) => (first < second ? -1 : Number(first > second))).values();
  }

  keys(): IterableIterator<string> {
    return [...this].map(([name]) => name).values();
  }

  values(): IterableIterator<string> {
    return [...this].map(([, value]) => value).values();
  }

  forEach(visit: (value: string, name: string, headers: this) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.entries();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Headers {
    return new Headers([...this]);
  }
}

Object.setPrototypeOf(PlainHeaders.prototype, Headers.prototype);
