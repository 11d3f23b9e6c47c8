import type { ExecutionContext } from 'hono';
import { ignore } from '../support/awaitable.js';

const KEEP_ALIVE_INTERVAL = 5;

/** One start, shared by all who ask while it runs. If it fails, the next to ask starts again. */
export class SharedStart<T> {
  #value: T | undefined;
  #running: Promise<T> | undefined;

  /** Set once a start has succeeded. */
  get value(): T | undefined {
    return this.#value;
  }

  get running(): Promise<T> | undefined {
    return this.#running;
  }

  async run(start: () => Promise<T>, executionContext?: ExecutionContext): Promise<T> {
    if (this.#value !== undefined) return this.#value;
    if (this.#running) return watch(this.#running);
    this.#running = this.#attempt(start);
    // On Workers the start's I/O belongs to this request, and would stop if its client left.
    executionContext?.waitUntil(this.#running.catch(ignore));
    return executionContext ? watch(this.#running) : this.#running;
  }

  reset(): void {
    this.#value = undefined;
  }

  async #attempt(start: () => Promise<T>): Promise<T> {
    try {
      const value: T = await Promise.resolve().then(start);
      this.#value = value;
      return value;
    } finally {
      this.#running = undefined;
    }
  }
}

/** Workers cancel a request that only waits for another request's promise, so this one waits on a timer of its own. */
function watch<T>(running: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setInterval(ignore, KEEP_ALIVE_INTERVAL);
    running.then(resolve, reject).finally(() => clearInterval(timer));
  });
}
