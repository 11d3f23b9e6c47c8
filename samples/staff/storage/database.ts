import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PreDestroy } from 'hono-webmvc';
import Sqlite from 'libsql';
import { createTables } from './tables.js';

type Values = readonly (string | number | Uint8Array | null)[];

/** One SQLite connection. Its calls are synchronous, so no other request runs in the middle of a transaction. */
export class Database {
  readonly #connection: Sqlite.Database;

  private constructor(file: string) {
    this.#connection = new Sqlite(file);
    this.#connection.exec('PRAGMA foreign_keys = ON; PRAGMA busy_timeout = 5000');
  }

  /** Makes and fills the file if it is new. `:memory:` gives a database without a file. */
  static async open(file: string): Promise<Database> {
    await mkdir(dirname(file), { recursive: true });
    const database = new Database(file);
    database.transaction(() => createTables(database));
    return database;
  }

  all<Row>(sql: string, values: Values = []): Row[] {
    return this.#connection.prepare(sql).all(values) as Row[];
  }

  first<Row>(sql: string, values?: Values): Row | undefined {
    return this.all<Row>(sql, values)[0];
  }

  /** Gives the id of the row that was last inserted. */
  run(sql: string, values: Values = []): number {
    return Number(this.#connection.prepare(sql).run(values).lastInsertRowid);
  }

  transaction<T>(work: () => T): T {
    this.run('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this.#connection.inTransaction) this.run('ROLLBACK');
    }
  }

  @PreDestroy()
  close(): void {
    this.#connection.close();
  }
}
