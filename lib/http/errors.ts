import { checkedHeader } from './headers.js';
import { checkedStatus, titleOf } from './status.js';

/** One thing wrong with the input, as the `errors` member of a problem document lists it. */
export interface InputError {
  /** The name that the value was sent under; empty if the error concerns the input as a whole. */
  readonly field: string;
  readonly code: string;
  readonly message: string;
}

/** What else a `ResponseStatusException` can carry. */
export interface ResponseStatusOptions extends ErrorOptions {
  readonly headers?: Readonly<Record<string, string>>;
  readonly errors?: readonly InputError[];
}

/**
 * Ends the request with this status. Below 500 the client sees the reason; from 500 on only the log does.
 * @example
 * throw new ResponseStatusException(404, 'No such order')
 */
export class ResponseStatusException extends Error {
  override name = 'ResponseStatusException';
  readonly status: number;
  readonly reason: string | undefined;
  readonly headers: Readonly<Record<string, string>>;
  readonly errors: readonly InputError[] | undefined;

  constructor(status: number, reason?: string, options?: ResponseStatusOptions) {
    super(reason ?? titleOf(status), options);
    this.status = checkedStatus(status);
    this.reason = reason;
    this.headers = options?.headers ?? {};
    for (const [name, value] of Object.entries(this.headers)) checkedHeader(name, value);
    this.errors = options?.errors;
  }
}

/** 404: no handler or file answers to the path. */
export class NoHandlerFoundException extends ResponseStatusException {
  override name = 'NoHandlerFoundException';

  constructor(method: string, path: string) {
    super(404, `Nothing answers ${method} ${path}`);
  }
}

/** 405: the path is mapped, but not for this method. */
export class HttpRequestMethodNotSupportedException extends ResponseStatusException {
  override name = 'HttpRequestMethodNotSupportedException';

  constructor(method: string, allowed: readonly string[]) {
    super(405, `The method ${method} is not supported here`, { headers: { allow: allowed.join(', ') } });
  }
}

/** 406: the response cannot be written in any type that the client accepts. */
export class HttpMediaTypeNotAcceptableException extends ResponseStatusException {
  override name = 'HttpMediaTypeNotAcceptableException';

  constructor(available: readonly string[]) {
    super(406, `None of the available types is accepted: ${available.join(', ')}`);
  }
}

/** 415: the handler cannot read a body of this type. */
export class HttpMediaTypeNotSupportedException extends ResponseStatusException {
  override name = 'HttpMediaTypeNotSupportedException';

  constructor(contentType: string | undefined, supported: readonly string[], method?: string) {
    const types = supported.join(', ');
    const headers = types ? { accept: types, ...(method === 'PATCH' && { 'accept-patch': types }) } : undefined;
    const fix = headers ? `; send ${supported.join(' or ')}` : '';
    super(415, `The content type ${contentType ?? '(none)'} is not supported here${fix}`, { headers });
  }
}

/** 400: the body is missing or malformed, or the client stopped sending it. */
export class HttpMessageNotReadableException extends ResponseStatusException {
  override name = 'HttpMessageNotReadableException';

  constructor(reason: string, options?: ErrorOptions) {
    super(400, reason, options);
  }
}

/** 413: the body, a file or the whole upload is over its limit. */
export class MaxUploadSizeExceededException extends ResponseStatusException {
  override name = 'MaxUploadSizeExceededException';
  /** The limit that was passed. */
  readonly maxUploadSize: number;

  constructor(subject: string, limitName: string, limit: number) {
    super(413, `${subject} is over the limit of ${limit} (${limitName})`);
    this.maxUploadSize = limit;
  }
}
