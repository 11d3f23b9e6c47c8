import { concatBytes, decodeBase64, encodeBase64Url, encodeUtf8 } from '../support/bytes.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { SESSION_FORMAT, SessionStore, type SessionUpdate, type StoredSession } from './session-store.js';

export interface CookieSessionStoreOptions {
  /** Secrets of 32 characters or more. The first encrypts and all decrypt, so put a new one first to rotate. */
  readonly keys: readonly string[];
}

// The cookie is `<version>.<base64url of nonce and AES-256-GCM ciphertext>`, with the version as associated data.
// The key is HKDF-SHA-256 of a secret, and the plaintext is a Payload as JSON.
type Payload = [id: string, created: number, saved: number, interval: number, attributes: [string, string][]];

const MIN_KEY_LENGTH = 32;
const NONCE_LENGTH = 12;
/** An unchanged session is written again once this share of its time has run, so that its expiry slides. */
const REFRESH_SHARE = 0.1;

async function deriveKey(secret: string): Promise<CryptoKey> {
  const material = await crypto.subtle.importKey('raw', encodeUtf8(secret), 'HKDF', false, ['deriveKey']);
  const hkdf = {
    name: 'HKDF',
    hash: 'SHA-256',
    salt: new Uint8Array(),
    info: encodeUtf8('hono-webmvc session cookie'),
  };
  return crypto.subtle.deriveKey(hkdf, material, { name: 'AES-GCM', length: 256 }, false, ['encrypt', 'decrypt']);
}

function cipherWith(iv: BufferSource): AesGcmParams {
  return { name: 'AES-GCM', iv, additionalData: encodeUtf8(String(SESSION_FORMAT)) };
}

/**
 * Keeps each session in its cookie, encrypted and authenticated. It needs no server, but of two parallel writes only
 * one survives, and a copy of a cookie stays valid until it expires, even after a logout.
 * @example
 * \@Bean(SessionStore, Environment)
 * sessions(env: Environment) { return new CookieSessionStore({ keys: [env.get('SESSION_KEY', z.string())] }); }
 */
export class CookieSessionStore implements SessionStore {
  /** @internal */
  static readonly strategy = SessionStore;
  readonly #secrets: readonly string[];
  readonly #keys: CryptoKey[] = [];

  constructor({ keys }: CookieSessionStoreOptions) {
    const isUsable = (key: unknown) => typeof key === 'string' && key.length >= MIN_KEY_LENGTH;
    if (!Array.isArray(keys) || keys.length === 0 || !keys.every(isUsable)) {
      throw invalidConfiguration(
        `CookieSessionStore needs { keys: [...] }, each of ${MIN_KEY_LENGTH} characters or more. Make one with: openssl rand -base64 32`,
      );
    }
    this.#secrets = [...keys];
  }

  async load(cookie: string): Promise<StoredSession | undefined> {
    for (const index of this.#secrets.keys()) {
      const payload = await this.#open(cookie, await this.#key(index));
      if (!payload) continue;
      const [id, creationTime, saved, maxInactiveInterval, attributes] = payload;
      const spent = (Date.now() - saved) / (maxInactiveInterval * 1000);
      const needsSaving = index > 0 || spent > REFRESH_SHARE;
      return spent < 1
        ? { id, creationTime, maxInactiveInterval, attributes: new Map(attributes), needsSaving }
        : undefined;
    }
    return undefined;
  }

  async save({ id, creationTime, maxInactiveInterval, attributes }: SessionUpdate): Promise<string> {
    const payload: Payload = [id, creationTime, Date.now(), maxInactiveInterval, [...attributes]];
    const nonce = crypto.getRandomValues(new Uint8Array(NONCE_LENGTH));
    const sealed = await crypto.subtle.encrypt(
      cipherWith(nonce),
      await this.#key(0),
      encodeUtf8(JSON.stringify(payload)),
    );
    return `${SESSION_FORMAT}.${encodeBase64Url(concatBytes([nonce, new Uint8Array(sealed)]))}`;
  }

  /** There is nothing to delete on the server; the response removes the cookie. */
  delete(): void {}

  /** Keeps keys rather than promises of them, since a Worker cannot wait for another request's promise. */
  async #key(index: number): Promise<CryptoKey> {
    this.#keys[index] ??= await deriveKey(this.#secrets[index] as string);
    return this.#keys[index];
  }

  async #open(cookie: string, key: CryptoKey): Promise<Payload | undefined> {
    const text = cookie.slice(cookie.indexOf('.') + 1);
    try {
      const bytes = decodeBase64(text);
      if (cookie !== `${SESSION_FORMAT}.${encodeBase64Url(bytes)}`) return undefined;
      const plain = await crypto.subtle.decrypt(
        cipherWith(bytes.subarray(0, NONCE_LENGTH)),
        key,
        bytes.subarray(NONCE_LENGTH),
      );
      return JSON.parse(new TextDecoder().decode(plain)) as Payload;
    } catch {
      return undefined;
    }
  }
}
