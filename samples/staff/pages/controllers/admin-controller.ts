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
  view,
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
  blank(): ModelAndView {
    return view('employees/form');
  }

  @PostMapping('', employeeForm, RedirectAttributes)
  create(form: BindingResult<EmployeeForm>, redirect: RedirectAttributes): Promise<ModelAndView> {
    return this.#save(undefined, form, redirect);
  }

  @GetMapping('/{id}', employeeId)
  async edit(id: number): Promise<ModelAndView> {
    const employee = await this.#employees.get(id);
    return view('employees/form', { employee, form: employee });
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
    if (form.hasErrors) return view('employees/form', { isRefused: true });

    const { photo, removePhoto, ...details } = form.value;
    const saved = await this.#employees.save(id, details, photo ?? (removePhoto ? null : undefined));
    redirect.addFlashAttribute('notice', { code: 'notice.saved', name: saved.name });
    return new ModelAndView('redirect:/employees/{id}', { id: saved.id });
  }
}
