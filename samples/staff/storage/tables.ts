import type { ColumnType, Generated } from 'kysely';
import type { Account } from '../domain/account.js';
import type { Department } from '../domain/employee.js';

/** The tables as the migrations leave them, for Kysely to check the queries against. */
export interface Tables {
  employee: {
    id: Generated<number>;
    name: string;
    title: string;
    department: Department;
    email: string;
    phone: string | null;
    startDate: string;
    searchText: string;
  };
  photo: {
    employeeId: number;
    name: string;
    type: string;
    bytes: ColumnType<ArrayBuffer | Uint8Array, Uint8Array, Uint8Array>;
  };
  account: Account;
}
