import { createOpenApiDocument } from 'hono-webmvc/openapi';
import { appOf } from '../support/app.js';
import { handlerAt } from '../support/handlers.js';

export const TEXT = { type: 'string' };
export const NUMBER = { type: 'number' };
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

export async function documentOf(web, parts = {}, options = {}) {
  const app = appOf({ web, ...parts });
  try {
    return await createOpenApiDocument(app, options);
  } finally {
    await app.close();
  }
}

/** The one operation of a handler with this mapping, which is a GET of `/` unless it says otherwise. */
export async function operationOf(mapping, args, parts = {}) {
  const handler = handlerAt({ path: '/', method: 'GET', ...mapping }, args, () => 'ok');
  const { paths } = await documentOf([handler], parts);
  return Object.values(Object.values(paths)[0])[0];
}

/** The parameters as `place name`, with a `?` if optional. */
export function namesOf({ parameters }) {
  return parameters.map((parameter) => `${parameter.in} ${parameter.name}${parameter.required ? '' : '?'}`);
}

export function schemasOf({ parameters }) {
  return Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
}
