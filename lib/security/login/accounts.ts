import { createHash, createHmac, randomUUID } from 'node:crypto';
import { type ApplicationContext, type Awaitable, ResponseStatusException } from 'hono-webmvc';
import { PasswordEncoder } from '../passwords/password-encoder.js';
import { Turnstile, tooBusy } from '../passwords/turnstile.js';
import { type Principal, toPrincipal, UserDetailsService } from '../principal.js';
import { andThen, attempt, keep } from '../support.js';
import { LoginAttempts } from './login-attempts.js';

/** A user who can sign in. */
export interface Account {
  readonly principal: Principal;
  readonly hash: string;
}

export interface Credentials {
  readonly name: string;
  readonly password: string;
  readonly address: string | undefined;
  /** Whether the client sends them with every request, so that a match is worth remembering. */
  readonly areRepeated?: boolean;
}

const MAX_NAME_LENGTH = 320;
const MAX_PASSWORD_LENGTH = 1024;
/** The logins that may be under way or waiting, in all and for one name and address. */
const MAX_LOGINS = 1000;
const MAX_LOGINS_OF_ONE = 250;
const REMEMBERED_FOR = 300_000;

/** A database may take names that differ in case, accents or spaces for one, so the count does. */
function keyOf({ name, address = '' }: Credentials): string {
  const bare = name.normalize('NFKD').replace(/[\p{M}\p{C}\s]/gu, '');
  const folded = bare.toLowerCase().toUpperCase();
  return createHash('sha256').update(`${address} ${folded}`).digest('base64url');
}

/** Whatever status the store's own error has, it must not look like the client's fault. */
function orUnavailable<T>(what: string, work: () => Awaitable<T>): Awaitable<T> {
  return attempt(work, (cause) => {
    throw new ResponseStatusException(503, `${what} is not available`, { cause });
  });
}

/** Loads users and checks their passwords, for the form and for Basic alike. */
export class Accounts {
  readonly #users: UserDetailsService;
  readonly #encoder: PasswordEncoder;
  readonly #attempts: LoginAttempts;
  /** By key. One attempt at a time, or a client's parallel requests with the right password would fill its count. */
  readonly #turnstiles = new Map<string, Turnstile>();
  #logins = 0;
  /** Until when a pair of hash and password is known to match, by a digest under `#secret`. */
  readonly #matches = new Map<string, number>();
  #secret: string | undefined;
  #decoyHash: string | undefined;

  constructor(root: ApplicationContext) {
    this.#users = root.getBean(UserDetailsService);
    this.#encoder = root.getBean(PasswordEncoder);
    this.#attempts = root.getBean(LoginAttempts);
  }

  load(name: string): Awaitable<Account | undefined> {
    const loaded = orUnavailable('The user store', () => this.#users.loadUserByUsername(name));
    return andThen(loaded, (user) => {
      if (!user) return undefined;
      const principal = toPrincipal(user, 'loadUserByUsername');
      return typeof user.password === 'string' && user.password ? { principal, hash: user.password } : undefined;
    });
  }

  /** The account, if the password is its own. Throws a 429 after too many failures. */
  async signIn(credentials: Credentials): Promise<Account | undefined> {
    const { name, password } = credentials;
    // PostgreSQL takes a NUL in a text for an error.
    const isName = name !== '' && name.length <= MAX_NAME_LENGTH && !name.includes('\0');
    if (!isName || password.length > MAX_PASSWORD_LENGTH) return undefined;
    if (this.#logins >= MAX_LOGINS) throw tooBusy();
    const key = keyOf(credentials);
    const turnstile = this.#turnstiles.get(key) ?? new Turnstile(1, MAX_LOGINS_OF_ONE);
    this.#turnstiles.set(key, turnstile);
    this.#logins++;
    try {
      return await turnstile.run(() => this.#counted(key, credentials));
    } finally {
      this.#logins--;
      if (turnstile.isIdle && this.#turnstiles.get(key) === turnstile) this.#turnstiles.delete(key);
    }
  }

  async #counted(key: string, credentials: Credentials): Promise<Account | undefined> {
    const counter = 'The count of failed logins';
    const wait = await orUnavailable(counter, () => this.#attempts.begin(key));
    if (wait !== 0) {
      const headers = { 'retry-after': String(Math.ceil(wait)) };
      throw new ResponseStatusException(429, 'Too many failed logins. Try again later', { headers });
    }
    let isWrong = false;
    try {
      const account = await this.#check(credentials);
      isWrong = account === undefined;
      return account;
    } finally {
      if (!isWrong) await orUnavailable(counter, () => this.#attempts.forgive(key));
    }
  }

  async #check({ name, password, areRepeated }: Credentials): Promise<Account | undefined> {
    const account = await this.load(name);
    if (!account) return this.#takeAsLong(password);
    const matches = areRepeated
      ? this.#matchesAgain(password, account.hash)
      : this.#encoder.matches(password, account.hash);
    return (await matches) === true ? account : undefined;
  }

  /** So that the time does not tell which names exist. Making the decoy costs what checking against it does. */
  async #takeAsLong(password: string): Promise<undefined> {
    if (this.#decoyHash === undefined) this.#decoyHash = await this.#encoder.encode(randomUUID());
    else await this.#encoder.matches(password, this.#decoyHash);
  }

  async #matchesAgain(password: string, hash: string): Promise<boolean> {
    this.#secret ??= randomUUID();
    const digest = createHmac('sha256', this.#secret)
      .update(JSON.stringify([hash, password]))
      .digest('base64');
    if ((this.#matches.get(digest) ?? 0) > Date.now()) return true;
    const matches = await this.#encoder.matches(password, hash);
    if (matches === true) keep(this.#matches, digest, Date.now() + REMEMBERED_FOR);
    return matches;
  }
}
