import { inject, Repository } from 'hono-webmvc';
import { type ExpressionBuilder, type Selectable, type SqlBool, sql } from 'kysely';
import type { Employee, EmployeeDetails } from '../domain/employee.js';
import { EmailTakenError } from '../domain/errors.js';
import type { Search } from '../domain/search.js';
import { Database } from './database.js';
import { searchText } from './search-text.js';
import type { Tables } from './tables.js';

type Row = Omit<Selectable<Tables['employee']>, 'searchText'> & { photoId: number | null };

function toEmployee({ photoId, ...row }: Row): Employee {
  return { ...row, phone: row.phone ?? undefined, hasPhoto: photoId !== null };
}

function toRow({ name, title, department, email, phone, startDate }: EmployeeDetails) {
  const text = searchText(name, title, email);
  return { name, title, department, email, phone: phone ?? null, startDate, searchText: text };
}

function matching({ q, department }: Search) {
  const pattern = `%${searchText(q).replace(/[%_!]/g, '!$&')}%`;
  const contains = sql<SqlBool>`${sql.ref('searchText')} like ${pattern} escape '!'`;
  return (where: ExpressionBuilder<Tables, 'employee'>) =>
    where.and(department ? [contains, where('department', '=', department)] : [contains]);
}

@Repository()
export class EmployeeRepository {
  readonly #database = inject(Database);

  async count(search: Search): Promise<number> {
    const { total } = await this.#database.current
      .selectFrom('employee')
      .select(({ fn }) => fn.countAll<number>().as('total'))
      .where(matching(search))
      .executeTakeFirstOrThrow();
    return total;
  }

  async search(search: Search): Promise<Employee[]> {
    const rows = await this.#select()
      .where(matching(search))
      .orderBy('searchText')
      .orderBy('id')
      .limit(search.size)
      .offset((search.page - 1) * search.size)
      .execute();
    return rows.map(toEmployee);
  }

  async findById(id: number): Promise<Employee | undefined> {
    const row = await this.#select().where('id', '=', id).executeTakeFirst();
    return row && toEmployee(row);
  }

  async findByEmail(email: string): Promise<Employee | undefined> {
    const row = await this.#select().where(sql`lower(email)`, '=', email.toLowerCase()).executeTakeFirst();
    return row && toEmployee(row);
  }

  /** Adds an employee if there is no id. Gives the id, or undefined if there is no such employee to change. */
  async save(id: number | undefined, details: EmployeeDetails): Promise<number | undefined> {
    const db = this.#database.current;
    const query =
      id === undefined
        ? db.insertInto('employee').values(toRow(details)).returning('id')
        : db.updateTable('employee').set(toRow(details)).where('id', '=', id).returning('id');
    try {
      return (await query.executeTakeFirst())?.id;
    } catch (cause) {
      // Only the index can decide between two requests that give the same address at the same moment.
      throw this.#database.isDuplicate(cause) ? new EmailTakenError(details.email, { cause }) : cause;
    }
  }

  async delete(id: number): Promise<void> {
    await this.#database.current.deleteFrom('employee').where('id', '=', id).execute();
  }

  #select() {
    return this.#database.current
      .selectFrom('employee')
      .select(['id', 'name', 'title', 'department', 'email', 'phone', 'startDate'])
      .select((row) =>
        row.selectFrom('photo').select('employeeId').whereRef('employeeId', '=', 'employee.id').as('photoId'),
      );
  }
}
