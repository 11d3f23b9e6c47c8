import { Environment, inject, Logger, PostConstruct, Service, type WebRequest } from 'hono-webmvc';
import * as z from 'zod';
import type { Credentials } from '../domain/credentials.js';
import { AccountRepository } from '../storage/index.js';
import { hashPassword, matchesHash } from './passwords.js';

export const DEMO_LOGIN: Credentials = { username: 'admin', password: 'demo-password' };

/** Who is signed in. The pages and the API share the session, so one login serves both. */
@Service()
export class LoginService {
  readonly #accounts = inject(AccountRepository);
  readonly #logger = inject(Logger);
  readonly #adminPassword = inject(Environment).get('ADMIN_PASSWORD', z.string().min(12).max(200).optional());
  #acceptsDemoLogin = false;

  @PostConstruct()
  async setUpAdmin(): Promise<void> {
    const { username, password } = DEMO_LOGIN;
    if (this.#adminPassword || !(await this.#accounts.passwordHashOf(username))) {
      await this.#accounts.save(username, await hashPassword(this.#adminPassword ?? password));
    }
    this.#acceptsDemoLogin = await this.#accepts(DEMO_LOGIN);
    if (this.#acceptsDemoLogin) this.#logger.warn('The demo login is on. Set ADMIN_PASSWORD to replace it.');
  }

  /** For the sign-in page to show, for as long as it works. */
  get demoLogin(): Credentials | undefined {
    return this.#acceptsDemoLogin ? DEMO_LOGIN : undefined;
  }

  async currentUser(request: WebRequest): Promise<string | undefined> {
    return (await request.getSession(false))?.getAttribute<string>('user');
  }

  /** False if the credentials are wrong. */
  async signIn(request: WebRequest, credentials: Credentials): Promise<boolean> {
    if (!(await this.#accepts(credentials))) return false;
    const session = await request.getSession();
    // Whoever knew the id before the login must not share in it.
    session.changeId();
    session.setAttribute('user', credentials.username);
    return true;
  }

  async signOut(request: WebRequest): Promise<void> {
    (await request.getSession(false))?.invalidate();
  }

  async #accepts({ username, password }: Credentials): Promise<boolean> {
    return matchesHash(password, await this.#accounts.passwordHashOf(username));
  }
}
