import { causeChain, toError } from '../support/errors.js';
import { token } from './token.js';

/** Where the framework reports. `console`, pino and winston all fit. */
export interface Logger {
  info(message: string): void;
  warn(message: string): void;
  error(error: unknown, message: string): void;
}

/** The logger given to `createApp`, for injection. */
export const Logger = token<Logger>('Logger');

/** Whether `error` takes the message first, as winston's does. `console` and pino take the error first. */
function takesMessageFirst(logger: Logger): boolean {
  const isWinston = 'transports' in logger && 'levels' in logger;
  const firstParameter = /^[^(=]*\(\s*(\w+)|^(\w+)\s*=>/.exec(String(logger.error))?.slice(1).find(Boolean);
  return isWinston || /^(?:message|msg|text)$/i.test(firstParameter ?? '');
}

/** The logger itself, unless it would lose the error or the message as we pass them. */
export function adaptLogger(logger: Logger): Logger {
  if (!takesMessageFirst(logger)) return logger;
  const error = logger.error as (message: string) => void;
  return {
    info: (message) => logger.info(message),
    warn: (message) => logger.warn(message),
    error(thrown, message) {
      const stacks = causeChain(toError(thrown)).map((cause) => cause.stack ?? String(cause));
      error.call(logger, `${message}: ${stacks.join('\nCaused by: ')}`);
    },
  };
}
