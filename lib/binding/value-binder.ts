import { FieldNode, joinPath } from '../schema/field-tree.js';
import type { Formatters } from '../schema/formatters.js';
import {
  checksOf,
  definitionOf,
  isStructure,
  mayContain,
  type Parsed,
  type RawIssue,
  type Schema,
} from '../schema/inspect.js';
import { accepts, parserFor } from '../schema/parsers.js';
import { planValue } from '../schema/text-plan.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import { ErrorMessages } from './error-messages.js';
import {
  MethodArgumentTypeMismatchException,
  MissingRequestValueException,
  MissingServletRequestParameterException,
  RequestValueException,
} from './errors.js';
import { withFormatters } from './formatting.js';
import { fieldsNamed, valuesNamed } from './submitted-fields.js';

export type ValueKind =
  'path variable' | 'parameter' | 'header' | 'cookie' | 'part' | 'session attribute' | 'request attribute';

export interface NamedValue {
  readonly kind: ValueKind;
  readonly name: string;
  /** Without one, the value is a required string. */
  readonly schema: Schema | undefined;
}

function errorClassFor(kind: ValueKind, code: string | undefined): typeof RequestValueException {
  if (code === 'required')
    return kind === 'parameter' ? MissingServletRequestParameterException : MissingRequestValueException;
  return code === 'typeMismatch' ? MethodArgumentTypeMismatchException : RequestValueException;
}

function refuse(
  request: WebRequest,
  { kind, name }: NamedValue,
  issues: readonly RawIssue[],
  sent?: FieldNode,
): Awaitable<never> {
  return andThen(ErrorMessages.for(request, 'request'), (messages) => {
    const errors = messages.violationsOf(issues).map((found) => {
      const field = sent?.children
        ? sent.nameAt(found.path)
        : joinPath(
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
  return refuse(request, value, [{ code: 'invalid_type', expected: 'string', input: undefined }]);
}

function requireString(request: WebRequest, value: NamedValue, found: unknown): Awaitable<string> {
  if (typeof found === 'string') return found;
  return found === undefined
    ? refuseMissing(request, value)
    : refuse(request, value, [{ code: 'invalid_type', expected: 'string', input: null, phrase: ['text'] }]);
}

function settle(
  request: WebRequest,
  value: NamedValue,
  parsed: Awaitable<Parsed>,
  sent?: FieldNode,
): Awaitable<unknown> {
  if (isPromise(parsed)) return parsed.then((result) => settle(request, value, result, sent));
  return parsed.issues.length === 0 ? parsed.value : refuse(request, value, parsed.issues, sent);
}

export type TextBinder = (request: WebRequest, sent: FieldNode | undefined) => Awaitable<unknown>;

/** Plans how the text, or the files, sent under one name become a value. */
export function planNamedText(value: NamedValue, formatters: Formatters): TextBinder {
  const { kind, schema } = value;
  if (!schema) {
    return (request, sent) =>
      requireString(
        request,
        value,
        sent && (sent.values.find((found) => typeof found !== 'string') ?? sent.values.join(',')),
      );
  }
  const options = { formatters, splitsCommas: kind === 'path variable' || kind === 'header' };
  const parse = withFormatters(planValue(schema, options), schema, formatters);
  return (request, sent) => settle(request, value, parse(request, sent), sent);
}

/** Plans the same for a parameter. A list or a group may also come under longer names, such as `ids[0]`. */
export function planParameter(value: NamedValue, formatters: Formatters): (request: WebRequest) => Awaitable<unknown> {
  const { name, schema } = value;
  const bind = planNamedText(value, formatters);
  if (schema && mayContain(schema, isStructure))
    return (request) => bind(request, fieldsNamed(name, request, request.exchange.limits));
  return (request) => bind(request, valuesNamed(name, request));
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
  const parse = parserFor(schema);
  const keepsIdentity = !mayContain(schema, changesValues);
  return (request, found) => {
    if (found === undefined) return fromText(request, undefined);
    if (typeof found === 'string' && !accepts(schema, found))
      return fromText(request, new FieldNode(value.name, [found]));
    return andThen(settle(request, value, parse({ value: found, issues: [] })), (output) =>
      keepsIdentity ? found : output,
    );
  };
}
