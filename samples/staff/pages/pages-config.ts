import {
  Bean,
  ComponentScan,
  Configuration,
  CookieLocaleResolver,
  CookieThemeResolver,
  type DefaultServletHandlerConfigurer,
  EnableWebMvc,
  type InterceptorRegistry,
  LocaleChangeInterceptor,
  LocaleResolver,
  MultipartResolver,
  StandardMultipartResolver,
  ThemeChangeInterceptor,
  ThemeResolver,
  type ViewResolverRegistry,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import { Department } from '../domain/employee.js';
import * as controllers from './controllers/index.js';

const ONE_YEAR = 365 * 24 * 60 * 60;

@Configuration()
@EnableWebMvc()
@ComponentScan(controllers)
export class PagesConfig implements WebMvcConfigurer {
  @Bean(LocaleResolver)
  localeResolver(): LocaleResolver {
    return new CookieLocaleResolver('lang', { maxAge: ONE_YEAR }).setSupportedLocales('en', 'zh');
  }

  @Bean(ThemeResolver)
  themeResolver(): ThemeResolver {
    return new CookieThemeResolver('auto', { maxAge: ONE_YEAR });
  }

  /** Well above a photo's own limit, so that an ordinary large one gets its message in the form, and not a 413. */
  @Bean(MultipartResolver)
  multipartResolver(): MultipartResolver {
    return new StandardMultipartResolver({ maxRequestSize: 20 * 1024 * 1024 });
  }

  addInterceptors(registry: InterceptorRegistry): void {
    registry.addInterceptor(new LocaleChangeInterceptor('lang').setIgnoreInvalidLocale(true));
    registry.addInterceptor(new ThemeChangeInterceptor('theme'));
  }

  configureViewResolvers(registry: ViewResolverRegistry): void {
    registry.addGlobal('departments', Department.options);
  }

  configureDefaultServletHandling(configurer: DefaultServletHandlerConfigurer): void {
    configurer.enable();
  }
}
