import { Configuration, EnableWebMvc, Import, type InterceptorRegistry, type WebMvcConfigurer } from 'hono-webmvc';
import { EmployeeApi } from './employee-api.js';
import { SessionApi } from './session-api.js';
import { WriteGuard } from './write-guard.js';

@Configuration()
@EnableWebMvc()
@Import(EmployeeApi, SessionApi, WriteGuard)
export class ApiConfig implements WebMvcConfigurer {
  addInterceptors(registry: InterceptorRegistry): void {
    registry.addInterceptor(WriteGuard).excludePathPatterns('/session');
  }
}
