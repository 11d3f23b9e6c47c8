import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { PreDestroy } from 'hono-webmvc';
import sqlite from 'node-sqlite3-wasm';
import { LONGEST_LOCK, removeAbandonedLock } from './abandoned-lock.js';
import { createTables } from './tables.js';

type Values = readonly (string | number | Uint8Array | null)[];

/** Text without case or accents, for searching and sorting. SQLite's own `lower` knows only ASCII. */
function fold(text: unknown): string {
  return String(text)
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** One SQLite connection. Its calls are synchronous, so no other request runs in the middle of a transaction. */
export class Database {
  readonly #connection: sqlite.Database;

  private constructor(file: string) {
    this.#connection = new sqlite.Database(file);
    this.#connection.exec(`PRAGMA foreign_keys = ON; PRAGMA busy_timeout = ${LONGEST_LOCK}`);
    this.#connection.function('fold', fold, { deterministic: true });
  }

  /** Makes and fills the file if it is new. `:memory:` gives a database without a file. */
  static async open(file: string): Promise<Database> {
    mkdirSync(dirname(file), { recursive: true });
    await removeAbandonedLock(file);
    const database = new Database(file);
    database.transaction(() => createTables(database));
    return database;
  }

  all<Row>(sql: string, values: Values = []): Row[] {
    return this.#connection.all(sql, [...values]) as Row[];
  }

  first<Row>(sql: string, values?: Values): Row | undefined {
    return this.all<Row>(sql, values)[0];
  }

  /** Gives the id of the row that was last inserted. */
  run(sql: string, values: Values = []): number {
    return Number(this.#connection.run(sql, [...values]).lastInsertRowid);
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
