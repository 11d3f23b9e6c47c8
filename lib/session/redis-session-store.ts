import { ignore } from '../support/awaitable.js';
import {
  SESSION_FORMAT,
  SessionStore,
  type SessionUpdate,
  type StoredSession,
  unknownFormat,
} from './session-store.js';

/** The part of a client or a cluster client from the `redis` package that the store uses. */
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

// A session is a hash with the fields `version`, `created` and `interval`, and `a:<name>` for each attribute. After a
// change of id it also has `replaces`, the old id, until that is known to be deleted.
const ATTRIBUTE = 'a:';
const REPLACES = 'replaces';

/** An empty value stands for a field that is to be removed. */
type Fields = Map<string, string>;

// Each script has one key, because a cluster keeps two keys on two machines. ARGV holds field and value pairs.

const LOAD = `
local interval = redis.call('HGET', KEYS[1], 'interval')
if interval then redis.call('EXPIRE', KEYS[1], interval) end
return redis.call('HGETALL', KEYS[1])`;

const CREATE = `
for i = 1, #ARGV, 2 do
  if ARGV[i + 1] == '' then redis.call('HDEL', KEYS[1], ARGV[i]) else redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
end
redis.call('EXPIRE', KEYS[1], redis.call('HGET', KEYS[1], 'interval'))
return 1`;

const UPDATE = /* @__PURE__ */ `if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end`.concat(CREATE);

const TAKE = `
local fields = redis.call('HGETALL', KEYS[1])
redis.call('DEL', KEYS[1])
return fields`;

const DELETE = `return redis.call('DEL', KEYS[1])`;

function fieldsIn(reply: unknown): Fields {
  const texts = (reply as unknown[]).map(String);
  const fields: Fields = new Map();
  for (let index = 0; index < texts.length; index += 2) fields.set(texts[index] as string, texts[index + 1] as string);
  return fields;
}

function changedFields(update: SessionUpdate): Fields {
  const isNew = update.storedId === undefined;
  const fields: Fields = new Map([...update.changes].map(([name, text]) => [ATTRIBUTE + name, text ?? '']));
  if (isNew) fields.set('version', String(SESSION_FORMAT)).set('created', String(update.creationTime));
  if (isNew || update.intervalChanged) fields.set('interval', String(update.maxInactiveInterval));
  return fields;
}

/** What to write over `before` to get `after`. */
function difference(before: Fields, after: Fields): Fields {
  const names = new Set([...before.keys(), ...after.keys()]);
  const differing = [...names].filter((name) => before.get(name) !== after.get(name));
  return new Map(differing.map((name) => [name, after.get(name) ?? '']));
}

/**
 * Keeps sessions in Redis or a Redis Cluster, for an app on many machines. The caller connects the client, and closes
 * it.
 * @example
 * \@Bean(SessionStore)
 * async sessions() { return new RedisSessionStore(await createClient().connect()); }
 */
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
    const fields = fieldsIn(await this.#run(LOAD, id));
    if (fields.size === 0) return undefined;
    if (Number(fields.get('version')) !== SESSION_FORMAT) throw unknownFormat(fields.get('version'));
    const replaced = fields.get(REPLACES);
    // Not awaited: the old id may be on a machine that is still down.
    if (replaced) this.#finishMove(replaced, id).catch(ignore);
    const attributes = new Map<string, string>();
    for (const [field, text] of fields)
      if (field.startsWith(ATTRIBUTE)) attributes.set(field.slice(ATTRIBUTE.length), text);
    const [creationTime, maxInactiveInterval] = [Number(fields.get('created')), Number(fields.get('interval'))];
    return { id, creationTime, maxInactiveInterval, attributes };
  }

  async save(update: SessionUpdate): Promise<string | undefined> {
    const { id, storedId } = update;
    const changes = changedFields(update);
    if (storedId !== undefined && storedId !== id) return this.#move(storedId, id, changes);
    return Number(await this.#run(storedId === undefined ? CREATE : UPDATE, id, changes)) === 1 ? id : undefined;
  }

  async delete(id: string): Promise<void> {
    await this.#run(DELETE, id);
  }

  /**
   * Copies first and deletes last. A command that got no answer may still run, so from the moment that the deletion is
   * sent, the client gets the new id whatever happens; until then, a failure leaves the old one as it was.
   */
  async #move(oldId: string, id: string, changes: Fields): Promise<string | undefined> {
    const stored = fieldsIn(await this.#run(LOAD, oldId));
    if (stored.size === 0) return undefined;
    const copy = new Map([...stored, ...changes]).set(REPLACES, oldId);
    await this.#run(CREATE, id, copy);
    const last = await this.#run(TAKE, oldId).then(fieldsIn, () => undefined);
    if (!last) return id;
    if (last.size === 0) {
      // A logout, or another change of id, came in between. Nobody has the copy's id, so it may as well expire.
      await this.delete(id).catch(ignore);
      return undefined;
    }
    // Other requests may have written to the old id since it was copied.
    const wanted = new Map([...last, ...changes]).set(REPLACES, '');
    await this.#run(UPDATE, id, difference(copy, wanted)).catch(ignore);
    return id;
  }

  async #finishMove(oldId: string, id: string): Promise<void> {
    await this.delete(oldId);
    await this.#run(UPDATE, id, new Map([[REPLACES, '']]));
  }

  /** The client would queue commands until it reconnects; a request should fail instead of hanging. */
  #run(script: string, id: string, fields?: Fields): Promise<unknown> {
    if (this.#client.isReady === false) return Promise.reject(new Error('The Redis client is not connected'));
    return new Promise((resolve, reject) => {
      const reply = this.#client.eval(script, { keys: [this.#prefix + id], arguments: [...(fields ?? [])].flat() });
      const timer = setTimeout(() => reject(new Error(`Redis did not answer in ${this.#timeout} ms`)), this.#timeout);
      reply.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
