import type { Awaitable, SecurityScheme, WebRequest } from 'hono-webmvc';
import type { Principal } from '../principal.js';
import { misconfigured } from '../support.js';
import type { Authenticator } from '../visitor.js';
import type { Accounts } from './accounts.js';

/** `name:password`, or undefined if the header is of another scheme or is malformed. */
function decode(header: string | undefined): string | undefined {
  const encoded = header && /^basic +([a-z\d+/]+={0,2})$/i.exec(header)?.[1];
  if (!encoded) return undefined;
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A name and a password in each request's Authorization header. It starts no session. */
export class HttpBasic implements Authenticator {
  readonly scheme: SecurityScheme = { type: 'http', scheme: 'basic' };
  readonly #challenge: string;
  readonly #accounts: Accounts;
  readonly #hasForm: boolean;

  constructor(realm = 'Restricted', accounts: Accounts, hasForm: boolean) {
    if (!/^[ -~]+$/.test(realm)) throw misconfigured(`The realm "${realm}" cannot be sent. Write it in plain ASCII.`);
    this.#challenge = `Basic realm="${realm.replace(/["\\]/g, '\\$&')}", charset="UTF-8"`;
    this.#accounts = accounts;
    this.#hasForm = hasForm;
  }

  authenticate(request: WebRequest): Awaitable<Principal | undefined> {
    const pair = decode(request.getHeader('authorization'));
    const colon = pair?.indexOf(':') ?? -1;
    if (!pair || colon < 0) return undefined;
    const [name, password] = [pair.slice(0, colon), pair.slice(colon + 1)];
    const account = this.#accounts.signIn({ name, password, address: request.remoteAddress, areRepeated: true });
    return account.then((found) => found?.principal);
  }

  /** Where there is a form, a browser is not made to open its own dialog, from which nobody can sign out. */
  challenge(request: WebRequest): string | undefined {
    return this.#hasForm && request.getHeader('sec-fetch-site') !== undefined ? undefined : this.#challenge;
  }
}
