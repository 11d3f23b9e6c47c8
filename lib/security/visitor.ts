import type { Awaitable, SecurityScheme, WebRequest } from 'hono-webmvc';
import { AccessDeniedException } from './access-denied.js';
import { type Principal, toPrincipal } from './principal.js';
import { standingIn } from './run-as.js';
import { andThen, attempt, isPromise } from './support.js';

/** One way to tell who a request comes from. */
export interface Authenticator {
  /** For OpenAPI. */
  readonly scheme: SecurityScheme;
  authenticate(request: WebRequest): Awaitable<Principal | undefined>;
  /** What a 401 offers in WWW-Authenticate. */
  challenge?(request: WebRequest): string | undefined;
}

/** Who one request comes from, worked out when that is first needed, and at most once. */
export class Visitor {
  readonly #authentication: Authentication;
  #outcome: { principal: Awaitable<Principal | undefined> } | { error: unknown } | undefined;
  #wasAskedToSignIn = false;

  constructor(authentication: Authentication) {
    this.#authentication = authentication;
  }

  get wasAskedToSignIn(): boolean {
    return this.#wasAskedToSignIn;
  }

  /** A failure is thrown each time: whoever cannot be identified is never taken for anonymous. */
  principal(request: WebRequest): Awaitable<Principal | undefined> {
    this.#outcome ??= { principal: this.#identify(request) };
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.principal;
  }

  /** For what only shows the principal. The page that reports a failure to find it must be able to do without. */
  principalToShow(request: WebRequest): Awaitable<Principal | undefined> {
    const isReportingFailure = request.errorAttributes || (this.#outcome && 'error' in this.#outcome);
    if (!isReportingFailure) return this.principal(request);
    return attempt(
      () => this.principal(request),
      () => undefined,
    );
  }

  refusal(principal: Principal | undefined): AccessDeniedException {
    this.#wasAskedToSignIn ||= !principal;
    return new AccessDeniedException(principal ? 403 : 401);
  }

  #identify(request: WebRequest): Awaitable<Principal | undefined> {
    const found = attempt(
      () => this.#authentication.identify(request),
      (error) => {
        this.#outcome = { error };
        throw error;
      },
    );
    const settle = (principal: Principal | undefined) => {
      // Or the browser's Back button would show the page after a logout.
      if (principal) request.preventCaching();
      this.#outcome = { principal };
      return principal;
    };
    return isPromise(found) ? found.then(settle) : settle(found);
  }
}

class VisitorSlot {
  visitor: Visitor | undefined;
}

/** The bean that tells who the requests of one application come from. */
export class Authentication {
  readonly authenticators: Authenticator[] = [];
  /** Whether a guarded method has to find the request by itself. That slows every promise, so it is off until needed. */
  tracksRequests = false;

  visitorOf(request: WebRequest): Visitor {
    const slot = request.getState(VisitorSlot);
    slot.visitor ??= new Visitor(this);
    return slot.visitor;
  }

  identify(request: WebRequest): Awaitable<Principal | undefined> {
    const { mockPrincipal } = request;
    if (mockPrincipal) return toPrincipal(mockPrincipal, 'The principal option of MockMvc');
    // A guarded method that the user store calls would otherwise wait for the very principal that is being looked for.
    return this.tracksRequests ? standingIn(undefined, () => this.#ask(request, 0)) : this.#ask(request, 0);
  }

  #ask(request: WebRequest, index: number): Awaitable<Principal | undefined> {
    const authenticator = this.authenticators[index];
    if (!authenticator) return undefined;
    return andThen(authenticator.authenticate(request), (found) => found ?? this.#ask(request, index + 1));
  }
}

export function findVisitor(request: WebRequest): Visitor | undefined {
  return request.getState(VisitorSlot).visitor;
}
