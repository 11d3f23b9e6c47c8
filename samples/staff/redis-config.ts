import {
  Bean,
  Configuration,
  Environment,
  inject,
  MemorySessionStore,
  PostConstruct,
  PreDestroy,
  RedisSessionStore,
  SessionStore,
} from 'hono-webmvc';
import { LoginAttempts, MemoryLoginAttempts, RedisLoginAttempts } from 'hono-webmvc/security';
import type { RedisClientType } from 'redis';
import * as z from 'zod';

const RECONNECT_DELAY = 500;

/** Sessions and the count of failed logins are in Redis if REDIS_URL is set, and otherwise in memory. */
@Configuration()
export class RedisConfig {
  readonly #url = inject(Environment).get('REDIS_URL', z.url().optional());
  #redis: RedisClientType | undefined;

  @PostConstruct()
  async connect(): Promise<void> {
    if (!this.#url) return;
    const { createClient } = await import('redis');
    // A Redis that is missing now fails the start. One that goes away later is waited for.
    const reconnectStrategy = () => (this.#redis ? RECONNECT_DELAY : false);
    const client: RedisClientType = createClient({ url: this.#url, socket: { reconnectStrategy } });
    this.#redis = await client.connect();
  }

  @Bean(SessionStore)
  sessionStore(): SessionStore {
    return this.#redis ? new RedisSessionStore(this.#redis) : new MemorySessionStore();
  }

  @Bean(LoginAttempts)
  loginAttempts(): LoginAttempts {
    return this.#redis ? new RedisLoginAttempts(this.#redis) : new MemoryLoginAttempts();
  }

  @PreDestroy()
  disconnect(): void {
    this.#redis?.destroy();
  }
}
