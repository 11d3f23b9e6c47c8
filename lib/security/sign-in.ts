import { type ApplicationContext, ServletContext, type WebRequest, type WebResponse } from 'hono-webmvc';
import type { SignInMethod } from './http-security.js';
import { Accounts } from './login/accounts.js';
import { FormLogin } from './login/form-login.js';
import { HttpBasic } from './login/http-basic.js';
import { toPrincipal, UserDetailsService } from './principal.js';
import { andThen, misconfigured } from './support.js';
import { Authentication, type Authenticator } from './visitor.js';

function customAuthenticator(method: Extract<SignInMethod, { kind: 'custom' }>): Authenticator {
  const { authenticate, scheme = { type: 'http', scheme: 'bearer' } } = method;
  const isBearer = String(scheme.scheme).toLowerCase() === 'bearer';
  return {
    scheme,
    authenticate: (request) =>
      andThen(authenticate(request), (found) => (found ? toPrincipal(found, 'authenticateWith') : undefined)),
    challenge: () => (isBearer ? 'Bearer' : undefined),
  };
}

function accountsIn(root: ApplicationContext): Accounts {
  if (root.containsBean(UserDetailsService)) return new Accounts(root);
  throw misconfigured(
    'formLogin() and httpBasic() have no accounts to ask. List a @Service(UserDetailsService) class in getRootConfig(), since they cannot see the beans of getServletConfig().',
  );
}

/** The ways to sign in that an application has declared. */
export class SignIn {
  readonly authentication = new Authentication();
  readonly #methods: readonly SignInMethod[];
  #form: FormLogin | undefined;

  constructor(methods: readonly SignInMethod[]) {
    this.#methods = methods;
  }

  get form(): FormLogin | undefined {
    return this.#form;
  }

  /** Called once the root context has its beans. */
  start(root: ApplicationContext): void {
    let accounts: Accounts | undefined;
    const hasForm = this.#methods.some(({ kind }) => kind === 'form');
    const toAuthenticator = (method: SignInMethod): Authenticator => {
      if (method.kind === 'custom') return customAuthenticator(method);
      accounts ??= accountsIn(root);
      if (method.kind === 'basic') return new HttpBasic(method.realm, accounts, hasForm);
      this.#form = new FormLogin(
        method.loginPage,
        accounts,
        root.getBean(ServletContext).getSessionCookieConfig().getName(),
      );
      return this.#form;
    };
    this.authentication.authenticators.push(...this.#methods.map(toAuthenticator));
  }

  /** Turns the 401 of a refusal into the way to the login page, or says in it how to sign in. */
  invite(request: WebRequest, response: WebResponse): void {
    if (this.#form?.redirects(request, response)) return;
    const challenges = this.authentication.authenticators.flatMap((way) => way.challenge?.(request) ?? []);
    if (challenges.length > 0) response.setHeader('www-authenticate', [...new Set(challenges)].join(', '));
  }
}
