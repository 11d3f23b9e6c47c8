import { inject, Repository } from 'hono-webmvc';
import type { Account } from '../domain/account.js';
import { Database } from './database.js';

@Repository()
export class AccountRepository {
  readonly #database = inject(Database);

  async find(username: string): Promise<Account | undefined> {
    return this.#database.current.selectFrom('account').selectAll().where('username', '=', username).executeTakeFirst();
  }

  /** Leaves the account alone if it exists, as when another server has just added it. */
  async add(account: Account): Promise<void> {
    await this.#database.current
      .insertInto('account')
      .values(account)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async changePassword(username: string, passwordHash: string): Promise<void> {
    await this.#database.current
      .updateTable('account')
      .set({ passwordHash })
      .where('username', '=', username)
      .execute();
  }

  async delete(username: string): Promise<void> {
    await this.#database.current.deleteFrom('account').where('username', '=', username).execute();
  }
}
