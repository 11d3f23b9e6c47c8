import { type Awaitable, token } from 'hono-webmvc';
import { checkOptions, misconfigured } from '../support.js';

/**
 * Counts failed logins. An attempt counts as failed from its start until it is forgiven, so parallel guesses cannot
 * overshoot. Declare a bean in the root context to replace the `MemoryLoginAttempts`.
 */
export interface LoginAttempts {
  /**
   * In one step: counts an attempt and gives 0, or, at the limit, counts nothing and gives the seconds to wait.
   * @param key 43 characters that stand for a name and an address
   */
  begin(key: string): Awaitable<number>;
  /** Takes back the latest attempt, since its password was right or could not be checked. */
  forgive(key: string): Awaitable<void>;
}

export const LoginAttempts = /* @__PURE__ */ token<LoginAttempts>('LoginAttempts');

/** How many failures are allowed. */
export interface LoginLimit {
  /** 10 by default. */
  readonly maxFailures?: number | undefined;
  /** The seconds for which a failure counts. 900 by default. */
  readonly period?: number | undefined;
}

/** The options, over their defaults. All are whole numbers above zero. */
export function limitsOf<Name extends string>(
  owner: string,
  options: LoginLimit & Partial<Record<NoInfer<Name>, number | undefined>>,
  ownDefaults: Record<Name, number>,
): Record<Name | keyof LoginLimit, number> {
  const limits = { maxFailures: 10, period: 900, ...ownDefaults };
  checkOptions(owner, options, Object.keys(limits));
  for (const [name, value] of Object.entries<number | undefined>(options)) {
    if (value === undefined) continue;
    if (!Number.isSafeInteger(value) || value < 1)
      throw misconfigured(`The ${name} of ${owner} is ${value}. Give it a whole number above zero.`);
    Object.assign(limits, { [name]: value });
  }
  return limits;
}

/** Counts failed logins in this process, for at most `maxEntries` pairs of name and address: 50,000 by default. */
export class MemoryLoginAttempts implements LoginAttempts {
  /** Lets a bean of this class answer to the token of its interface. */
  static readonly strategy = LoginAttempts;
  readonly #limits: Record<keyof LoginLimit | 'maxEntries', number>;
  /** By key, when each of its attempts stops counting, the earliest first. */
  readonly #expiries = new Map<string, number[]>();

  constructor(options: LoginLimit & { readonly maxEntries?: number | undefined } = {}) {
    this.#limits = limitsOf('MemoryLoginAttempts', options, { maxEntries: 50_000 });
  }

  begin(key: string): number {
    const now = Date.now();
    const { maxFailures, period, maxEntries } = this.#limits;
    const live = this.#live(key, now);
    if (live.length >= maxFailures) return Math.ceil(((live[0] as number) - now) / 1000);
    this.#expiries.delete(key);
    if (this.#expiries.size >= maxEntries) this.#makeRoom(now);
    this.#expiries.set(key, [...live, now + period * 1000]);
    return 0;
  }

  forgive(key: string): void {
    const expiries = this.#expiries.get(key);
    expiries?.pop();
    if (expiries?.length === 0) this.#expiries.delete(key);
  }

  #live(key: string, now: number): number[] {
    return this.#expiries.get(key)?.filter((expiry) => expiry > now) ?? [];
  }

  /** Drops the tenth with the fewest failures, so that a flood of other names cannot lift a block. */
  #makeRoom(now: number): void {
    const counts = [...this.#expiries.keys()].map((key) => ({ key, count: this.#live(key, now).length }));
    counts.sort((a, b) => a.count - b.count);
    for (const { key } of counts.slice(0, Math.ceil(counts.length / 10))) this.#expiries.delete(key);
  }
}
