import {
  Bean,
  Configuration,
  Environment,
  MemorySessionStore,
  PreDestroy,
  RedisSessionStore,
  SessionStore,
} from 'hono-webmvc';
import * as z from 'zod';

const RECONNECT_DELAY = 500;

/** Sessions are in Redis if REDIS_URL is set, and otherwise in memory. */
@Configuration()
export class SessionConfig {
  #redis: { destroy(): void } | undefined;

  @Bean(SessionStore, Environment)
  async sessionStore(env: Environment): Promise<SessionStore> {
    const url = env.get('REDIS_URL', z.url().optional());
    if (!url) return new MemorySessionStore();

    const { createClient } = await import('redis');
    // A Redis that is missing now fails the start. One that goes away later is waited for.
    const reconnectStrategy = () => (this.#redis ? RECONNECT_DELAY : false);
    const client = createClient({ url, socket: { reconnectStrategy } });
    const store = new RedisSessionStore(client);
    this.#redis = await client.connect();
    return store;
  }

  @PreDestroy()
  disconnect(): void {
    this.#redis?.destroy();
  }
}
