import type { Logger } from 'hono-webmvc';
import { PostgresDialect } from 'kysely';
import type { Pool } from 'pg';
import type { Engine } from './engine.js';

const CONNECT_TIMEOUT = 10_000;

async function openPool(connectionString: string, logger: Logger): Promise<Pool> {
  const pg = await import('pg');
  // Ids and counts are bigints, which pg would give as text.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({ connectionString, types, connectionTimeoutMillis: CONNECT_TIMEOUT });
  // Without listeners, a lost connection ends the process. One that is in use reports its loss through its query.
  pool.on('error', (error) => logger.warn(`An idle database connection was lost: ${error.message}`));
  pool.on('connect', (connection) => connection.on('error', () => {}));
  return pool;
}

export function postgres(url: string, logger: Logger): Engine {
  return {
    dialect: new PostgresDialect({ pool: () => openPool(url, logger) }),
    duplicateCode: '23505',
    types: {
      id: 'bigint primary key generated always as identity',
      integer: 'bigint',
      bytes: 'bytea',
      sortKey: 'text collate "C"',
    },
  };
}
