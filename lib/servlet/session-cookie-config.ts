import type { SessionSetup } from '../exchange/host.js';
import type { CookieOptions } from '../http/cookies.js';
import { formatCookie } from '../http/cookies.js';
import { toError } from '../support/errors.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { ConfigurationLock } from './configuration-lock.js';

/** The session cookie: `SESSION`, HttpOnly, SameSite=Lax, for the context path, and Secure on https, unless changed. */
export class SessionCookieConfig {
  readonly #cookie: SessionSetup['cookie'];
  readonly #lock: ConfigurationLock;

  constructor(cookie: SessionSetup['cookie'], lock: ConfigurationLock) {
    this.#cookie = cookie;
    this.#lock = lock;
  }

  getName(): string {
    return this.#cookie.name;
  }

  setName(name: string): this {
    return this.#with({}, name);
  }

  setDomain(domain: string): this {
    return this.#with({ domain });
  }

  setPath(path: string): this {
    return this.#with({ path });
  }

  setHttpOnly(httpOnly: boolean): this {
    return this.#with({ httpOnly });
  }

  setSecure(secure: boolean): this {
    return this.#with({ secure });
  }

  setSameSite(sameSite: 'Strict' | 'Lax' | 'None'): this {
    return this.#with({ sameSite });
  }

  /** In seconds. By default, or if negative, the cookie lasts until the browser closes. */
  setMaxAge(maxAge: number): this {
    return this.#with({ maxAge });
  }

  #with(changes: CookieOptions, name = this.#cookie.name): this {
    this.#lock.check('A session cookie setting');
    const options = { ...this.#cookie.options, ...changes };
    try {
      if (options.sameSite === 'None' && options.secure === false) throw new Error('SameSite=None must be Secure');
      formatCookie(name, '', { secure: true, path: '/', ...options });
    } catch (error) {
      throw invalidConfiguration(`The session cookie "${name}": ${toError(error).message}. Change that setting.`);
    }
    Object.assign(this.#cookie, { name, options });
    return this;
  }
}
