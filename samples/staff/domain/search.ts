import * as z from 'zod';
import { Department, Employee } from './employee.js';

export const Search = z.object({
  q: z.string().trim().max(100).optional(),
  department: Department.optional(),
  page: z.int().min(1).default(1),
  size: z.int().min(1).max(100).default(9),
});
export type Search = z.output<typeof Search>;

export const EmployeePage = z
  .object({
    items: z.array(Employee),
    total: z.int(),
    page: z.int(),
    pageCount: z.int(),
  })
  .meta({ id: 'EmployeePage' });
export type EmployeePage = z.output<typeof EmployeePage>;
