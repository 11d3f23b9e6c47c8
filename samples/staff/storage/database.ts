import { fileURLToPath } from 'node:url';
import { Component, Environment, inject, Logger, PostConstruct, PreDestroy } from 'hono-webmvc';
import { TransactionManager } from 'hono-webmvc/transaction';
import { Kysely } from 'kysely';
import * as z from 'zod';
import { migrate } from './migrations.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';
import type { Tables } from './tables.js';

const DEFAULT_FILE = fileURLToPath(new URL('../data/staff.db', import.meta.url));

function chosenEngine(env: Environment, logger: Logger) {
  const url = env.get('DATABASE_URL', z.string().startsWith('postgres').optional());
  return url ? postgres(url, logger) : sqlite(env.get('DATABASE_FILE', z.string().min(1).default(DEFAULT_FILE)));
}

/** PostgreSQL if DATABASE_URL is set, and otherwise SQLite. Repositories build their queries on `current`. */
@Component()
export class Database extends TransactionManager<Kysely<Tables>> {
  readonly #engine = chosenEngine(inject(Environment), inject(Logger));
  protected readonly client = new Kysely<Tables>({ dialect: this.#engine.dialect });

  protected begin<T>(work: (transaction: Kysely<Tables>) => Promise<T>): Promise<T> {
    return this.client.transaction().execute(work);
  }

  @PostConstruct()
  open(): Promise<void> {
    return migrate(this.client, this.#engine);
  }

  /** Whether a query failed because a value must be unique, and another row has it. */
  isDuplicate(error: unknown): boolean {
    return error instanceof Error && 'code' in error && error.code === this.#engine.duplicateCode;
  }

  @PreDestroy()
  close(): Promise<void> {
    return this.client.destroy();
  }
}
