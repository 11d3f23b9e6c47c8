import type { BindingSetup } from '../binding/binding-setup.js';
import type { ArgumentPlan } from '../controller/argument.js';
import type { ControllerRoute } from '../controller/controller-routes.js';
import type { NameTest } from '../controller/request-conditions.js';
import { acceptsAbsence } from '../schema/inspect.js';
import type { Components } from './components.js';
import { contentOf, namedTypes, usualTypes } from './content.js';
import { commandFields, type Field, type FieldSetup, partField, textField } from './fields.js';
import { toJsonSchema } from './json-schema.js';
import { groupBy } from './merge.js';
import type { Parameter, RequestBody, Signature } from './model.js';
import type { PathTemplate } from './paths.js';

export interface DescriptionSetup extends Pick<BindingSetup, 'converters' | 'formatters'> {
  readonly components: Components;
}

const URL_ENCODED = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';

function fieldsOf(route: ControllerRoute, kinds: readonly ArgumentPlan['kind'][], setup: FieldSetup): Field[] {
  return route.arguments.flatMap(({ kind, name = '', schema }) => {
    if (!kinds.includes(kind)) return [];
    if (kind === 'command' && schema) return commandFields(schema, setup);
    return kind === 'part' && schema ? partField(name, schema, setup) : textField(name, schema, setup);
  });
}

/** What a `params` or `headers` condition asks for. */
function conditionFields(tests: readonly NameTest[]): Field[] {
  return tests
    .filter(({ isNegated }) => !isNegated)
    .map(({ name, value }) => ({ name, required: true, schema: { type: 'string', const: value } }));
}

/** One field for each name. A condition's value is the only one that reaches the handler. */
function distinct(fields: readonly Field[], keyOf = ({ name }: Field) => name): Field[] {
  return [...groupBy(fields, keyOf).values()].map((same) => ({
    ...(same.find(({ schema }) => schema.const !== undefined) ?? same[0]),
    required: same.some(({ required }) => required),
  }));
}

function toParameters(place: Parameter['in'], fields: readonly Field[]): Parameter[] {
  return fields.map(({ name, description, required, encoding, schema }) => {
    return { name, in: place, description, required, style: encoding?.style, explode: encoding?.explode, schema };
  });
}

/** @param known the values that the handler takes, of which some may come from the path */
function pathFields({ variables }: PathTemplate, known: readonly Field[]): Field[] {
  return variables.map(({ name, constraints, description }) => {
    const field = known.find((candidate) => candidate.name === name);
    const schema = field?.schema ?? { type: 'string' };
    return {
      name,
      required: true,
      description: field?.description ?? description,
      schema: schema.type === 'string' ? { ...constraints, ...schema } : schema,
    };
  });
}

function formBody(fields: readonly Field[], consumed: readonly string[]): RequestBody {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const schema = {
    type: 'object',
    properties: Object.fromEntries(fields.map((field) => [field.name, field.schema])),
    required: required.length > 0 ? required : undefined,
  };
  const encodings = fields.flatMap(({ name, encoding }) => (encoding ? [[name, encoding] as const] : []));
  const encoding = encodings.length > 0 ? Object.fromEntries(encodings) : undefined;
  const types = consumed.length > 0 ? consumed : [fields.some(({ isPart }) => isPart) ? MULTIPART : URL_ENCODED];
  return {
    required: required.length > 0,
    content: Object.fromEntries(types.map((type) => [type, { schema, encoding }])),
  };
}

function wholeBody({ kind, schema }: ArgumentPlan, consumed: readonly string[], setup: DescriptionSetup): RequestBody {
  const required = kind === 'body' && !(schema && acceptsAbsence(schema));
  if (!schema)
    return { required, content: contentOf(consumed.length > 0 ? consumed : ['text/plain'], { type: 'string' }) };
  const readers = setup.converters.byPreference.filter(
    ({ converter }) => converter.read && (converter.canRead?.(schema) ?? true),
  );
  const types = consumed.length > 0 ? consumed : usualTypes(schema, readers);
  return { required, content: contentOf(types, toJsonSchema(schema, { io: 'input' }, setup.components)) };
}

export function describeRequest(
  route: ControllerRoute,
  method: string,
  template: PathTemplate,
  setup: DescriptionSetup,
): Omit<Signature, 'responses'> {
  const { params, headers, consumes } = route.conditions;
  const commands = fieldsOf(route, ['command'], setup);
  const inPath = pathFields(template, [...fieldsOf(route, ['path variable'], setup), ...commands]);
  const values = distinct([
    ...fieldsOf(route, ['parameter', 'part'], setup),
    ...commands.filter(({ name }) => !inPath.some((variable) => variable.name === name)),
    ...conditionFields(params),
  ]);

  const mayHaveBody = method !== 'GET' && method !== 'HEAD';
  const body = mayHaveBody ? route.arguments.find(({ kind }) => kind === 'body' || kind === 'entity') : undefined;
  const consumed = namedTypes(consumes);
  const formTypes = consumed.filter((type) => type === URL_ENCODED || type === MULTIPART);
  const bindsForm = commands.length > 0 && consumed.length === 0 && ['POST', 'PUT', 'PATCH'].includes(method);
  const isForm = mayHaveBody && !body && (bindsForm || formTypes.length > 0 || values.some(({ isPart }) => isPart));

  const inHeaders = [...fieldsOf(route, ['header'], setup), ...conditionFields(headers)];
  const parameters = [
    ...toParameters('path', inPath),
    ...toParameters('query', isForm ? [] : values.filter(({ isPart }) => !isPart)),
    ...toParameters(
      'header',
      distinct(inHeaders, ({ name }) => name.toLowerCase()),
    ),
    ...toParameters('cookie', distinct(fieldsOf(route, ['cookie'], setup))),
  ];
  if (body) return { parameters, requestBody: wholeBody(body, consumed, setup) };
  if (isForm) return { parameters, requestBody: formBody(values, formTypes) };
  // The handler reads the body by itself.
  const isUntyped = mayHaveBody && consumed.length > 0;
  return { parameters, requestBody: isUntyped ? { required: true, content: contentOf(consumed, {}) } : undefined };
}
