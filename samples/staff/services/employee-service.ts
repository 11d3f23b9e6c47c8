import { inject, Service } from 'hono-webmvc';
import { Secured } from 'hono-webmvc/security';
import { Transactional } from 'hono-webmvc/transaction';
import type { Employee, EmployeeDetails } from '../domain/employee.js';
import { EmployeeNotFoundError } from '../domain/errors.js';
import type { Photo } from '../domain/photo.js';
import type { EmployeePage, Search } from '../domain/search.js';
import { Database, EmployeeRepository, PhotoRepository } from '../storage/index.js';
import { type EmployeeChange, EmployeeChanges } from './employee-changes.js';

@Service()
export class EmployeeService {
  readonly #employees = inject(EmployeeRepository);
  readonly #photos = inject(PhotoRepository);
  readonly #database = inject(Database);
  readonly #changes = inject(EmployeeChanges);

  /** A page past the end is empty. */
  async search(search: Search): Promise<EmployeePage> {
    const total = await this.#employees.count(search);
    const pageCount = Math.ceil(total / search.size);
    const items = search.page > pageCount ? [] : await this.#employees.search(search);
    return { items, total, page: search.page, pageCount };
  }

  async get(id: number): Promise<Employee> {
    const employee = await this.#employees.findById(id);
    if (!employee) throw new EmployeeNotFoundError(id);
    return employee;
  }

  async photoOf(id: number): Promise<Photo | undefined> {
    return this.#photos.find(id);
  }

  async isEmailTaken(email: string, exceptById?: number): Promise<boolean> {
    const holder = await this.#employees.findByEmail(email);
    return holder !== undefined && holder.id !== exceptById;
  }

  /** The edits that are committed from now on. */
  watch(): AsyncIterable<EmployeeChange> {
    return this.#changes.watch();
  }

  /**
   * Adds an employee if there is no id, and otherwise changes one. If the photo cannot be saved, nothing is.
   * @param photo null removes the photo, and undefined keeps it
   */
  @Secured('EDITOR')
  @Transactional()
  async save(id: number | undefined, details: EmployeeDetails, photo?: Photo | null): Promise<Employee> {
    const savedId = await this.#employees.save(id, details);
    if (savedId === undefined) throw new EmployeeNotFoundError(id);
    if (photo) await this.#photos.save(savedId, photo);
    if (photo === null) await this.#photos.delete(savedId);
    this.#database.afterCommit(() => this.#changes.publish({ id: savedId, kind: 'saved' }));
    return this.get(savedId);
  }

  /** Gives the employee that is now gone. */
  @Secured('EDITOR')
  @Transactional()
  async delete(id: number): Promise<Employee> {
    const employee = await this.get(id);
    await this.#employees.delete(id);
    this.#database.afterCommit(() => this.#changes.publish({ id, kind: 'deleted' }));
    return employee;
  }
}
