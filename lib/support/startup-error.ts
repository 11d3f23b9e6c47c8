/** The stable codes of start-up errors. docs/startup-errors.md gives the fix for each. */
export type StartupErrorCode =
  | 'MVC_AMBIGUOUS_BEAN'
  | 'MVC_ASYNC_BEAN'
  | 'MVC_BEAN_CYCLE'
  | 'MVC_BEAN_FAILED'
  | 'MVC_BEAN_NOT_VISIBLE'
  | 'MVC_CANNOT_LISTEN'
  | 'MVC_DECORATOR_MISUSE'
  | 'MVC_DUPLICATE_MAPPING'
  | 'MVC_DUPLICATE_NAME'
  | 'MVC_INJECT_OUTSIDE_BEAN'
  | 'MVC_INVALID_CONFIGURATION'
  | 'MVC_INVALID_ENVIRONMENT'
  | 'MVC_INVALID_MESSAGES'
  | 'MVC_INVALID_PATTERN'
  | 'MVC_LATE_CONFIGURATION'
  | 'MVC_MISSING_BEAN'
  | 'MVC_MISSING_ENABLE_WEB_MVC'
  | 'MVC_MISSING_TEMPLATE'
  | 'MVC_NO_INITIALIZER'
  | 'MVC_RESPONSE_CHARSET'
  | 'MVC_SCOPE_MISMATCH'
  | 'MVC_TWO_ROOT_CONTEXTS'
  | 'MVC_UNKNOWN_PATH_VARIABLE';

/** A mistake in how the application is put together. The message names everyone involved and ends with the fix. */
export class StartupError extends Error {
  override name = 'StartupError';
  readonly code: StartupErrorCode;

  constructor(code: StartupErrorCode, message: string, options?: ErrorOptions) {
    super(`${code}: ${message}`, options);
    this.code = code;
  }
}

export function invalidConfiguration(message: string): StartupError {
  return new StartupError('MVC_INVALID_CONFIGURATION', message);
}
