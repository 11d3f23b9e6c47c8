import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  SqliteAdapter,
  type SqliteDatabase,
  SqliteDriver,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import type { Engine } from './engine.js';

async function openFile(file: string): Promise<SqliteDatabase> {
  const { default: Sqlite } = await import('libsql');
  await mkdir(dirname(file), { recursive: true });
  const connection = new Sqlite(file);
  connection.exec('PRAGMA foreign_keys = ON; PRAGMA busy_timeout = 5000');
  return connection as unknown as SqliteDatabase;
}

/** Kysely lends its one connection to one transaction or query at a time, which keeps parallel requests apart. */
class Driver extends SqliteDriver {
  /** A plain `begin` would fail, and not wait, if another process wrote between its first read and its first write. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }
}

class Adapter extends SqliteAdapter {
  /** So that a migration that is cut short leaves the file as it was. */
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

/** @param file made if it is new; `:memory:` gives a database without a file */
export function sqlite(file: string): Engine {
  const dialect: Dialect = {
    createDriver: () => new Driver({ database: () => openFile(file) }),
    createAdapter: () => new Adapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
  return {
    dialect,
    duplicateCode: 'SQLITE_CONSTRAINT_UNIQUE',
    types: { id: 'integer primary key autoincrement', integer: 'integer', bytes: 'blob', sortKey: 'text' },
  };
}
