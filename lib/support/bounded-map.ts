/** A cache whose entries have a weight, such as their bytes. To stay under its capacity it drops the oldest. */
export class BoundedMap<K, V> {
  readonly #entries = new Map<K, { value: V; weight: number }>();
  #room: number;

  constructor(capacity: number) {
    this.#room = capacity;
  }

  get(key: K): V | undefined {
    return this.#entries.get(key)?.value;
  }

  set(key: K, value: V, weight = 1): V {
    this.delete(key);
    this.#entries.set(key, { value, weight });
    this.#room -= weight;
    for (const oldest of this.#entries.keys()) {
      if (this.#room >= 0) break;
      this.delete(oldest);
    }
    return value;
  }

  delete(key: K): void {
    this.#room += this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }
}
