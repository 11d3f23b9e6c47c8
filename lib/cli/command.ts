import type { ParseArgsConfig } from 'node:util';
import { toError } from '../support/errors.js';

/** A failure that the user can mend. Only its message is printed. */
export class CommandError extends Error {}

export type Flags = Readonly<Record<string, string | boolean | (string | boolean)[] | undefined>>;

/** One subcommand of `webmvc`. */
export interface Command {
  /** What `--help` prints. */
  readonly help: string;
  readonly options: NonNullable<ParseArgsConfig['options']>;
  run(operands: string[], flags: Flags): Promise<void> | void;
}

/** The operand of a command that takes exactly one. */
export function soleOperand(operands: readonly string[], name: string, command: string): string {
  const [operand] = operands;
  if (operand && operands.length === 1) return operand;
  const problem = operands.length > 1 ? `Give one ${name}, not ${operands.length}` : `${name} is missing`;
  throw new CommandError(`${problem}. See "webmvc ${command} --help".`);
}

/** What to print for a failure: its stack too, if it is none that a message was written for. */
export function describeFailure(thrown: unknown): string {
  const error = toError(thrown);
  if (!(error instanceof CommandError || 'code' in error)) return error.stack ?? error.message;
  return error.cause instanceof Error ? `${error.message}\n${error.cause.stack}` : error.message;
}
