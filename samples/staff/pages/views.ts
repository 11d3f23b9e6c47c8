import type { Department, Employee } from '../domain/employee.js';
import type { EmployeePage, Search } from '../domain/search.js';

/** Gives the URL of the page that is being shown, with some parameters added. */
type Here = (added?: object) => string;

/** A labelled control with its errors. */
interface Field {
  path: string;
  type?: string;
  options?: readonly string[];
  accept?: string;
  autocomplete?: string;
  hint?: string;
  optional?: boolean;
}

// What each template may read as `it`. Both view() and "webmvc check" hold to this.
declare module 'hono-webmvc' {
  interface Views {
    layout: { title: string; here?: Here };
    error: { status: number };
    login: { demoAccounts: readonly { username: string; role: string }[]; demoPassword: string };
    'employees/list': { search: Search; results: EmployeePage };
    'employees/show': { employee: Employee };
    'employees/form': { employee?: Employee; form?: Employee; isRefused?: boolean };
    'parts/avatar': { employee: Employee };
    'parts/field': Field;
    'parts/pager': { results: EmployeePage; here: Here };
  }

  interface ViewGlobals {
    departments: readonly Department[];
    notice?: { code: string; name?: string };
  }
}
