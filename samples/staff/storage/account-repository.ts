import { inject, Repository } from 'hono-webmvc';
import { Database } from './database.js';

@Repository()
export class AccountRepository {
  readonly #database = inject(Database);

  async passwordHashOf(username: string): Promise<string | undefined> {
    const query = this.#database.current.selectFrom('account').selectAll().where('username', '=', username);
    return (await query.executeTakeFirst())?.passwordHash;
  }

  async save(username: string, passwordHash: string): Promise<void> {
    await this.#database.current
      .insertInto('account')
      .values({ username, passwordHash })
      .onConflict((conflict) => conflict.column('username').doUpdateSet({ passwordHash }))
      .execute();
  }
}
