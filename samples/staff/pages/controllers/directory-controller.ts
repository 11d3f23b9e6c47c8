import { Controller, GetMapping, inject, Model, modelAttribute, pathVariable } from 'hono-webmvc';
import * as z from 'zod';
import { Search } from '../../domain/search.js';
import { EmployeeService } from '../../services/index.js';

/** The pages that anyone may read. */
@Controller()
export class DirectoryController {
  readonly #employees = inject(EmployeeService);

  @GetMapping('/', modelAttribute('search', Search), Model)
  list(search: Search, model: Model): string {
    model.addAttribute('results', this.#employees.search(search));
    return 'employees/list';
  }

  @GetMapping('/employees/{id}', pathVariable('id', z.int()), Model)
  show(id: number, model: Model): string {
    model.addAttribute('employee', this.#employees.get(id));
    return 'employees/show';
  }
}
