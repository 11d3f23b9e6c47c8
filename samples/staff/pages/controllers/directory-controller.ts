import { Controller, GetMapping, inject, type ModelAndView, modelAttribute, pathVariable, view } from 'hono-webmvc';
import * as z from 'zod';
import { Search } from '../../domain/search.js';
import { EmployeeService } from '../../services/index.js';

const searchParams = modelAttribute('search', Search);

/** The pages that anyone may read. */
@Controller()
export class DirectoryController {
  readonly #employees = inject(EmployeeService);

  @GetMapping('/', searchParams)
  async list(search: Search): Promise<ModelAndView> {
    return view('employees/list', { search, results: await this.#employees.search(search) });
  }

  /** The same without the layout, for public/js/directory.js to put into the open page. */
  @GetMapping({ path: '/', params: 'fragment' }, searchParams)
  async update(search: Search): Promise<ModelAndView> {
    return view('employees/list :: directory', { search, results: await this.#employees.search(search) });
  }

  @GetMapping('/employees/{id}', pathVariable('id', z.int()))
  async show(id: number): Promise<ModelAndView> {
    return view('employees/show', { employee: await this.#employees.get(id) });
  }
}
