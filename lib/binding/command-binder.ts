import type { FieldNode } from '../schema/field-tree.js';
import { skippedRuleIssues, withMessageForEmpty } from '../schema/form-rules.js';
import { type Formatters, schemaAt } from '../schema/formatters.js';
import { hasLayer, type Parsed, type Schema } from '../schema/inspect.js';
import { planFields } from '../schema/text-plan.js';
import { type Violation, withoutUnbound } from '../schema/violations.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { BindingResult } from './binding-result.js';
import { ErrorMessages } from './error-messages.js';
import { withFormatters } from './formatting.js';
import { FieldTree } from './submitted-fields.js';

/** The parameters, the files, and the path variables that no parameter hides. */
function submittedFields(request: WebRequest): FieldNode {
  const tree = new FieldTree(request.exchange.limits).addAll(request);
  const { parameters, pathVariables } = request;
  for (const name in pathVariables) if (!parameters.has(name)) tree.add(name, [pathVariables[name] as string]);
  return tree.root;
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

/**
 * Plans how an object is bound from the request's parameters, path variables and files.
 * @param isHandedOver whether the handler gets the result, and so may add errors to it
 */
export function planCommand(
  objectName: string,
  schema: Schema,
  formatters: Formatters,
  isHandedOver: boolean,
): CommandBinder {
  const parse = withFormatters(planFields(schema, { formatters }), schema, formatters);
  const violationsOf = (parsed: Parsed, messages: ErrorMessages): Awaitable<Violation[]> =>
    andThen(skippedRuleIssues(schema, parsed), (skipped) =>
      messages
        .violationsOf([...parsed.issues, ...skipped])
        .map((violation) => withMessageForEmpty(violation, schema, parsed.value)),
    );
  const settle = (request: WebRequest, submitted: FieldNode, base: unknown, parsed: Parsed) => {
    const resultOf = (messages: ErrorMessages, bound: unknown, violations: readonly Violation[]) => {
      const value = base === undefined ? bound : keepOtherMembers(bound, base, schema, submitted);
      return new BindingResult({ objectName, schema, value, violations, submitted, messages });
    };
    const isValid = parsed.issues.length === 0;
    if (isValid && !isHandedOver) return resultOf(new ErrorMessages(request, objectName), parsed.value, []);
    return andThen(ErrorMessages.for(request, objectName), (messages) =>
      isValid
        ? resultOf(messages, parsed.value, [])
        : andThen(violationsOf(parsed, messages), (violations) =>
            resultOf(messages, withoutUnbound(parsed), violations),
          ),
    );
  };
  return (request, base) => {
    const submitted = submittedFields(request);
    const parsed = parse(request, submitted, base);
    if (!(parsed instanceof Promise)) return settle(request, submitted, base, parsed);
    return parsed.then((result) => settle(request, submitted, base, result));
  };
}
