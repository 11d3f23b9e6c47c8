import { inject, Repository } from 'hono-webmvc';
import type { Photo } from '../domain/photo.js';
import { Database } from './database.js';

@Repository()
export class PhotoRepository {
  readonly #database = inject(Database);

  find(employeeId: number): Photo | undefined {
    return this.#database.first<Photo>('SELECT name, type, bytes FROM photo WHERE employeeId = ?', [employeeId]);
  }

  save(employeeId: number, { name, type, bytes }: Photo): void {
    this.#database.run('REPLACE INTO photo VALUES (?,?,?,?)', [employeeId, name, type, bytes]);
  }

  delete(employeeId: number): void {
    this.#database.run('DELETE FROM photo WHERE employeeId = ?', [employeeId]);
  }
}
