import { HTTPException } from 'hono/http-exception';
import { Annotation, type Annotator } from '../support/annotations.js';
import { findInCauses } from '../support/errors.js';
import { type InputError, ResponseStatusException } from './errors.js';
import { checkedStatus } from './status.js';

/** What an error says about the response that it should get. */
export interface ErrorStatus {
  readonly status: number;
  readonly reason?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly errors?: readonly InputError[];
  /** The response that came with Hono's HTTPException. */
  readonly res?: Response;
}

export const RESPONSE_STATUS = new Annotation<ErrorStatus>('class', 'method');

/**
 * The status of a handler's response, or of an error class. With a reason, a handler answers with an error page.
 * @example
 * \@ResponseStatus(404, 'No such order')
 * class OrderNotFound extends Error {}
 */
export function ResponseStatus(status: number, reason?: string): Annotator {
  const decorator = RESPONSE_STATUS.decorator('ResponseStatus', [status, reason], { status, reason });
  checkedStatus(status);
  return decorator;
}

function ownStatusOf(error: Error): ErrorStatus | undefined {
  if (error instanceof ResponseStatusException) return error;
  if (!(error instanceof HTTPException)) return RESPONSE_STATUS.ofClass(error.constructor);
  return { status: error.status, reason: error.message || undefined, res: error.res };
}

/** The status that the error, or one of its causes, asks for. */
export function statusOf(error: Error): ErrorStatus | undefined {
  return findInCauses(error, ownStatusOf);
}
