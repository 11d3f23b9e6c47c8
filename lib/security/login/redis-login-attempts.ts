import type { RedisSessionStore } from 'hono-webmvc';
import { LoginAttempts, type LoginLimit, limitsOf } from './login-attempts.js';

type RedisClient = ConstructorParameters<typeof RedisSessionStore>[0];

/** The options of `RedisLoginAttempts`. */
export interface RedisLoginAttemptsOptions extends LoginLimit {
  /** Goes before each key. `webmvc:logins:` by default. */
  readonly prefix?: string | undefined;
  /** Milliseconds after which a silent Redis counts as down. 5,000 by default. */
  readonly timeout?: number | undefined;
}

// A key is a list of the seconds, by Redis's own clock, at which its attempts stop counting.
const BEGIN = `
local now = tonumber(redis.call('TIME')[1])
local earliest = tonumber(redis.call('LINDEX', KEYS[1], 0))
while earliest and earliest <= now do
  redis.call('LPOP', KEYS[1])
  earliest = tonumber(redis.call('LINDEX', KEYS[1], 0))
end
if redis.call('LLEN', KEYS[1]) >= tonumber(ARGV[1]) then return earliest - now end
redis.call('RPUSH', KEYS[1], now + ARGV[2])
redis.call('EXPIRE', KEYS[1], ARGV[2])
return 0`;

const FORGIVE = "redis.call('RPOP', KEYS[1]) return 0";

/** Counts failed logins in Redis, for an app on many machines. The caller connects the client, and closes it. */
export class RedisLoginAttempts implements LoginAttempts {
  /** Lets a bean of this class answer to the token of its interface. */
  static readonly strategy = LoginAttempts;
  readonly #client: RedisClient;
  readonly #prefix: string;
  readonly #limits: Record<keyof LoginLimit | 'timeout', number>;

  constructor(client: RedisClient, { prefix = 'webmvc:logins:', ...limits }: RedisLoginAttemptsOptions = {}) {
    this.#client = client;
    this.#prefix = prefix;
    this.#limits = limitsOf('RedisLoginAttempts', limits, { timeout: 5000 });
    // Without a listener, a lost connection ends the process. The logins that it fails are logged.
    client.on?.('error', () => {});
  }

  async begin(key: string): Promise<number> {
    return Number(await this.#run(BEGIN, key, [this.#limits.maxFailures, this.#limits.period]));
  }

  async forgive(key: string): Promise<void> {
    await this.#run(FORGIVE, key, []);
  }

  /** The client would queue commands until it reconnects, where a login should fail. */
  async #run(script: string, key: string, values: readonly number[]): Promise<unknown> {
    if (this.#client.isReady === false) throw new Error('The Redis client is not connected');
    const { timeout } = this.#limits;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const silence = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`Redis did not answer in ${timeout} ms`)), timeout);
    });
    const reply = this.#client.eval(script, { keys: [this.#prefix + key], arguments: values.map(String) });
    return Promise.race([reply, silence]).finally(() => clearTimeout(timer));
  }
}
