import * as z from 'zod';

export const Department = z.enum(['engineering', 'design', 'sales', 'support', 'finance']);
export type Department = z.output<typeof Department>;

/** PostgreSQL cannot store a NUL character. */
const Line = z
  .string()
  .trim()
  .min(1)
  .max(80)
  .refine((text) => !text.includes('\0'), 'typeMismatch');

/** What can be entered about a person, through a form or through the API. */
export const EmployeeDetails = z
  .object({
    name: Line,
    title: Line,
    department: Department,
    email: z.email().max(120),
    phone: z
      .string()
      .trim()
      .regex(/^\+?\d[\d ()-]{3,23}$/)
      .optional(),
    startDate: z.iso.date(),
  })
  .meta({ id: 'EmployeeDetails' });
export type EmployeeDetails = z.output<typeof EmployeeDetails>;

export const Employee = EmployeeDetails.extend({ id: z.int(), hasPhoto: z.boolean() }).meta({ id: 'Employee' });
export type Employee = z.output<typeof Employee>;
