import { ignore } from '../support/awaitable.js';
import {
  SESSION_FORMAT,
  SessionStore,
  type SessionUpdate,
  type StoredSession,
  unknownFormat,
} from './session-store.js';

/** The part of a client from the `redis` package that the store uses. */
export interface RedisClient {
  readonly isReady?: boolean;
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  on?(event: 'error', listener: () => void): unknown;
}

export interface RedisSessionStoreOptions {
  /** Goes before each session's id in its key. `webmvc:session:` by default. */
  readonly prefix?: string;
  /** Milliseconds after which a silent Redis counts as down. 5,000 by default. */
  readonly timeout?: number;
}

// A session is a hash with the fields `version`, `created` and `interval`, and `a:<name>` for each attribute.
const ATTRIBUTE = 'a:';

const LOAD = `
local interval = redis.call('HGET', KEYS[1], 'interval')
if interval then redis.call('EXPIRE', KEYS[1], interval) end
return redis.call('HGETALL', KEYS[1])`;

// ARGV holds field and value pairs; an empty value removes the field. KEYS[2] is where the session is stored now.
const SAVE = `
if KEYS[2] then
  if redis.call('EXISTS', KEYS[2]) == 0 then return 0 end
  if KEYS[2] ~= KEYS[1] then redis.call('RENAME', KEYS[2], KEYS[1]) end
end
for i = 1, #ARGV, 2 do
  if ARGV[i + 1] == '' then redis.call('HDEL', KEYS[1], ARGV[i]) else redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
end
redis.call('EXPIRE', KEYS[1], redis.call('HGET', KEYS[1], 'interval'))
return 1`;

const DELETE = `return redis.call('DEL', KEYS[1])`;

/** Keeps sessions in Redis, for an app on many machines. The caller connects the client, and closes it. */
export class RedisSessionStore implements SessionStore {
  /** @internal */
  static readonly strategy = SessionStore;
  readonly #client: RedisClient;
  readonly #prefix: string;
  readonly #timeout: number;

  constructor(client: RedisClient, { prefix = 'webmvc:session:', timeout = 5000 }: RedisSessionStoreOptions = {}) {
    this.#client = client;
    this.#prefix = prefix;
    this.#timeout = timeout;
    // Without a listener, a lost connection ends the process. The requests that it fails are logged.
    client.on?.('error', ignore);
  }

  async load(id: string): Promise<StoredSession | undefined> {
    if (!/^[\w-]{22,64}$/.test(id)) return undefined;
    const reply = ((await this.#run(LOAD, [id])) as unknown[]).map(String);
    if (reply.length === 0) return undefined;
    const fields = new Map<string, string>();
    const attributes = new Map<string, string>();
    for (let index = 0; index < reply.length; index += 2) {
      const [field, value] = reply.slice(index, index + 2) as [string, string];
      if (field.startsWith(ATTRIBUTE)) attributes.set(field.slice(ATTRIBUTE.length), value);
      else fields.set(field, value);
    }
    if (Number(fields.get('version')) !== SESSION_FORMAT) throw unknownFormat(fields.get('version'));
    const [creationTime, maxInactiveInterval] = [Number(fields.get('created')), Number(fields.get('interval'))];
    return { id, creationTime, maxInactiveInterval, attributes };
  }

  async save(update: SessionUpdate): Promise<string | undefined> {
    const { id, storedId } = update;
    const pairs = [...update.changes].flatMap(([name, text]) => [ATTRIBUTE + name, text ?? '']);
    if (storedId === undefined) pairs.push('version', String(SESSION_FORMAT), 'created', String(update.creationTime));
    if (storedId === undefined || update.intervalChanged) pairs.push('interval', String(update.maxInactiveInterval));
    const saved = await this.#run(SAVE, storedId === undefined ? [id] : [id, storedId], pairs);
    return Number(saved) === 1 ? id : undefined;
  }

  async delete(id: string): Promise<void> {
    await this.#run(DELETE, [id]);
  }

  /** The client would queue commands until it reconnects; a request should fail instead of hanging. */
  #run(script: string, ids: readonly string[], values: string[] = []): Promise<unknown> {
    if (this.#client.isReady === false) return Promise.reject(new Error('The Redis client is not connected'));
    return new Promise((resolve, reject) => {
      const reply = this.#client.eval(script, { keys: ids.map((id) => this.#prefix + id), arguments: values });
      const timer = setTimeout(() => reject(new Error(`Redis did not answer in ${this.#timeout} ms`)), this.#timeout);
      reply.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
