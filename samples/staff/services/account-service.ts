import { inject, Service } from 'hono-webmvc';
import { type UserDetails, UserDetailsService } from 'hono-webmvc/security';
import { AccountRepository } from '../storage/index.js';

/** All that the framework needs to sign users in, by the form or by HTTP Basic. */
@Service(UserDetailsService)
export class AccountService implements UserDetailsService {
  readonly #accounts = inject(AccountRepository);

  async loadUserByUsername(name: string): Promise<UserDetails | undefined> {
    const account = await this.#accounts.find(name);
    return account && { name: account.username, roles: [account.role], password: account.passwordHash };
  }
}
