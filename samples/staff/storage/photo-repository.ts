import { inject, Repository } from 'hono-webmvc';
import type { Photo } from '../domain/photo.js';
import { Database } from './database.js';

@Repository()
export class PhotoRepository {
  readonly #database = inject(Database);

  async find(employeeId: number): Promise<Photo | undefined> {
    const row = await this.#database.current
      .selectFrom('photo')
      .select(['name', 'type', 'bytes'])
      .where('employeeId', '=', employeeId)
      .executeTakeFirst();
    return row && { ...row, bytes: new Uint8Array(row.bytes) };
  }

  async save(employeeId: number, { name, type, bytes }: Photo): Promise<void> {
    await this.#database.current
      .insertInto('photo')
      .values({ employeeId, name, type, bytes })
      .onConflict((conflict) => conflict.column('employeeId').doUpdateSet({ name, type, bytes }))
      .execute();
  }

  async delete(employeeId: number): Promise<void> {
    await this.#database.current.deleteFrom('photo').where('employeeId', '=', employeeId).execute();
  }
}
