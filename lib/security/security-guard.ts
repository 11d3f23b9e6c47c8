import type {
  Awaitable,
  CorsVerdict,
  Guard,
  GuardedRoute,
  GuardRoute,
  RouteAccess,
  WebRequest,
  WebResponse,
} from 'hono-webmvc';
import type { CsrfProtection } from './csrf.js';
import { describeAccess } from './description.js';
import { PERMIT_ALL, type Requirement, type Rules } from './rules.js';
import type { SignIn } from './sign-in.js';
import { andThen } from './support.js';

/** Asks the rules about each dispatch, just before its servlet. */
export class SecurityGuard implements Guard {
  readonly #rules: Rules;
  readonly #csrf: CsrfProtection;
  readonly #signIn: SignIn;

  constructor(rules: Rules, csrf: CsrfProtection, signIn: SignIn) {
    this.#rules = rules;
    this.#csrf = csrf;
    this.#signIn = signIn;
  }

  get routes(): readonly GuardRoute[] {
    return this.#signIn.form?.routes ?? [];
  }

  check(request: WebRequest, response: WebResponse, cors: CorsVerdict): Awaitable<boolean> {
    const { dispatcherType, method, canonicalPath: path } = request;
    if (dispatcherType === 'ERROR' || cors.isPreflight) return true;
    if (dispatcherType === 'REQUEST') this.#csrf.check(request, cors);
    const { form } = this.#signIn;
    if (form?.takes(method, path)) return form.answer(request, response);
    const isAdmitted = this.#enforce(this.#rules.requirementFor(method, path), request, response);
    const evaded = this.#rules.evadedBy(method, path);
    return evaded ? andThen(isAdmitted, (passes) => passes && this.#enforce(evaded, request, response)) : isAdmitted;
  }

  describe(route: GuardedRoute): RouteAccess {
    const { form, authentication } = this.#signIn;
    const requirements = form?.takes(route.method, route.path) ? [PERMIT_ALL] : this.#rules.requirementsOf(route);
    return describeAccess(route, requirements, authentication.authenticators);
  }

  #enforce(requirement: Requirement, request: WebRequest, response: WebResponse): Awaitable<boolean> {
    if (requirement.anonymous === 'always') return true;
    const visitor = this.#signIn.authentication.visitorOf(request);
    return andThen(visitor.principal(request), (principal) =>
      andThen(requirement.admits(principal, request), (verdict) => {
        if (verdict === true) return true;
        if (!principal && this.#signIn.form?.redirects(request, response)) return false;
        throw visitor.refusal(principal);
      }),
    );
  }
}
