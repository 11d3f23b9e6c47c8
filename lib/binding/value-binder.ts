import { type FieldValue, joinPath } from '../schema/field-tree.js';
import type { Formatters } from '../schema/formatters.js';
import { checksOf, definitionOf, mayContain, type Schema } from '../schema/inspect.js';
import { accepts, type Parsed } from '../schema/run.js';
import { textParserFor } from '../schema/text-parser.js';
import { planValue } from '../schema/text-plan.js';
import { toViolations, type Violation } from '../schema/violations.js';
import type { WebRequest } from '../servlet/web-request.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import { ErrorMessages } from './error-messages.js';
import {
  MethodArgumentTypeMismatchException,
  MissingRequestValueException,
  MissingServletRequestParameterException,
  RequestValueException,
} from './errors.js';

export type ValueKind =
  'path variable' | 'parameter' | 'header' | 'cookie' | 'part' | 'session attribute' | 'request attribute';

export interface NamedValue {
  readonly kind: ValueKind;
  readonly name: string;
  /** Without one, the value is a required string. */
  readonly schema: Schema | undefined;
}

function violation(code: string, message: string): Violation {
  return { path: [], code, message, hasOwnMessage: false, input: undefined, details: {} };
}

function errorClassFor(kind: ValueKind, code: string | undefined): typeof RequestValueException {
  if (code === 'required')
    return kind === 'parameter' ? MissingServletRequestParameterException : MissingRequestValueException;
  return code === 'typeMismatch' ? MethodArgumentTypeMismatchException : RequestValueException;
}

function refuse(request: WebRequest, { kind, name }: NamedValue, violations: readonly Violation[]): Awaitable<never> {
  return andThen(request.getLocale(), (locale) => {
    const messages = new ErrorMessages(request, locale, 'request');
    const errors = violations.map((found) => {
      const field = joinPath(
        found.path.filter((step) => typeof step !== 'number'),
        name,
      );
      return { field, code: found.code, message: messages.forViolation(found, field) };
    });
    const code = errors[0]?.code;
    const reason = `The ${kind} "${name}" is ${code === 'required' ? 'missing' : `not valid: ${errors[0]?.message}`}`;
    throw new (errorClassFor(kind, code))(name, reason, errors);
  });
}

export function refuseMissing(request: WebRequest, value: NamedValue): Awaitable<never> {
  return refuse(request, value, [violation('required', 'Required')]);
}

function requireString(request: WebRequest, value: NamedValue, found: unknown): Awaitable<string> {
  if (typeof found === 'string') return found;
  return found === undefined
    ? refuseMissing(request, value)
    : refuse(request, value, [violation('typeMismatch', 'Must be text')]);
}

function validatorFor(value: NamedValue, schema: Schema): (request: WebRequest, input: unknown) => Awaitable<unknown> {
  const parse = textParserFor(schema);
  const settle = (request: WebRequest, { value: output, issues }: Parsed) =>
    issues.length === 0 ? output : refuse(request, value, toViolations(issues));
  return (request, input) => {
    const parsed = parse(input);
    return isPromise(parsed) ? parsed.then((result) => settle(request, result)) : settle(request, parsed);
  };
}

export type TextBinder = (request: WebRequest, values: readonly FieldValue[] | undefined) => Awaitable<unknown>;

/** Plans how the text, or the files, sent under one name become a value. */
export function planNamedText(value: NamedValue, formatters: Formatters): TextBinder {
  const { kind, schema } = value;
  if (!schema) {
    return (request, values) =>
      requireString(request, value, values && (values.find((found) => typeof found !== 'string') ?? values.join(',')));
  }
  const convert = planValue(schema, { formatters, splitsCommas: kind === 'path variable' || kind === 'header' });
  const validate = validatorFor(value, schema);
  return (request, values) => validate(request, convert(values));
}

function changesValues(schema: Schema): boolean {
  const isRewriting = checksOf(schema).some((check) => check._zod.def.check === 'overwrite');
  return isRewriting || ['pipe', 'transform', 'default', 'prefault', 'catch'].includes(definitionOf(schema).type);
}

/** Plans the check of an attribute. Unless the schema rewrites it, the handler gets the object itself and not a copy. */
export function planAttribute(
  value: NamedValue,
  formatters: Formatters,
): (request: WebRequest, found: unknown) => Awaitable<unknown> {
  const { schema } = value;
  if (!schema) return (request, found) => requireString(request, value, found);
  const fromText = planNamedText(value, formatters);
  const validate = validatorFor(value, schema);
  const keepsIdentity = !mayContain(schema, changesValues);
  return (request, found) => {
    if (found === undefined) return fromText(request, undefined);
    if (typeof found === 'string' && !accepts(schema, found)) return fromText(request, [found]);
    return andThen(validate(request, found), (output) => (keepsIdentity ? found : output));
  };
}
