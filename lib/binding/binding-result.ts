import { type InputError, ResponseStatusException } from '../http/errors.js';
import type { MessageArguments } from '../messages/message-source.js';
import { type FieldNode, joinPath, parseFieldName } from '../schema/field-tree.js';
import { mayHavePath } from '../schema/formatters.js';
import type { Schema } from '../schema/inspect.js';
import type { Violation } from '../schema/violations.js';
import { appendTo } from '../support/collections.js';
import { callerPlace, quoted } from '../support/development.js';
import type { ErrorMessages } from './error-messages.js';

/** An error in one field of a command object or body. */
export interface FieldError extends InputError {
  /** What was submitted. */
  readonly rejectedValue: unknown;
}

/** An object of which any part may be missing. */
export type PartlyBound<T> = T extends Date | Blob | Set<unknown>
  ? T
  : T extends object
    ? { [K in keyof T]?: PartlyBound<T[K]> }
    : T;

export interface Binding {
  readonly objectName: string;
  readonly schema: Schema | undefined;
  readonly value: unknown;
  readonly violations: readonly Violation[];
  /** What a form submitted; a JSON body has none. */
  readonly submitted: FieldNode | undefined;
  readonly messages: ErrorMessages;
}

export function keysOf(field: string): string[] {
  return parseFieldName(field).map(({ key }) => key);
}

export function valueAt(root: unknown, keys: readonly PropertyKey[]): unknown {
  return keys.reduce((holder, key) => (holder as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

/** What came of binding a request to an object: the value, or all that is wrong with it. */
export class BindingResult<T> {
  /** The object's name in the model. */
  readonly objectName: string;
  /** What did bind: fields that are missing or did not convert are left out. */
  readonly partial: PartlyBound<T>;
  /** @internal */
  readonly submitted: FieldNode | undefined;
  readonly #schema: Schema | undefined;
  readonly #messages: ErrorMessages;
  readonly #isRefused: boolean;
  readonly #errors: FieldError[];
  /** By canonical name. Made on demand, and dropped when an error is added. */
  #byField: Map<string, FieldError[]> | undefined;

  constructor({ objectName, schema, value, violations, submitted, messages }: Binding) {
    this.objectName = objectName;
    this.partial = value as PartlyBound<T>;
    this.submitted = submitted;
    this.#schema = schema;
    this.#messages = messages;
    this.#isRefused = violations.length > 0;
    this.#errors = violations.map((violation) => {
      const { path, code, input } = violation;
      const field = submitted?.nameAt(path) ?? joinPath(path);
      return {
        field,
        code,
        message: messages.forViolation(violation, field),
        rejectedValue: this.#typed(field) ?? input,
      };
    });
  }

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  /** The bound object. Throws a 400 if the schema refused it; `rejectValue` does not affect it. */
  get value(): T {
    if (this.#isRefused) throw new MethodArgumentNotValidException(this);
    return this.partial as T;
  }

  get fieldErrors(): FieldError[] {
    return this.#errors.filter(({ field }) => field !== '');
  }

  /** The errors that concern the object as a whole. */
  get globalErrors(): InputError[] {
    return this.#errors
      .filter(({ field }) => field === '')
      .map(({ field, code, message }) => ({ field, code, message }));
  }

  /** The errors of one field, however its name is written: `attrs[a]` or `attrs.a`. */
  getFieldErrors(field: string): FieldError[] {
    if (!this.#byField) {
      this.#byField = new Map();
      for (const error of this.fieldErrors) appendTo(this.#byField, joinPath(keysOf(error.field)), error);
    }
    return [...(this.#byField.get(joinPath(keysOf(field))) ?? [])];
  }

  /** Adds an error to a field. Its message is the one for the code, else the default, else the code itself. */
  rejectValue(field: string, code: string, defaultMessage?: string): void;
  rejectValue(field: string, code: string, args: MessageArguments | undefined, defaultMessage?: string): void;
  rejectValue(field: string, code: string, third?: MessageArguments | string, fourth?: string): void {
    const [args, fallback] = typeof third === 'string' ? [undefined, third] : [third, fourth];
    const message = this.#messages.forCode(code, field, args) ?? fallback ?? code;
    this.#warnIfUnknown(field);
    this.#byField = undefined;
    this.#errors.push({
      field,
      code,
      message,
      rejectedValue: this.#typed(field) ?? valueAt(this.partial, keysOf(field)),
    });
  }

  /** Adds an error that concerns the object as a whole. */
  reject(code: string, defaultMessage?: string): void;
  reject(code: string, args: MessageArguments | undefined, defaultMessage?: string): void;
  reject(code: string, third?: MessageArguments | string, fourth?: string): void {
    this.rejectValue('', code, third as MessageArguments, fourth);
  }

  #warnIfUnknown(field: string): void {
    const { warnOnce } = this.#messages;
    if (!warnOnce || !field || !this.#schema) return;
    const keys = keysOf(field);
    if (keys.length > 0 && (mayHavePath(this.#schema, keys) || valueAt(this.partial, keys) !== undefined)) return;
    const name = quoted(field.replace(/\[\d+\]/g, '[0]'));
    const place = callerPlace();
    warnOnce(
      `${place ? `${place}: ` : ''}rejectValue names the field ${name}, which the schema of "${this.objectName}" does not have.`,
    );
  }

  #typed(field: string): unknown {
    const values = this.submitted?.find(keysOf(field))?.values ?? [];
    return values.length > 1 ? values : values[0];
  }
}

/** 400: a command object or a body has errors. */
export class MethodArgumentNotValidException extends ResponseStatusException {
  override name = 'MethodArgumentNotValidException';
  readonly bindingResult: BindingResult<unknown>;

  constructor(bindingResult: BindingResult<unknown>) {
    const errors = [...bindingResult.fieldErrors, ...bindingResult.globalErrors];
    super(400, `The ${bindingResult.objectName} is not valid`, { errors });
    this.bindingResult = bindingResult;
  }
}
