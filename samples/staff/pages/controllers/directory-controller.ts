import { Controller, GetMapping, inject, Model, modelAttribute, pathVariable } from 'hono-webmvc';
import * as z from 'zod';
import { Search } from '../../domain/search.js';
import { EmployeeService } from '../../services/index.js';

/** The pages that anyone may read. */
@Controller()
export class DirectoryController {
  readonly #employees = inject(EmployeeService);

  @GetMapping('/', modelAttribute('search', Search), Model)
  async list(search: Search, model: Model): Promise<string> {
    model.addAttribute('results', await this.#employees.search(search));
    return 'employees/list';
  }

  @GetMapping('/employees/{id}', pathVariable('id', z.int()), Model)
  async show(id: number, model: Model): Promise<string> {
    model.addAttribute('employee', await this.#employees.get(id));
    return 'employees/show';
  }
}
