import type { ParseArgsConfig } from 'node:util';

/** A failure that the user can mend. Only its message is printed. */
export class CommandError extends Error {}

export type Flags = Readonly<Record<string, string | boolean | undefined>>;

/** One subcommand of `webmvc`. */
export interface Command {
  /** What `--help` prints. */
  readonly help: string;
  readonly options: NonNullable<ParseArgsConfig['options']>;
  run(operands: string[], flags: Flags): Promise<void> | void;
}
