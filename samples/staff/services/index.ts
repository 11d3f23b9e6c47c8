export { EmployeeService } from './employee-service.js';
export { LoginService } from './login-service.js';
