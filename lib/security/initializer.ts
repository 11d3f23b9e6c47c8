import {
  ApplicationContext,
  Bean,
  type Class,
  EnableWebMvc,
  inject,
  Order,
  type ServletContext,
  type ViewResolverRegistry,
  WebApplicationInitializer,
  type WebMvcConfigurer,
  type WebRequest,
} from 'hono-webmvc';
import { type HttpSecurity, SecurityDeclarations } from './http-security.js';
import { LoginAttempts, MemoryLoginAttempts } from './login/login-attempts.js';
import { PasswordEncoder, ScryptPasswordEncoder } from './passwords/password-encoder.js';
import { hasAnyRole } from './principal.js';
import { SecurityFilter } from './security-filter.js';
import { SecurityGuard } from './security-guard.js';
import { SignIn } from './sign-in.js';
import { andThen } from './support.js';
import { Authentication } from './visitor.js';

/** @param onRoot is given the root context, while that is still starting */
function configurationFor(authentication: Authentication, onRoot: (root: ApplicationContext) => void): Class {
  const shownIn = (request: WebRequest) => authentication.visitorOf(request).principalToShow(request);

  // First, so that an application's own globals of these names win.
  @Order(-1000)
  @EnableWebMvc()
  class SecurityConfiguration implements WebMvcConfigurer {
    constructor() {
      onRoot(inject(ApplicationContext));
    }

    @Bean(Authentication)
    authentication(): Authentication {
      return authentication;
    }

    @Bean(PasswordEncoder)
    passwordEncoder(): PasswordEncoder {
      return new ScryptPasswordEncoder();
    }

    @Bean(LoginAttempts)
    loginAttempts(): LoginAttempts {
      return new MemoryLoginAttempts();
    }

    configureViewResolvers(registry: ViewResolverRegistry): void {
      registry.addGlobal('principal', shownIn);
      registry.addGlobal('hasRole', (request) =>
        andThen(
          shownIn(request),
          (principal) =>
            (...roles: string[]) =>
              hasAnyRole(principal, roles),
        ),
      );
    }
  }
  return SecurityConfiguration;
}

/**
 * Says who may reach which paths of the application, and how users sign in. Give the subclass to `createApp`.
 * @example
 * class SecurityInitializer extends AbstractSecurityWebApplicationInitializer {
 *   protected override configure(http: HttpSecurity) {
 *     http.authorize('/admin/**').hasRole('ADMIN')
 *     http.authorize('/**').authenticated()
 *     http.formLogin()
 *   }
 * }
 */
export abstract class AbstractSecurityWebApplicationInitializer extends WebApplicationInitializer {
  /** An override awaits this one. */
  override async onStartup(servletContext: ServletContext): Promise<void> {
    const http = new SecurityDeclarations();
    await this.configure(http, servletContext);
    const signIn = new SignIn(http.signInMethods);
    let root: ApplicationContext;
    servletContext.addGuard('security', new SecurityGuard(http.finish(), http.csrfProtection, signIn));
    servletContext.addFilter('securityContext', new SecurityFilter(signIn)).addMappingForUrlPatterns('/*');
    servletContext.addRootConfig(
      configurationFor(signIn.authentication, (context) => {
        root = context;
      }),
    );
    servletContext.addListener({ contextInitialized: () => signIn.start(root) });
  }

  /** Declares the rules and the ways to sign in. It may be async. No bean exists yet, but the settings do. */
  protected abstract configure(http: HttpSecurity, servletContext: ServletContext): unknown;
}
