import type { Awaitable } from '../support/awaitable.js';

/** An error worth telling someone about. */
export interface ErrorNotification {
  readonly error: Error;
  readonly priority: string;
  readonly method: string;
  /** Without the query, which may hold secrets. */
  readonly path: string;
  readonly time: Date;
  /** How many errors like it were held back since the last notification. */
  readonly suppressed: number;
}

/** Sends word of an error, by mail, chat or pager. It runs after the response; what it throws is logged. */
export interface NotificationService {
  notify(notification: ErrorNotification): Awaitable<unknown>;
}
