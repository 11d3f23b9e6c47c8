import type { Database } from './database.js';
import { SAMPLE_EMPLOYEES } from './sample-employees.js';
import { searchText } from './search-text.js';

const TABLES = [
  `CREATE TABLE employee (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    title TEXT NOT NULL,
    department TEXT NOT NULL,
    email TEXT NOT NULL UNIQUE COLLATE NOCASE,
    phone TEXT,
    startDate TEXT NOT NULL,
    searchText TEXT NOT NULL
  )`,
  `CREATE TABLE photo (
    employeeId INTEGER PRIMARY KEY REFERENCES employee ON DELETE CASCADE,
    name TEXT NOT NULL,
    type TEXT NOT NULL,
    bytes BLOB NOT NULL
  )`,
  'CREATE TABLE account (username TEXT PRIMARY KEY, passwordHash TEXT NOT NULL)',
];

/** Sets up a new database, with sample data. One that has been set up is left as it is. */
export function createTables(database: Database): void {
  if (database.first("SELECT 1 FROM sqlite_schema WHERE name = 'employee'")) return;
  for (const table of TABLES) database.run(table);
  for (const row of SAMPLE_EMPLOYEES) {
    const [name, title, , email] = row;
    database.run('INSERT INTO employee VALUES (NULL,?,?,?,?,?,?,?)', [...row, searchText(name, title, email)]);
  }
}
