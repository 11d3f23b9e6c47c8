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

/** Version 1 wrote `salt:key` in hex, and salted with that very text. The same scrypt hash becomes a PHC string. */
function toPhcString(hash: string): string {
  const [, salt, key] = /^([\da-f]+):([\da-f]+)$/.exec(hash) ?? [];
  if (!salt || !key) return hash;
  const parts = [Buffer.from(salt), Buffer.from(key, 'hex')].map((bytes) => bytes.toString('base64').replace(/=/g, ''));
  return `$scrypt$ln=14,r=8,p=5$${parts.join('$')}`;
}

/** Before there were roles, every account could edit. One that is added later with no role cannot. */
async function addRoles(db: Kysely<Tables>): Promise<void> {
  await db.schema
    .alterTable('account')
    .addColumn('role', 'text', (role) => role.notNull().defaultTo('VIEWER'))
    .execute();
  for (const { username, passwordHash } of await db.selectFrom('account').selectAll().execute()) {
    const changes = { role: 'EDITOR', passwordHash: toPhcString(passwordHash) } as const;
    await db.updateTable('account').set(changes).where('username', '=', username).execute();
  }
}

/** Brings a new or an older database up to date, all or nothing. Of servers that start together, one does the work. */
export async function migrate(db: Kysely<Tables>, engine: Engine): Promise<void> {
  const migrations: Record<string, Migration> = {
    '001 tables': { up: (transaction) => createTables(transaction, engine) },
    '002 email index': { up: indexEmails },
    '003 roles': { up: addRoles },
  };
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => migrations } }).migrateToLatest();
  if (error) throw error;
}
