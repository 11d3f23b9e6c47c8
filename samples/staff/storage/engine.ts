import type { Dialect } from 'kysely';

/** All that differs between the databases. */
export interface Engine {
  readonly dialect: Dialect;
  /** The `code` of the error for a value that is not unique. */
  readonly duplicateCode: string;
  /** Column types, as SQL. */
  readonly types: {
    /** A primary key that numbers new rows, and never gives a number twice. */
    readonly id: string;
    readonly integer: string;
    readonly bytes: string;
    /** Text that sorts by its code points, whatever the server's language is. */
    readonly sortKey: string;
  };
}
