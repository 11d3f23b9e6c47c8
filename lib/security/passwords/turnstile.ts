import { ResponseStatusException } from 'hono-webmvc';

/** In milliseconds. On Workers the timer also shows that a request which waits for another has not hung. */
const LONGEST_WAIT = 30_000;

export function tooBusy(): ResponseStatusException {
  return new ResponseStatusException(503, 'Too many passwords are being checked', { headers: { 'retry-after': '5' } });
}

/** Lets a few tasks run at a time, and a limited number wait for their turn. Any other gets a 503. */
export class Turnstile {
  readonly #width: number;
  readonly #maxWaiting: number;
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(width: number, maxWaiting: number) {
    this.#width = width;
    this.#maxWaiting = maxWaiting;
  }

  get isIdle(): boolean {
    return this.#running === 0;
  }

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.#running < this.#width) this.#running++;
    else await this.#waitForTurn();
    try {
      return await task();
    } finally {
      const [next] = this.#waiting;
      if (next) next();
      else this.#running--;
    }
  }

  #waitForTurn(): Promise<void> {
    if (this.#waiting.size >= this.#maxWaiting) throw tooBusy();
    let timer: ReturnType<typeof setTimeout>;
    const turn = new Promise<void>((resolve, reject) => {
      const enter = () => {
        this.#waiting.delete(enter);
        resolve();
      };
      timer = setTimeout(() => this.#waiting.delete(enter) && reject(tooBusy()), LONGEST_WAIT);
      this.#waiting.add(enter);
    });
    // Cleared by the task that set it, since on Workers a timer belongs to its request.
    return turn.finally(() => clearTimeout(timer));
  }
}
