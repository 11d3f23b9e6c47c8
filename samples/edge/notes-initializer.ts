import { csrf } from 'hono/csrf';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Bean,
  Configuration,
  CookieSessionStore,
  type DefaultServletHandlerConfigurer,
  EnableWebMvc,
  Environment,
  type ServletFilter,
  SessionStore,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import * as z from 'zod/mini';
import { NotesController } from './notes-controller.js';
import { Visit } from './visit.js';

@Configuration()
@EnableWebMvc()
class WebConfig implements WebMvcConfigurer {
  /** Beans are made during the first request, so the bindings that come with it are in Environment. */
  @Bean(SessionStore, Environment)
  sessionStore(env: Environment): SessionStore {
    return new CookieSessionStore({ keys: env.get('SESSION_KEYS', z.string()).split(',') });
  }

  configureDefaultServletHandling(configurer: DefaultServletHandlerConfigurer): void {
    configurer.enable();
  }
}

export class NotesInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getServletConfig() {
    return [WebConfig, Visit, NotesController];
  }

  protected override getServletMappings(): string[] {
    return ['/'];
  }

  protected override getServletFilters(): ServletFilter[] {
    return [csrf()];
  }
}
