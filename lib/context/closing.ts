import { type Awaitable, attempt, isPromise, mapInOrder } from '../support/awaitable.js';
import type { Logger } from './logger.js';

export interface Closer {
  readonly label: string;
  close(): unknown;
}

/** How many milliseconds one thing may take to close. */
export const DEFAULT_PATIENCE = 5000;
/** Timers cannot wait for longer. */
const MAX_DELAY = 2 ** 31 - 1;

function withinTime(closing: Promise<unknown>, patience: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(new Error(`It has not ended after ${patience} ms, so the rest is closed without it`));
    const timer = setTimeout(giveUp, Math.min(patience, MAX_DELAY));
    closing.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** One that fails, or takes too long, is logged, and the others still close. */
export function closeInReverse(
  closers: readonly Closer[],
  logger: Logger,
  patience = DEFAULT_PATIENCE,
): Awaitable<unknown> {
  return mapInOrder(closers.toReversed(), ({ label, close }) =>
    attempt(
      () => {
        const closing = close();
        return isPromise(closing) ? withinTime(Promise.resolve(closing), patience) : undefined;
      },
      (error) => logger.error(error, `Closing ${label} failed`),
    ),
  );
}
