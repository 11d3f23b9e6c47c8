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
import * as z from 'zod';
import { type Employee, EmployeeDetails } from '../domain/employee.js';
import { type EmployeePage, Search } from '../domain/search.js';
import { EmployeeService } from '../services/index.js';

const employeeId = pathVariable('id', z.int());

@RestController()
@RequestMapping('/employees')
export class EmployeeApi {
  readonly #employees = inject(EmployeeService);

  @GetMapping('', modelAttribute('search', Search))
  list(search: Search): EmployeePage {
    return this.#employees.search(search);
  }

  @GetMapping('/{id}', employeeId)
  show(id: number): Employee {
    return this.#employees.get(id);
  }

  @PostMapping({ consumes: 'application/json' }, requestBody(EmployeeDetails), WebRequest)
  @ResponseStatus(201)
  create(details: EmployeeDetails, request: WebRequest): ResponseEntity<Employee> {
    const employee = this.#employees.save(undefined, details);
    return ResponseEntity.created(`${request.requestURI}/${employee.id}`).body(employee);
  }

  @PutMapping({ path: '/{id}', consumes: 'application/json' }, employeeId, requestBody(EmployeeDetails))
  update(id: number, details: EmployeeDetails): Employee {
    return this.#employees.save(id, details);
  }

  @DeleteMapping('/{id}', employeeId)
  @ResponseStatus(204)
  delete(id: number): void {
    this.#employees.delete(id);
  }
}
