export { AccountService } from './account-service.js';
export { AccountSetup } from './account-setup.js';
export { EmployeeService } from './employee-service.js';
