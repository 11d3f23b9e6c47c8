import { createHash } from 'node:crypto';
import type { Awaitable, HttpSession, WebRequest } from 'hono-webmvc';
import type { Principal } from '../principal.js';
import { andThen, attempt, keep } from '../support.js';
import type { Account, Accounts } from './accounts.js';

// A stored format: the attribute is the text `1:<fingerprint>:<name>`. It is a text since that is the cheapest to decode.
const ATTRIBUTE = 'webmvc.login';
const VERSION = '1:';
const FINGERPRINT_LENGTH = 22;

function nameIn(entry: unknown): string | undefined {
  if (typeof entry !== 'string' || !entry.startsWith(VERSION)) return undefined;
  return entry.slice(VERSION.length + FINGERPRINT_LENGTH + 1);
}

/** Keeps in the session who has signed in, and with which password. */
export class SessionLogin {
  readonly #accounts: Accounts;
  readonly #fingerprints = new Map<string, string>();

  constructor(accounts: Accounts) {
    this.#accounts = accounts;
  }

  /** @param name what the user store found the account by */
  async begin(request: WebRequest, name: string, { hash }: Account): Promise<void> {
    const earlier = await request.findSession();
    // What a visitor has gathered, such as a basket, is kept. What another user has left behind is not.
    if ((nameIn(earlier?.getAttribute(ATTRIBUTE)) ?? name) !== name) earlier?.invalidate();
    const session = await request.getSession();
    session.changeId();
    session.setAttribute(ATTRIBUTE, `${VERSION}${this.#fingerprintOf(hash)}:${name}`);
  }

  principalOf(request: WebRequest): Awaitable<Principal | undefined> {
    return andThen(request.findSession(), (session) => session && this.#principalIn(session));
  }

  #principalIn(session: HttpSession): Awaitable<Principal | undefined> {
    const entry = session.getAttribute<string>(ATTRIBUTE);
    const name = nameIn(entry);
    if (name === undefined) return undefined;
    return andThen(this.#accounts.load(name), (account) => {
      if (account && entry?.startsWith(this.#fingerprintOf(account.hash), VERSION.length)) return account.principal;
      // Once the response has left, as under a stream, the session can no longer be ended. The next request does that.
      attempt(
        () => session.invalidate(),
        () => undefined,
      );
      return undefined;
    });
  }

  #fingerprintOf(hash: string): string {
    const known = this.#fingerprints.get(hash);
    if (known) return known;
    return keep(
      this.#fingerprints,
      hash,
      createHash('sha256').update(hash).digest('base64url').slice(0, FINGERPRINT_LENGTH),
    );
  }
}
