import { Configuration, EnableWebMvc, Import } from 'hono-webmvc';
import { EmployeeApi } from './employee-api.js';

@Configuration()
@EnableWebMvc()
@Import(EmployeeApi)
export class ApiConfig {}
