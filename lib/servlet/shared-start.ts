import type { Context, ExecutionContext } from 'hono';
import { ignore } from '../support/awaitable.js';

const KEEP_ALIVE_INTERVAL = 5;

/** Hono throws where the runtime has no execution context. */
export function executionContextOf(c: Context): ExecutionContext | undefined {
  try {
    return c.executionCtx;
  } catch {
    return undefined;
  }
}

/** One start, shared by all who ask while it runs. If it fails, the next to ask starts again. */
export class SharedStart<T> {
  value: T | undefined;
  #running: Promise<T> | undefined;

  get running(): Promise<T> | undefined {
    return this.#running;
  }

  async run(start: () => Promise<T>, c?: Context): Promise<T> {
    if (this.value !== undefined) return this.value;
    const executionContext = c && executionContextOf(c);
    if (!this.#running) {
      this.#running = this.#attempt(start);
      // On Workers the start's I/O belongs to this request, and would stop if its client left.
      executionContext?.waitUntil(this.#running.catch(ignore));
    }
    return executionContext ? watch(this.#running) : this.#running;
  }

  async #attempt(start: () => Promise<T>): Promise<T> {
    try {
      const value: T = await Promise.resolve().then(start);
      this.value = value;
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
