/** One thing wrong with an argument. */
export interface RemoteFieldError {
  /** The argument's position and the field within it, such as `[0].text`. */
  readonly field: string;
  readonly code: string;
  readonly message: string;
}

/** What the server says of a failure, as RFC 9457 writes it. */
export interface Problem {
  readonly title?: string | undefined;
  readonly detail?: string | undefined;
  readonly errors?: readonly RemoteFieldError[] | undefined;
}

/** A remote call has failed, or its stream has broken. */
export class RemoteError extends Error {
  override name = 'RemoteError';
  /** The HTTP status, or 0 if the connection failed. */
  readonly status: number;
  /** The server's reason. It gives none from 500 on. */
  readonly detail: string | undefined;
  /** What is wrong with the arguments. Empty for any other failure. */
  readonly errors: readonly RemoteFieldError[];

  constructor(status: number, { title, detail, errors }: Problem = {}, options?: ErrorOptions) {
    super(detail ?? title ?? `The call failed with status ${status}`, options);
    this.status = status;
    this.detail = detail;
    this.errors = errors ?? [];
  }
}
