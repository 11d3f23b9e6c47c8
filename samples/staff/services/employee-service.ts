import { inject, Service } from 'hono-webmvc';
import type { Employee, EmployeeDetails } from '../domain/employee.js';
import { EmailTakenError, EmployeeNotFoundError } from '../domain/errors.js';
import type { Photo } from '../domain/photo.js';
import type { EmployeePage, Search } from '../domain/search.js';
import { Database } from '../storage/database.js';
import { EmployeeRepository, PhotoRepository } from '../storage/index.js';

@Service()
export class EmployeeService {
  readonly #database = inject(Database);
  readonly #employees = inject(EmployeeRepository);
  readonly #photos = inject(PhotoRepository);

  /** A page past the end is empty. */
  search(search: Search): EmployeePage {
    const total = this.#employees.count(search);
    const pageCount = Math.ceil(total / search.size);
    const items = search.page > pageCount ? [] : this.#employees.search(search);
    return { items, total, page: search.page, pageCount };
  }

  get(id: number): Employee {
    const employee = this.#employees.findById(id);
    if (!employee) throw new EmployeeNotFoundError(`No employee has the id ${id}`);
    return employee;
  }

  photoOf(id: number): Photo | undefined {
    return this.#photos.find(id);
  }

  isEmailTaken(email: string, exceptById?: number): boolean {
    const holder = this.#employees.findByEmail(email);
    return holder !== undefined && holder.id !== exceptById;
  }

  /**
   * Adds an employee if there is no id, and otherwise changes one.
   * @param photo null removes the photo, and undefined keeps it
   */
  save(id: number | undefined, details: EmployeeDetails, photo?: Photo | null): Employee {
    return this.#database.transaction(() => {
      if (id !== undefined) this.get(id);
      if (this.isEmailTaken(details.email, id)) throw new EmailTakenError();
      const savedId = this.#employees.save(id, details);
      if (photo) this.#photos.save(savedId, photo);
      if (photo === null) this.#photos.delete(savedId);
      return this.get(savedId);
    });
  }

  /** Gives the employee that is now gone. */
  delete(id: number): Employee {
    const employee = this.get(id);
    this.#employees.delete(id);
    return employee;
  }
}
