import { checkedStatus, titleOf } from '../status.js';

/** The members of a problem besides its status. Any other than these four is an extension of your own. */
export interface ProblemMembers {
  /** A URI that names the kind of problem. `about:blank` by default. */
  readonly type?: string | undefined;
  /** The status's usual phrase by default. */
  readonly title?: string | undefined;
  readonly detail?: string | undefined;
  /** The request's path by default. */
  readonly instance?: string | undefined;
  readonly [extension: string]: unknown;
}

/**
 * An error as RFC 9457 writes it, which any handler or exception handler can return.
 * @example
 * return new ProblemDetail(409, { detail: 'The name is taken', suggestion: 'ada2' })
 */
export class ProblemDetail {
  readonly status: number;
  readonly #members: ProblemMembers;

  constructor(status: number, members: ProblemMembers = {}) {
    this.status = checkedStatus(status);
    this.#members = { ...members };
  }

  /** The members as they are sent. */
  toJSON(): ProblemMembers & { readonly status: number } {
    const { type = 'about:blank', title = titleOf(this.status), status: _, ...others } = this.#members;
    return { type, title, status: this.status, ...others };
  }
}
