import type { ControllerRoute } from '../controller/controller-routes.js';
import { forbidsBody, isRedirect, titleOf } from '../http/status.js';
import { hasLayer } from '../schema/inspect.js';
import { type ApiResponseOptions, declaredResponses } from './api-response.js';
import { contentOf, namedTypes, usualTypes } from './content.js';
import { toJsonSchema } from './json-schema.js';
import { mergeResponses } from './merge.js';
import type { Content, JsonSchema, Signature } from './model.js';
import type { DescriptionSetup } from './request.js';

const TEXT = { type: 'string' };

/** RFC 9457, as the default error document has it. */
const PROBLEM: JsonSchema = {
  id: 'ProblemDetail',
  type: 'object',
  properties: {
    type: TEXT,
    title: TEXT,
    status: { type: 'integer' },
    detail: TEXT,
    instance: TEXT,
    errors: {
      type: 'array',
      items: {
        type: 'object',
        properties: { field: TEXT, code: TEXT, message: TEXT },
        required: ['field', 'code', 'message'],
      },
    },
  },
  required: ['type', 'title', 'status', 'instance'],
};

const SUCCESS_TITLES: Readonly<Record<number, string>> = {
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  204: 'No Content',
};

function usualDescription(status: number): string {
  if (status >= 400) return titleOf(status);
  return SUCCESS_TITLES[status] ?? (isRedirect(status) ? 'Redirect' : 'Success');
}

function problemContent({ components }: DescriptionSetup): Content {
  return contentOf(['application/problem+json'], components.adopt(PROBLEM, 'output'));
}

function bodyOf(route: ControllerRoute, status: number, { schema }: ApiResponseOptions, setup: DescriptionSetup) {
  if (forbidsBody(status) || (schema && hasLayer(schema, 'void', 'undefined'))) return undefined;
  const own = route.returnPlan.status;
  // Any other error comes from an exception handler, to which the mapping's `produces` does not apply.
  const isReturned = status < 400 || (status === own?.status && !own.reason);
  const produced = isReturned ? namedTypes(route.conditions.produces) : [];
  if (!schema) {
    if (!isReturned) return problemContent(setup);
    return isRedirect(status) ? undefined : contentOf(produced, {});
  }
  const writers = setup.converters.byPreference.filter(({ converter }) => converter.write && !converter.canWrite);
  const types = produced.length > 0 ? produced : usualTypes(schema, writers);
  return contentOf(types, toJsonSchema(schema, { io: 'output' }, setup.components));
}

/** The handler's own responses: those that it declares, and its usual one if it declares only errors. */
export function describeResponses(route: ControllerRoute, setup: DescriptionSetup): Signature['responses'] {
  const { status: usual = 200, reason } = route.returnPlan.status ?? {};
  const declared = declaredResponses(route.handler);
  const hasUsual = declared.some(({ status = usual }) => status === usual || status < 400);
  const all: ApiResponseOptions[] = hasUsual ? declared : [{ description: reason }, ...declared];
  return mergeResponses(
    all.map((response) => {
      const { status = usual, description = usualDescription(status) } = response;
      const isReturned = status === usual || status < 300;
      const schema = response.schema ?? (isReturned ? route.returnPlan.shape?.schema : undefined);
      return { [status]: { description, content: bodyOf(route, status, { schema }, setup) } };
    }),
  );
}

/** Adds the errors that the framework answers with. */
export function withProblems(signature: Signature, setup: DescriptionSetup): Signature {
  const content = problemContent(setup);
  const takesInput = signature.parameters.length > 0 || signature.requestBody !== undefined;
  const responses = {
    ...(takesInput && { 400: { description: 'A value is missing or not valid', content } }),
    ...signature.responses,
    default: { description: 'Any other error', content },
  };
  return { ...signature, responses };
}
