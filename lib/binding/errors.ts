import { type InputError, ResponseStatusException } from '../http/errors.js';

/** 400: a single value of the request is missing or refused. This class itself is for one that breaks a constraint. */
export class RequestValueException extends ResponseStatusException {
  override name = 'RequestValueException';
  /** The name of the parameter, header, cookie, path variable, part or attribute. */
  readonly parameterName: string;

  constructor(parameterName: string, reason: string, errors?: readonly InputError[]) {
    super(400, reason, { errors });
    this.parameterName = parameterName;
  }
}

/** 400: a required header, cookie, part or attribute is absent. */
export class MissingRequestValueException extends RequestValueException {
  override name = 'MissingRequestValueException';
}

/** 400: a required parameter is absent. */
export class MissingServletRequestParameterException extends MissingRequestValueException {
  override name = 'MissingServletRequestParameterException';
}

/** 400: the text of a value does not convert to its schema's type. */
export class MethodArgumentTypeMismatchException extends RequestValueException {
  override name = 'MethodArgumentTypeMismatchException';
}
