export { AccountService } from './account-service.js';
export { AccountSetup } from './account-setup.js';
export { EmployeeChanges } from './employee-changes.js';
export { EmployeeService } from './employee-service.js';
