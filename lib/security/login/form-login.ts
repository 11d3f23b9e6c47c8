import {
  type Awaitable,
  type GuardRoute,
  getWebRequest,
  type SecurityScheme,
  type WebRequest,
  type WebResponse,
} from 'hono-webmvc';
import type { Principal } from '../principal.js';
import { methodForRules } from '../rules.js';
import { misconfigured } from '../support.js';
import type { Authenticator } from '../visitor.js';
import type { Accounts } from './accounts.js';
import { loginPage } from './login-page.js';
import { SessionLogin } from './session-login.js';
import { rememberWantedPage, takeWantedPage } from './wanted-page.js';

const LOGOUT = '/logout';

function checkedPath(path: string): string {
  if (/^\/$|^(?:\/(?!\.\.?(?:\/|$))[^/?#;*{}%\\]+)+\/?$/.test(path) && path !== LOGOUT) return path;
  throw misconfigured(`The loginPage "${path}" is not a plain path of its own. Write it like /login.`);
}

/** Signing in by a form, staying so through the session, and signing out. */
export class FormLogin implements Authenticator {
  readonly scheme: SecurityScheme;
  readonly routes: readonly GuardRoute[];
  readonly #path: string;
  readonly #hasOwnPage: boolean;
  readonly #accounts: Accounts;
  readonly #session: SessionLogin;

  constructor(page: string | undefined, accounts: Accounts, sessionCookie: string) {
    const path = checkedPath(page ?? '/login');
    this.#path = path;
    this.#hasOwnPage = page !== undefined;
    this.#accounts = accounts;
    this.#session = new SessionLogin(accounts);
    const description = `The session that a POST of username and password to ${path} starts`;
    this.scheme = { type: 'apiKey', in: 'cookie', name: sessionCookie, description };
    this.routes = [
      ...(this.#hasOwnPage ? [] : [{ method: 'GET', path, name: 'the built-in login page' }]),
      { method: 'POST', path, name: 'the login' },
      { method: 'POST', path: LOGOUT, name: 'the logout' },
    ];
  }

  authenticate(request: WebRequest): Awaitable<Principal | undefined> {
    return this.#session.principalOf(request);
  }

  /** Whether it is a request for the login or the logout, which needs no rule. */
  takes(method: string, path: string): boolean {
    return (path === this.#path || path === LOGOUT) && (method === 'POST' || methodForRules(method) === 'GET');
  }

  /** For a request that it takes. True if that is left to the application: a page of its own. */
  answer(request: WebRequest, response: WebResponse): Awaitable<boolean> {
    const isLogout = request.canonicalPath === LOGOUT;
    if (request.method === 'POST') return isLogout ? this.#signOut(request, response) : this.#signIn(request, response);
    if (isLogout || this.#hasOwnPage) return true;
    // It has no reason to be in a frame, where another site could lay something over it.
    response.setHeader('x-frame-options', 'DENY').setContentType('text/html');
    response.write(loginPage(request, request.urlFor(this.#path)));
    return false;
  }

  /** Sends a browser's navigation to the login page. False for any other request. */
  redirects(request: WebRequest, response: WebResponse): boolean {
    const isNavigation = methodForRules(request.method) === 'GET' && request.prefersHtml;
    // A login page that is itself refused, as by a forward, would redirect without end.
    const loginUrl = request.urlFor(this.#path);
    if (!isNavigation || originalOf(request).canonicalPath === this.#path) return false;
    response.sendRedirect(loginUrl);
    rememberWantedPage(originalOf(request), response, loginUrl);
    request.preventCaching();
    return true;
  }

  async #signIn(request: WebRequest, response: WebResponse): Promise<false> {
    await request.readParts();
    const name = request.getParameter('username')?.trim() ?? '';
    const password = request.getParameter('password') ?? '';
    const account = await this.#accounts.signIn({ name, password, address: request.remoteAddress });
    const loginUrl = request.urlFor(this.#path);
    if (account) await this.#session.begin(request, name, account);
    response.sendRedirect(account ? takeWantedPage(request, response, loginUrl) : `${loginUrl}?error`);
    request.preventCaching();
    return false;
  }

  async #signOut(request: WebRequest, response: WebResponse): Promise<false> {
    (await request.findSession())?.invalidate();
    response.sendRedirect(`${request.urlFor(this.#path)}?logout`);
    request.preventCaching();
    return false;
  }
}

/** The request that the client sent, before any forward. */
function originalOf(request: WebRequest): WebRequest {
  return request.dispatcherType === 'REQUEST' ? request : (getWebRequest(request.hono) ?? request);
}
