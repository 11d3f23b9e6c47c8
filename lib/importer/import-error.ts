/** A failure that the user can mend. It stops the import, and nothing is written. */
export class ImportError extends Error {
  readonly code = 'import-failed';
}
