import { overLimit } from '../http/limits.js';
import { FieldNode, type FieldValue, parseFieldName } from '../schema/field-tree.js';
import { skippedRuleIssues, withMessageForEmpty } from '../schema/form-rules.js';
import { type Formatters, schemaAt } from '../schema/formatters.js';
import { coreOf, definitionOf, hasLayer, type Schema } from '../schema/inspect.js';
import { type Parsed, parserFor } from '../schema/run.js';
import { planText } from '../schema/text-plan.js';
import { toViolations, type Violation } from '../schema/violations.js';
import type { WebRequest } from '../servlet/web-request.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { BindingResult, valueAt } from './binding-result.js';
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

export function withoutUnbound(value: unknown, violations: readonly Violation[]): unknown {
  for (const { code, path } of violations) {
    if (code !== 'typeMismatch' && code !== 'required') continue;
    if (path.length === 0) return {};
    const holder = valueAt(value, path.slice(0, -1));
    if (typeof holder === 'object' && holder !== null) Reflect.deleteProperty(holder, path.at(-1) as PropertyKey);
  }
  return value;
}

/** Keeps the class of the object that was bound over, and its members that the schema does not mention. */
function keepOtherMembers(value: unknown, base: unknown, schema: Schema): unknown {
  const isObject = (candidate: unknown): candidate is object => typeof candidate === 'object' && candidate !== null;
  if (!isObject(value) || !isObject(base) || hasLayer(schema, 'pipe')) return value;
  if (definitionOf(coreOf(schema)).type !== 'object') return value;
  const others = Object.entries(base).filter(([key]) => !schemaAt(schema, key));
  const bound = Object.entries(value).map(([key, member]) => {
    const memberSchema = schemaAt(schema, key);
    return [key, memberSchema ? keepOtherMembers(member, Reflect.get(base, key), memberSchema) : member] as const;
  });
  return Object.setPrototypeOf(Object.fromEntries([...others, ...bound]), Object.getPrototypeOf(base));
}

export type CommandBinder = (request: WebRequest, base: unknown) => Awaitable<BindingResult<unknown>>;

/** Plans how an object is bound from the request's parameters, path variables and files. */
export function planCommand(objectName: string, schema: Schema, formatters: Formatters): CommandBinder {
  const reader = planText(schema, { formatters });
  const parse = parserFor(schema);
  const violationsOf = (parsed: Parsed): Awaitable<Violation[]> => {
    if (parsed.issues.length === 0) return [];
    return andThen(skippedRuleIssues(schema, parsed), (skipped) =>
      toViolations([...parsed.issues, ...skipped]).map((violation) => withMessageForEmpty(violation, schema)),
    );
  };
  return (request, base) => {
    const submitted = submittedFields(request);
    return andThen(parse(reader.read(submitted, base)), (parsed) =>
      andThen(violationsOf(parsed), (violations) =>
        andThen(request.getLocale(), (locale) => {
          const value = keepOtherMembers(withoutUnbound(parsed.value, violations), base, schema);
          const messages = new ErrorMessages(request, locale, objectName);
          return new BindingResult({ objectName, value, violations, submitted, messages });
        }),
      ),
    );
  };
}
