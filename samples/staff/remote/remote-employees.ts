import { remote } from 'hono-webmvc/remoting';
import * as z from 'zod';
import { Employee } from '../domain/employee.js';
import { Search } from '../domain/search.js';
import { EmployeeService } from '../services/index.js';

const Suggestions = z.object({ items: z.array(Employee.pick({ id: true, name: true, title: true })) });

/** What the list's scripts may ask of the service. They import /remote/employees/client.js. */
export const RemoteEmployees = remote('/employees', EmployeeService, {
  search: { args: [Search], returns: Suggestions },
  watch: [],
});
