import * as z from 'zod';
import { EmployeeDetails } from '../domain/employee.js';
import { PhotoUpload } from '../domain/photo.js';

export const EmployeeForm = EmployeeDetails.extend({ photo: PhotoUpload.optional(), removePhoto: z.boolean() });
export type EmployeeForm = z.output<typeof EmployeeForm>;
