import {
  type BindingResult,
  bindingResult,
  Controller,
  DeleteMapping,
  GetMapping,
  inject,
  Model,
  ModelAndView,
  PostMapping,
  PutMapping,
  pathVariable,
  RedirectAttributes,
  RequestMapping,
} from 'hono-webmvc';
import * as z from 'zod';
import { EmployeeService } from '../../services/index.js';
import { EmployeeForm } from '../employee-form.js';

const employeeId = pathVariable('id', z.int());
const employeeForm = bindingResult('form', EmployeeForm);

/** The pages that change the directory. SecurityInitializer keeps everything under /admin to editors. */
@Controller()
@RequestMapping('/admin/employees')
export class AdminController {
  readonly #employees = inject(EmployeeService);

  @GetMapping('/new')
  blank(): string {
    return 'employees/form';
  }

  @PostMapping('', employeeForm, RedirectAttributes)
  create(form: BindingResult<EmployeeForm>, redirect: RedirectAttributes): Promise<ModelAndView> {
    return this.#save(undefined, form, redirect);
  }

  @GetMapping('/{id}', employeeId, Model)
  async edit(id: number, model: Model): Promise<string> {
    const employee = await this.#employees.get(id);
    model.addAllAttributes({ employee, form: employee });
    return 'employees/form';
  }

  @PutMapping('/{id}', employeeId, employeeForm, Model, RedirectAttributes)
  async update(
    id: number,
    form: BindingResult<EmployeeForm>,
    model: Model,
    redirect: RedirectAttributes,
  ): Promise<ModelAndView> {
    model.addAttribute('employee', await this.#employees.get(id));
    return this.#save(id, form, redirect);
  }

  @DeleteMapping('/{id}', employeeId, RedirectAttributes)
  async delete(id: number, redirect: RedirectAttributes): Promise<string> {
    const { name } = await this.#employees.delete(id);
    redirect.addFlashAttribute('notice', { code: 'notice.deleted', name });
    return 'redirect:/';
  }

  async #save(
    id: number | undefined,
    form: BindingResult<EmployeeForm>,
    redirect: RedirectAttributes,
  ): Promise<ModelAndView> {
    const { email } = form.partial;
    if (email && (await this.#employees.isEmailTaken(email, id))) form.rejectValue('email', 'taken');
    if (form.hasErrors) return new ModelAndView('employees/form', { isRefused: true });

    const { photo, removePhoto, ...details } = form.value;
    const saved = await this.#employees.save(id, details, photo ?? (removePhoto ? null : undefined));
    redirect.addFlashAttribute('notice', { code: 'notice.saved', name: saved.name });
    return new ModelAndView('redirect:/employees/{id}', { id: saved.id });
  }
}
