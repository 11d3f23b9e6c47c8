import { inject, Repository } from 'hono-webmvc';
import { Database } from './database.js';

@Repository()
export class AccountRepository {
  readonly #database = inject(Database);

  passwordHashOf(username: string): string | undefined {
    const sql = 'SELECT passwordHash FROM account WHERE username = ?';
    return this.#database.first<{ passwordHash: string }>(sql, [username])?.passwordHash;
  }

  save(username: string, passwordHash: string): void {
    this.#database.run('REPLACE INTO account VALUES (?,?)', [username, passwordHash]);
  }
}
