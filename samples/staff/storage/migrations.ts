import { type ColumnDefinitionBuilder, type Kysely, type Migration, Migrator, sql } from 'kysely';
import type { Engine } from './engine.js';
import { SAMPLE_EMPLOYEES } from './sample-employees.js';
import { searchText } from './search-text.js';
import type { Tables } from './tables.js';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

/** A file of version 1 has these tables already, and no record of any migration. */
async function createTables(db: Kysely<Tables>, { types }: Engine): Promise<void> {
  if ((await db.introspection.getTables()).some(({ name }) => name === 'employee')) return;
  await db.schema
    .createTable('employee')
    .addColumn('id', sql.raw(types.id))
    .addColumn('name', 'text', required)
    .addColumn('title', 'text', required)
    .addColumn('department', 'text', required)
    .addColumn('email', 'text', required)
    .addColumn('phone', 'text')
    .addColumn('startDate', 'text', required)
    .addColumn('searchText', sql.raw(types.sortKey), required)
    .execute();
  await db.schema
    .createTable('photo')
    .addColumn('employeeId', sql.raw(types.integer), (id) =>
      id.primaryKey().references('employee.id').onDelete('cascade'),
    )
    .addColumn('name', 'text', required)
    .addColumn('type', 'text', required)
    .addColumn('bytes', sql.raw(types.bytes), required)
    .execute();
  await db.schema
    .createTable('account')
    .addColumn('username', 'text', (username) => username.primaryKey())
    .addColumn('passwordHash', 'text', required)
    .execute();
  const rows = SAMPLE_EMPLOYEES.map(([name, title, department, email, phone, startDate]) => {
    return { name, title, department, email, phone, startDate, searchText: searchText(name, title, email) };
  });
  await db.insertInto('employee').values(rows).execute();
}

function indexEmails(db: Kysely<Tables>): Promise<void> {
  return db.schema.createIndex('employee_email').unique().on('employee').expression(sql`lower(email)`).execute();
}

/** Brings a new or an older database up to date, all or nothing. Of servers that start together, one does the work. */
export async function migrate(db: Kysely<Tables>, engine: Engine): Promise<void> {
  const migrations: Record<string, Migration> = {
    '001 tables': { up: (transaction) => createTables(transaction, engine) },
    '002 email index': { up: indexEmails },
  };
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => migrations } }).migrateToLatest();
  if (error) throw error;
}
