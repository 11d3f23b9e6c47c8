import {
  type Awaitable,
  type Filter,
  type FilterChain,
  type InitConfig,
  RequestContextFilter,
  type WebRequest,
  type WebResponse,
} from 'hono-webmvc';
import type { SignIn } from './sign-in.js';
import { andThen } from './support.js';
import { findVisitor } from './visitor.js';

/**
 * The part of security that surrounds a request. It lets guarded methods find the request, and it completes the 401 of
 * a refusal, which an exception handler or an error page may have rendered on its way out.
 */
export class SecurityFilter implements Filter {
  readonly #signIn: SignIn;
  readonly #requestContext = new RequestContextFilter();

  constructor(signIn: SignIn) {
    this.#signIn = signIn;
  }

  init(config: InitConfig): Promise<void> {
    return this.#requestContext.init(config);
  }

  doFilter(request: WebRequest, response: WebResponse, chain: FilterChain): Awaitable<void> {
    const { tracksRequests } = this.#signIn.authentication;
    const served = tracksRequests ? this.#requestContext.doFilter(request, response, chain) : chain.doFilter();
    return andThen(served, () => {
      if (response.status === 401 && findVisitor(request)?.wasAskedToSignIn) this.#signIn.invite(request, response);
    });
  }
}
