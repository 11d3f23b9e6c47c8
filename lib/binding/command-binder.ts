import { overLimit } from '../http/limits.js';
import { FieldNode, type FieldValue, parseFieldName } from '../schema/field-tree.js';
import { skippedRuleIssues, withMessageForEmpty } from '../schema/form-rules.js';
import { type Formatters, schemaAt } from '../schema/formatters.js';
import { hasLayer, type Schema } from '../schema/inspect.js';
import type { Parsed } from '../schema/run.js';
import { withValueAt } from '../schema/stand-ins.js';
import { type ParsedText, textParserFor } from '../schema/text-parser.js';
import { planText } from '../schema/text-plan.js';
import { codeOf, toViolations, type Violation } from '../schema/violations.js';
import type { WebRequest } from '../servlet/web-request.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { BindingResult } from './binding-result.js';
import { ErrorMessages } from './error-messages.js';

declare module '../servlet/exchange.js' {
  interface DispatchRecord {
    /** By the name of the command object. */
    bindingResults?: Map<string, BindingResult<unknown>>;
  }
}

function addField(root: FieldNode, name: string, values: readonly FieldValue[], request: WebRequest): void {
  const { limits } = request.exchange;
  const steps = parseFieldName(name, limits.maxFieldDepth);
  if (steps.length > limits.maxFieldDepth) throw overLimit('The depth of a field name', 'maxFieldDepth', limits);
  if (steps.length === 0) return;
  const node = root.reach(name, steps);
  node.values = node.values.length > 0 ? [...node.values, ...values] : values;
  if (name[0] !== '_') return;
  const markedSteps = parseFieldName(name.slice(1), limits.maxFieldDepth);
  if (markedSteps.length > 0) root.reach(name.slice(1), markedSteps).marked = true;
}

/** The parameters, the files, and the path variables that no parameter hides. */
function submittedFields(request: WebRequest): FieldNode {
  const root = new FieldNode();
  const { parameters, parts, pathVariables } = request;
  for (const [name, values] of parameters) addField(root, name, values, request);
  for (const { name, content } of parts) if (!(content instanceof Uint8Array)) addField(root, name, [content], request);
  for (const name in pathVariables)
    if (!parameters.has(name)) addField(root, name, [pathVariables[name] as string], request);
  return root;
}

export function withoutUnbound({ value, issues }: Parsed): unknown {
  const unbound = issues.filter((issue) => ['typeMismatch', 'required'].includes(codeOf(issue)));
  return unbound.reduce((root, { path = [] }) => withValueAt(root, path, undefined) ?? {}, value);
}

/** Keeps the class of the object that was bound over, and its members that the schema does not mention. */
function keepOtherMembers(
  value: unknown,
  base: unknown,
  schema: Schema | undefined,
  node: FieldNode | undefined,
): unknown {
  const isObject = (candidate: unknown): candidate is object => typeof candidate === 'object' && candidate !== null;
  if (!isObject(value) || !isObject(base) || value === base || !schema || hasLayer(schema, 'pipe')) return value;
  const merged = (member: unknown, key: string) =>
    keepOtherMembers(member, Reflect.get(base, key), schemaAt(schema, key), node?.children?.get(key));
  if (Array.isArray(value)) {
    const indexes = node ? (node.indexes ?? []) : Object.keys(base);
    return value.map((row, at) => (at < indexes.length ? merged(row, indexes[at] as string) : row));
  }
  if (!hasLayer(schema, 'object', 'record', 'intersection') || node?.values.length) return value;
  const others = Object.entries(base).filter(([key]) => !schemaAt(schema, key));
  const bound = Object.entries(value).map(([key, member]) => [key, merged(member, key)] as const);
  return Object.setPrototypeOf(Object.fromEntries([...others, ...bound]), Object.getPrototypeOf(base));
}

export type CommandBinder = (request: WebRequest, base: unknown) => Awaitable<BindingResult<unknown>>;

/** Plans how an object is bound from the request's parameters, path variables and files. */
export function planCommand(objectName: string, schema: Schema, formatters: Formatters): CommandBinder {
  const reader = planText(schema, { formatters });
  const parse = textParserFor(schema);
  const violationsOf = (parsed: ParsedText): Awaitable<Violation[]> => {
    if (parsed.issues.length === 0 && !parsed.keptPaths?.length) return [];
    return andThen(skippedRuleIssues(schema, parsed), (skipped) =>
      toViolations([...parsed.issues, ...skipped]).map((violation) =>
        withMessageForEmpty(violation, schema, parsed.value),
      ),
    );
  };
  return (request, base) => {
    const submitted = submittedFields(request);
    return andThen(parse(reader.read(submitted, base)), (parsed) =>
      andThen(violationsOf(parsed), (violations) =>
        andThen(request.getLocale(), (locale) => {
          const value = keepOtherMembers(withoutUnbound(parsed), base, schema, submitted);
          const messages = new ErrorMessages(request, locale, objectName);
          return new BindingResult({ objectName, value, violations, submitted, messages });
        }),
      ),
    );
  };
}
