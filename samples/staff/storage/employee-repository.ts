import { inject, Repository } from 'hono-webmvc';
import type { Employee, EmployeeDetails } from '../domain/employee.js';
import type { Search } from '../domain/search.js';
import { Database } from './database.js';
import { searchText } from './search-text.js';

type Row = Omit<Employee, 'phone' | 'hasPhoto'> & { phone: string | null; hasPhoto: number };

const SELECT = `SELECT id, name, title, department, email, phone, startDate,
  EXISTS (SELECT 1 FROM photo WHERE employeeId = employee.id) AS hasPhoto FROM employee`;
const MATCHING = 'WHERE instr(searchText, ?1) AND (?2 IS NULL OR department = ?2)';

function toEmployee(row: Row): Employee {
  return { ...row, phone: row.phone ?? undefined, hasPhoto: row.hasPhoto === 1 };
}

function toValues({ name, title, department, email, phone, startDate }: EmployeeDetails): (string | null)[] {
  return [name, title, department, email, phone ?? null, startDate, searchText(name, title, email)];
}

@Repository()
export class EmployeeRepository {
  readonly #database = inject(Database);

  count({ q, department }: Search): number {
    const sql = `SELECT count(*) AS total FROM employee ${MATCHING}`;
    return this.#database.first<{ total: number }>(sql, [searchText(q), department ?? null])?.total ?? 0;
  }

  search({ q, department, page, size }: Search): Employee[] {
    const sql = `${SELECT} ${MATCHING} ORDER BY searchText, id LIMIT ?3 OFFSET ?4`;
    return this.#database.all<Row>(sql, [searchText(q), department ?? null, size, (page - 1) * size]).map(toEmployee);
  }

  findById(id: number): Employee | undefined {
    return this.#database.all<Row>(`${SELECT} WHERE id = ?`, [id]).map(toEmployee)[0];
  }

  findByEmail(email: string): Employee | undefined {
    return this.#database.all<Row>(`${SELECT} WHERE email = ?`, [email]).map(toEmployee)[0];
  }

  /** Adds an employee if there is no id. Gives the id. */
  save(id: number | undefined, details: EmployeeDetails): number {
    const columns = '(name, title, department, email, phone, startDate, searchText)';
    const values = toValues(details);
    if (id === undefined) return this.#database.run(`INSERT INTO employee ${columns} VALUES (?,?,?,?,?,?,?)`, values);
    this.#database.run(`UPDATE employee SET ${columns} = (?,?,?,?,?,?,?) WHERE id = ?`, [...values, id]);
    return id;
  }

  delete(id: number): void {
    this.#database.run('DELETE FROM employee WHERE id = ?', [id]);
  }
}
