import { token } from './token.js';

/** Where the framework reports. Both `console` and a pino logger fit. */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(error: unknown, message: string): void;
}

/** The logger given to `createApp`, for injection. */
export const Logger = token<Logger>('Logger');
