import {
  DeleteMapping,
  GetMapping,
  inject,
  modelAttribute,
  PostMapping,
  PutMapping,
  pathVariable,
  RequestMapping,
  ResponseEntity,
  ResponseStatus,
  RestController,
  requestBody,
  WebRequest,
} from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import * as z from 'zod';
import { Employee, EmployeeDetails } from '../domain/employee.js';
import { EmployeePage, Search } from '../domain/search.js';
import { EmployeeService } from '../services/index.js';

const employeeId = pathVariable('id', z.int());

@RestController()
@RequestMapping('/employees')
export class EmployeeApi {
  readonly #employees = inject(EmployeeService);

  @GetMapping('', modelAttribute('search', Search))
  @ApiResponse({ schema: EmployeePage })
  list(search: Search): Promise<EmployeePage> {
    return this.#employees.search(search);
  }

  @GetMapping('/{id}', employeeId)
  @ApiResponse({ schema: Employee })
  @ApiResponse({ status: 404 })
  show(id: number): Promise<Employee> {
    return this.#employees.get(id);
  }

  @PostMapping({ consumes: 'application/json' }, requestBody(EmployeeDetails), WebRequest)
  @ResponseStatus(201)
  @ApiResponse({ schema: Employee })
  @ApiResponse({ status: 401 })
  @ApiResponse({ status: 403 })
  @ApiResponse({ status: 409, description: 'The email address is taken' })
  async create(details: EmployeeDetails, request: WebRequest): Promise<ResponseEntity<Employee>> {
    const employee = await this.#employees.save(undefined, details);
    return ResponseEntity.created(`${request.requestURI}/${employee.id}`).body(employee);
  }

  @PutMapping({ path: '/{id}', consumes: 'application/json' }, employeeId, requestBody(EmployeeDetails))
  @ApiResponse({ schema: Employee })
  @ApiResponse({ status: 401 })
  @ApiResponse({ status: 403 })
  @ApiResponse({ status: 404 })
  @ApiResponse({ status: 409, description: 'The email address is taken' })
  update(id: number, details: EmployeeDetails): Promise<Employee> {
    return this.#employees.save(id, details);
  }

  @DeleteMapping('/{id}', employeeId)
  @ResponseStatus(204)
  @ApiResponse({ status: 401 })
  @ApiResponse({ status: 403 })
  @ApiResponse({ status: 404 })
  async delete(id: number): Promise<void> {
    await this.#employees.delete(id);
  }
}
