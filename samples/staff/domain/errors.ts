import { ResponseStatus } from 'hono-webmvc';

@ResponseStatus(404, 'There is no such employee')
export class EmployeeNotFoundError extends Error {
  constructor(id: number | undefined) {
    super(`No employee has the id ${id}`);
  }
}

@ResponseStatus(409, 'Another employee has this email address')
export class EmailTakenError extends Error {}
