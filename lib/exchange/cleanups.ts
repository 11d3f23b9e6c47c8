import { type Awaitable, attempt, mapInOrder } from '../support/awaitable.js';

/** Gets the error that broke the response's stream, if one did. */
export type Cleanup = (streamError: Error | undefined) => Awaitable<unknown>;

/** What is left to do when a request has ended. */
export class Cleanups {
  readonly #steps: Cleanup[] = [];
  #earlyCount = 0;

  add(cleanup: Cleanup, isEarly: boolean): void {
    this.#steps.splice(isEarly ? this.#earlyCount++ : this.#steps.length, 0, cleanup);
  }

  /** Runs every step, those that a step adds included, even if some fail. `between` follows the early ones. */
  run(streamError: Error | undefined, between: () => void, report: (error: unknown) => void): Awaitable<unknown> {
    this.#steps.splice(this.#earlyCount, 0, between);
    return mapInOrder(this.#steps, (cleanup) => attempt(() => cleanup(streamError), report));
  }
}
