import { serialize } from 'hono/utils/cookie';
import { toError } from '../support/errors.js';
import { invalidConfiguration } from '../support/startup-error.js';
import type { ConfigurationLock } from './registrations.js';
import type { CookieOptions } from './web-response.js';

/** The session cookie: `SESSION`, HttpOnly, SameSite=Lax, for the context path, and Secure on https, unless changed. */
export class SessionCookieConfig {
  /** @internal */
  name = 'SESSION';
  /** @internal */
  options: CookieOptions = { httpOnly: true, sameSite: 'Lax' };
  readonly #lock: ConfigurationLock;

  /** @internal */
  constructor(lock: ConfigurationLock) {
    this.#lock = lock;
  }

  setName(name: string): this {
    this.name = name;
    return this.#with({});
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

  #with(options: CookieOptions): this {
    this.#lock.check('A session cookie setting');
    this.options = { ...this.options, ...options };
    try {
      if (this.options.sameSite === 'None' && this.options.secure === false)
        throw new Error('SameSite=None must be Secure');
      serialize(this.name, '', { secure: true, path: '/', ...this.options } as never);
    } catch (error) {
      throw invalidConfiguration(`The session cookie "${this.name}": ${toError(error).message}. Change that setting.`);
    }
    return this;
  }
}
