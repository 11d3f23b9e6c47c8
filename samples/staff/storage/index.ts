export { AccountRepository } from './account-repository.js';
export { Database } from './database.js';
export { EmployeeRepository } from './employee-repository.js';
export { PhotoRepository } from './photo-repository.js';
