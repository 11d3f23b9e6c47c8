import type { output } from 'zod/v4/core';
import { planAttribute, planNamedText, type ValueKind } from '../binding/value-binder.js';
import type { FieldValue } from '../schema/field-tree.js';
import type { Schema } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/web-request.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { Argument } from './argument.js';

/** Makes the argument for one named value: a required string, unless a schema says otherwise. */
export interface NamedArgumentFactory {
  (name: string): Argument<string>;
  <S extends Schema>(name: string, schema: S): Argument<output<S>>;
}

/* @__NO_SIDE_EFFECTS__ */
function textArgument(
  kind: ValueKind,
  find: (request: WebRequest, name: string) => readonly FieldValue[] | undefined,
): NamedArgumentFactory {
  return (name: string, schema?: Schema) =>
    new Argument<never>({
      kind,
      name,
      schema,
      compile({ formatters }) {
        const bind = planNamedText({ kind, name, schema }, formatters);
        return ({ request }) => bind(request, find(request, name));
      },
    });
}

/* @__NO_SIDE_EFFECTS__ */
function attributeArgument(
  kind: ValueKind,
  find: (request: WebRequest, name: string) => Awaitable<unknown>,
): NamedArgumentFactory {
  return (name: string, schema?: Schema) =>
    new Argument<never>({
      kind,
      name,
      schema,
      compile({ formatters }) {
        const bind = planAttribute({ kind, name, schema }, formatters);
        return ({ request }) => andThen(find(request, name), (found) => bind(request, found));
      },
    });
}

function lone(value: string | undefined): string[] | undefined {
  return value === undefined ? undefined : [value];
}

export function parameterOrFiles(request: WebRequest, name: string): readonly FieldValue[] | undefined {
  const { parameters, parts } = request;
  const values = parameters.get(name) ?? parameters.get(`${name}[]`);
  if (parts.length === 0) return values;
  const named = parts.filter((part) => part.name === name || part.name === `${name}[]`);
  const files = named.flatMap(({ content }) => (content instanceof Uint8Array ? [] : [content]));
  return files.length > 0 ? [...(values ?? []), ...files] : values;
}

/** A `{variable}` of the mapping's path. */
export const pathVariable: NamedArgumentFactory = textArgument('path variable', ({ pathVariables }, name) =>
  Object.hasOwn(pathVariables, name) ? lone(pathVariables[name]) : undefined,
);

/** A query parameter, a form field, or with `z.file()` an upload. */
export const requestParam: NamedArgumentFactory = textArgument('parameter', parameterOrFiles);

/** A request header. */
export const requestHeader: NamedArgumentFactory = textArgument('header', (request, name) =>
  lone(request.getHeader(name)),
);

/** A cookie's value, percent-decoded. */
export const cookieValue: NamedArgumentFactory = textArgument('cookie', (request, name) =>
  lone(request.getCookie(name)),
);

/** An attribute of the session. No session is started for it. */
export const sessionAttribute: NamedArgumentFactory = attributeArgument('session attribute', (request, name) =>
  andThen(request.findSession(), (session) => session?.getAttribute(name)),
);

/** An attribute that a filter, an interceptor or a forward has put on the request. */
export const requestAttribute: NamedArgumentFactory = attributeArgument('request attribute', (request, name) =>
  request.getAttribute(name),
);

/**
 * An argument of your own kind, which may be async.
 * @example
 * const currentUser = argument((request) => request.getBean(Users).byToken(request.getHeader('authorization')))
 */
export function argument<T>(read: (request: WebRequest) => T): Argument<Awaited<T>> {
  return new Argument({ kind: 'custom', compile: () => (call) => read(call.request) });
}
