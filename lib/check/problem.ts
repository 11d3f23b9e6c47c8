/** Something that would go wrong in a page. */
export interface Problem {
  /** From the application's root. */
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** A warning does not fail the check. */
  readonly isWarning?: boolean;
}
