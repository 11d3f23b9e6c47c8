import type { output } from 'zod/v4/core';
import {
  type NamedValue,
  planAttribute,
  planNamedText,
  planParameter,
  type ValueKind,
} from '../binding/value-binder.js';
import { FieldNode } from '../schema/field-tree.js';
import type { Formatters } from '../schema/formatters.js';
import type { Schema } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen, ignore, isPromise } from '../support/awaitable.js';
import { Argument, type ArgumentPlan, type ArgumentReader } from './argument.js';

/** Makes the argument for one named value: a required string, unless a schema says otherwise. */
export interface NamedArgumentFactory {
  (name: string): Argument<string>;
  <S extends Schema>(name: string, schema: S): Argument<output<S>>;
}

/** @param plan gives the conversion, once for each use of the argument, for whatever `find` gives */
/* @__NO_SIDE_EFFECTS__ */
function namedArgument<Found>(
  kind: ValueKind,
  plan: (value: NamedValue, formatters: Formatters) => (request: WebRequest, found: Found) => unknown,
  find: (request: WebRequest, name: string) => Awaitable<Found>,
): NamedArgumentFactory {
  return (name: string, schema?: Schema) => {
    const value = { kind, name, schema };
    const compile: ArgumentPlan['compile'] = ({ formatters }) => {
      const bind = plan(value, formatters);
      const read: ArgumentReader = ({ request }) => {
        const found = find(request, name);
        return isPromise(found)
          ? Promise.resolve(found).then((settled) => bind(request, settled))
          : bind(request, found);
      };
      if (kind !== 'path variable' || !schema) return read;
      return (call) => call.keepPathValue(name, read(call));
    };
    return new Argument<never>({ ...value, compile });
  };
}

function lone(name: string, value: string | undefined): FieldNode | undefined {
  return value === undefined ? undefined : new FieldNode(name, [value]);
}

/**
 * A `{variable}` of the mapping's path.
 * @example
 * pathVariable('id', z.int()) // for '/orders/{id}'
 */
export const pathVariable: NamedArgumentFactory = namedArgument(
  'path variable',
  planNamedText,
  ({ pathVariables }, name) => (Object.hasOwn(pathVariables, name) ? lone(name, pathVariables[name]) : undefined),
);

/**
 * A query parameter, a form field, or with `z.file()` an upload.
 * @example
 * requestParam('page', z.int().min(1).default(1))
 */
export const requestParam: NamedArgumentFactory = namedArgument('parameter', planParameter, ignore);

/** A request header. */
export const requestHeader: NamedArgumentFactory = namedArgument('header', planNamedText, (request, name) =>
  lone(name, request.getHeader(name)),
);

/** A cookie's value, percent-decoded. */
export const cookieValue: NamedArgumentFactory = namedArgument('cookie', planNamedText, (request, name) =>
  lone(name, request.getCookie(name)),
);

/** An attribute of the session. No session is started for it. */
export const sessionAttribute: NamedArgumentFactory = namedArgument(
  'session attribute',
  planAttribute,
  (request, name) => andThen(request.findSession(), (session) => session?.getAttribute(name)),
);

/** An attribute that a filter, an interceptor or a forward has put on the request. */
export const requestAttribute: NamedArgumentFactory = namedArgument(
  'request attribute',
  planAttribute,
  (request, name) => request.getAttribute(name),
);

/**
 * An argument of your own kind, which may be async.
 * @example
 * const currentUser = argument((request) => request.getBean(Users).byToken(request.getHeader('authorization')))
 */
export function argument<T>(read: (request: WebRequest) => T): Argument<Awaited<T>> {
  return new Argument({ kind: 'custom', compile: () => (call) => read(call.request) });
}
