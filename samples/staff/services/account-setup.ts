import { Environment, inject, Logger, PostConstruct, Service } from 'hono-webmvc';
import { PasswordEncoder } from 'hono-webmvc/security';
import * as z from 'zod';
import { type Account, DEMO_LOGIN } from '../domain/account.js';
import { AccountRepository } from '../storage/index.js';

type Holder = Omit<Account, 'passwordHash'>;

const ADMIN: Holder = { username: DEMO_LOGIN.username, role: 'EDITOR' };
const OTHERS: readonly Holder[] = [
  { username: 'editor', role: 'EDITOR' },
  { username: 'viewer', role: 'VIEWER' },
];

const Password = z.string().min(12).max(200).optional();

/**
 * Brings the accounts in line with ADMIN_PASSWORD, EDITOR_PASSWORD and VIEWER_PASSWORD. The demo password opens the
 * others only for as long as it opens admin's, so that one variable closes every door.
 */
@Service()
export class AccountSetup {
  readonly #accounts = inject(AccountRepository);
  readonly #encoder = inject(PasswordEncoder);
  readonly #env = inject(Environment);
  readonly #logger = inject(Logger);
  /** A hash that is known to be the demo password's. Hashing is slow, so the accounts share it. */
  #demoHash: string | undefined;
  /** For the sign-in page to show: the accounts that the demo password opens. */
  readonly demoAccounts: Holder[] = [];

  @PostConstruct()
  async setUp(): Promise<void> {
    await this.#setUp(ADMIN, true);
    const isDemo = this.demoAccounts.length > 0;
    for (const holder of OTHERS) await this.#setUp(holder, isDemo);
    if (isDemo) this.#logger.warn('The demo logins are on. Set ADMIN_PASSWORD to end them.');
  }

  async #setUp(holder: Holder, allowsDemo: boolean): Promise<void> {
    const password = this.#env.get(`${holder.username.toUpperCase()}_PASSWORD`, Password);
    const stored = await this.#accounts.find(holder.username);
    if (password) return this.#setPassword(holder, password, stored);
    if (stored && !(await this.#isDemoHash(stored.passwordHash))) return;
    if (!allowsDemo) return this.#accounts.delete(holder.username);
    this.#demoHash ??= await this.#encoder.encode(DEMO_LOGIN.password);
    await this.#accounts.add({ ...holder, passwordHash: this.#demoHash });
    this.demoAccounts.push(holder);
  }

  /** A new hash ends the account's sessions, so a server that restarts must keep one that is still right. */
  async #setPassword(holder: Holder, password: string, stored: Account | undefined): Promise<void> {
    if (stored && (await this.#encoder.matches(password, stored.passwordHash))) return;
    const passwordHash = await this.#encoder.encode(password);
    if (stored) await this.#accounts.changePassword(holder.username, passwordHash);
    else await this.#accounts.add({ ...holder, passwordHash });
  }

  async #isDemoHash(hash: string): Promise<boolean> {
    if (hash !== this.#demoHash && (await this.#encoder.matches(DEMO_LOGIN.password, hash))) this.#demoHash = hash;
    return hash === this.#demoHash;
  }
}
