import { inject, Repository } from 'hono-webmvc';
import type { Photo } from '../domain/photo.js';
import { Database } from './database.js';

@Repository()
export class PhotoRepository {
  readonly #database = inject(Database);

  find(employeeId: number): Photo | undefined {
    const sql = 'SELECT name, type, bytes FROM photo WHERE employeeId = ?';
    const row = this.#database.first<Omit<Photo, 'bytes'> & { bytes: ArrayBuffer }>(sql, [employeeId]);
    return row && { ...row, bytes: new Uint8Array(row.bytes) };
  }

  save(employeeId: number, { name, type, bytes }: Photo): void {
    this.#database.run('REPLACE INTO photo VALUES (?,?,?,?)', [employeeId, name, type, bytes]);
  }

  delete(employeeId: number): void {
    this.#database.run('DELETE FROM photo WHERE employeeId = ?', [employeeId]);
  }
}
