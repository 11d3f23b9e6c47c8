import { Component, type HandlerInterceptor, inject, ResponseStatusException, type WebRequest } from 'hono-webmvc';
import { LoginService } from '../services/index.js';

const READS = ['GET', 'HEAD', 'OPTIONS'];

/** Anyone may read. Everything else needs a login. */
@Component()
export class WriteGuard implements HandlerInterceptor {
  readonly #logins = inject(LoginService);

  async preHandle(request: WebRequest): Promise<boolean> {
    if (READS.includes(request.method) || (await this.#logins.currentUser(request))) return true;
    throw new ResponseStatusException(401, 'Sign in first, with POST /api/session');
  }
}
