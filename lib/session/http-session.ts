import { attempt } from '../support/awaitable.js';
import { randomId } from '../support/bytes.js';
import type { Reading } from './plain-value.js';
import type { SessionCodec } from './session-codec.js';
import { type SessionUpdate, type StoredSession, withChanges } from './session-store.js';

/** Attributes whose names start with this are the framework's own, and are not listed. */
export const RESERVED_PREFIX = 'webmvc.';

export interface SessionSettings {
  readonly codec: SessionCodec;
  /** In seconds. */
  readonly timeout: number;
  /** Whether the response has left, after which a change could no longer be saved. */
  isSealed(): boolean;
}

function checkedInterval(seconds: number): number {
  if (seconds > 0 && Number.isFinite(seconds)) return Math.ceil(seconds);
  throw new RangeError(`A session timeout must be above zero and finite, not ${seconds}`);
}

/**
 * One client's attributes across requests. Changes, those made in place too, are saved before the response leaves.
 * @example
 * \@PostMapping('/city', requestParam('city'), HttpSession)
 * choose(city: string, session: HttpSession) {
 *   session.setAttribute('city', city);
 *   return 'redirect:/';
 * }
 */
export class HttpSession {
  /** Whether this request created the session. */
  readonly isNew: boolean;
  /** In milliseconds since 1970. */
  readonly creationTime: number;
  readonly #settings: SessionSettings;
  /** The values that this request has read or set. Undefined marks a removal. */
  readonly #values = new Map<string, unknown>();
  /** What was read from the text that is stored now. */
  readonly #readings = new Map<string, Reading>();
  #stored: StoredSession | undefined;
  #id: string;
  #maxInactiveInterval: number;
  #isValid = true;
  #wasRead = false;

  constructor(stored: StoredSession | undefined, settings: SessionSettings) {
    this.#stored = stored;
    this.#settings = settings;
    this.#id = stored?.id ?? randomId();
    this.#maxInactiveInterval = stored?.maxInactiveInterval ?? settings.timeout;
    this.isNew = !stored;
    this.creationTime = stored?.creationTime ?? Date.now();
  }

  get id(): string {
    return this.#id;
  }

  /** Seconds without a request after which the session expires. */
  get maxInactiveInterval(): number {
    return this.#maxInactiveInterval;
  }

  setMaxInactiveInterval(seconds: number): void {
    this.#checkUnsealed('Its timeout');
    this.#maxInactiveInterval = checkedInterval(seconds);
  }

  getAttribute<T = unknown>(name: string): T | undefined {
    this.#wasRead = true;
    const text = this.#values.has(name) ? undefined : this.#stored?.attributes.get(name);
    if (text !== undefined && this.#isValid) {
      const reading = this.#settings.codec.read(name, text);
      this.#readings.set(name, reading);
      this.#values.set(name, reading.value);
    }
    return this.#values.get(name) as T | undefined;
  }

  /** Takes plain data, dates, maps, sets, bigints and registered classes. Undefined removes the attribute. */
  setAttribute(name: string, value: unknown): void {
    this.#checkUnsealed(`"${name}"`);
    if (!this.#isValid)
      throw new Error(`"${name}" cannot be set: the session was invalidated. Call request.getSession()`);
    this.#values.set(name, value);
  }

  removeAttribute(name: string): void {
    this.#checkUnsealed(`"${name}"`);
    this.#values.set(name, undefined);
  }

  getAttributeNames(): string[] {
    this.#wasRead = true;
    return this.allNames().filter((name) => !name.startsWith(RESERVED_PREFIX));
  }

  /** Gives the session a new id, as a login should. The old one stops working. */
  changeId(): string {
    this.#checkUnsealed('Its id');
    this.#id = randomId();
    return this.#id;
  }

  /** Ends the session. `request.getSession()` then starts a new one. */
  invalidate(): void {
    this.#checkUnsealed('Its validity');
    this.#isValid = false;
    this.#values.clear();
  }

  /** @internal */
  get isValid(): boolean {
    return this.#isValid;
  }

  /** @internal */
  get wasRead(): boolean {
    return this.#wasRead;
  }

  /** @internal */
  get storedId(): string | undefined {
    return this.#stored?.id;
  }

  /** @internal Puts copies in the place of the values, so that whoever still holds one can no longer change the session. */
  detachValues(): void {
    const { codec } = this.#settings;
    for (const [name, value] of this.#values) {
      // One that cannot be stored is reported when the session is saved.
      if (value !== undefined)
        attempt(
          () => this.#values.set(name, codec.read(name, codec.encode(name, value)).value),
          () => this.#values,
        );
    }
  }

  /** @internal */
  allNames(): string[] {
    if (!this.#isValid) return [];
    const stored = this.#stored?.attributes;
    const names = stored ? [...stored.keys()] : [];
    if (this.#values.size === 0) return names;
    for (const name of this.#values.keys()) if (!stored?.has(name)) names.push(name);
    return names.filter((name) => !this.#values.has(name) || this.#values.get(name) !== undefined);
  }

  /** @internal Whether a name that passes the test is stored or was used in this request, even if it is now removed. */
  mayHave(test: (name: string) => boolean): boolean {
    for (const name of this.#stored?.attributes.keys() ?? []) if (test(name)) return true;
    for (const name of this.#values.keys()) if (test(name)) return true;
    return false;
  }

  /** @internal What has changed since the last call, if anything has. */
  takeUpdate(): SessionUpdate | undefined {
    const stored = this.#stored;
    const changed = this.#changes();
    const { id, creationTime, maxInactiveInterval } = this;
    const intervalChanged = stored?.maxInactiveInterval !== maxInactiveInterval;
    if (!changed && stored?.id === id && !intervalChanged && !stored.needsSaving) return undefined;
    const changes = changed ?? new Map();
    for (const name of changes.keys()) this.#readings.delete(name);
    this.#stored = { id, creationTime, maxInactiveInterval, attributes: withChanges(stored?.attributes, changes) };
    return { ...this.#stored, storedId: stored?.id, changes, intervalChanged };
  }

  #changes(): Map<string, string | undefined> | undefined {
    let changes: Map<string, string | undefined> | undefined;
    for (const [name, value] of this.#values) {
      const reading = this.#readings.get(name);
      if (reading && Object.is(reading.value, value) && reading.isIntact()) continue;
      const text = value === undefined ? undefined : this.#settings.codec.encode(name, value);
      if (text !== this.#stored?.attributes.get(name)) changes = (changes ?? new Map()).set(name, text);
    }
    return changes;
  }

  #checkUnsealed(subject: string): void {
    if (!this.#settings.isSealed()) return;
    throw new Error(
      `The session was saved when the response left. ${subject} must be changed before the handler returns`,
    );
  }
}
