import { Component, type HandlerInterceptor, inject, type WebRequest, type WebResponse } from 'hono-webmvc';
import { LoginService } from '../services/index.js';

/** Sends visitors to the sign-in page, which then leads back to the page that they asked for. */
@Component()
export class LoginInterceptor implements HandlerInterceptor {
  readonly #logins = inject(LoginService);

  async preHandle(request: WebRequest, response: WebResponse): Promise<boolean> {
    if (await this.#logins.currentUser(request)) return true;
    const query = request.method === 'GET' ? `?next=${encodeURIComponent(request.servletPath)}` : '';
    response.sendRedirect(`${request.contextPath}/login${query}`);
    return false;
  }
}
