import type { input } from 'zod/v4/core';
import { ProblemDetail } from '../http/response/problem-detail.js';
import { ResponseEntity } from '../http/response/response-entity.js';
import { isAsyncIterable, iterate, runInterceptorsOf } from '../http/streams.js';
import { joinPath } from '../schema/field-tree.js';
import type { Schema } from '../schema/inspect.js';
import { parserFor } from '../schema/parsers.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { StartupError } from '../support/startup-error.js';
import { RESPONSE_SCHEMA, type ResponseShape } from './decorators.js';
import type { HandlerMethod } from './handler-method.js';
import type { Invocation } from './invocation.js';

/** A schema copies what it is given, so it also takes lists that are read-only. */
type Accepted<T> = T extends string | number | bigint | boolean | Date | Blob | Uint8Array
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, Accepted<Value>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<Accepted<Item>>
      : T extends object
        ? { readonly [K in keyof T]: Accepted<T[K]> }
        : T;

type Body<T> = T | AsyncIterable<T>;
type Result<T> = Body<T> | ResponseEntity<Body<T> | undefined | null> | ProblemDetail;

const NAMED_FAULTS = 5;

/** Stopping it stops the source at once, which a generator around the source would put off until the next item. */
function mapItems(items: AsyncIterable<unknown>, map: (item: unknown) => unknown): AsyncIterable<unknown> {
  const iterator = iterate(items);
  const next = async () => {
    const result = await iterator.next();
    return result.done ? result : { done: false, value: await map(result.value) };
  };
  const stop = async () => (await iterator.return?.()) ?? { done: true, value: undefined };
  return { [Symbol.asyncIterator]: () => ({ next, return: stop }) as AsyncIterator<unknown> };
}

class SchemaShape implements ResponseShape {
  readonly schema: Schema;
  readonly #parse: ReturnType<typeof parserFor>;

  constructor(schema: Schema) {
    this.schema = schema;
    this.#parse = parserFor(schema);
  }

  apply(result: unknown, { response }: Invocation, handler: HandlerMethod): Awaitable<unknown> {
    if (result instanceof ProblemDetail || (result === undefined && response.draft.isAnswered)) return result;
    if (!(result instanceof ResponseEntity)) return this.#narrow(result, handler);
    const body = result.getBody();
    if (body === undefined || body === null) return result;
    return andThen(this.#narrow(body, handler, result.getStatusCode() >= 400), (sent) => result.body(sent));
  }

  /** @param isError whether it is the body of an error, which the schema need not describe */
  #narrow(value: unknown, handler: HandlerMethod, isError = false): Awaitable<unknown> {
    if (isAsyncIterable(value))
      return andThen(runInterceptorsOf(value), () => mapItems(value, (item) => this.#narrow(item, handler)));
    return andThen(this.#parse({ value, issues: [] }), ({ value: parsed, issues }) => {
      if (issues.length === 0 || isError) return issues.length === 0 ? parsed : value;
      // Without the values, which may be the very ones that must not get out.
      const faults = issues
        .slice(0, NAMED_FAULTS)
        .map(({ path = [], code }) => `${joinPath(path) || 'the value'} (${code})`);
      throw new Error(`What ${handler} returned does not fit its @ResponseSchema: ${faults.join(', ')}`);
    });
  }
}

/**
 * Says what a handler's body is. The compiler checks the returned type, only the schema's fields are sent, a value that
 * does not fit is a logged 500, and OpenAPI describes the response by it. For a stream it is the schema of one item.
 * @example
 * \@GetMapping('/users/{id}', pathVariable('id', z.int()))
 * \@ResponseSchema(z.object({ id: z.int(), name: z.string() }))
 * show(id: number) {
 *   return this.#users.get(id) // its passwordHash stays here
 * }
 */
export function ResponseSchema<S extends Schema>(
  schema: S,
  ...none: []
): (
  method: (...args: never[]) => Result<Accepted<input<S>>> | PromiseLike<Result<Accepted<input<S>>>>,
  context: { readonly kind: 'method'; readonly static: false },
) => void {
  const decorator = RESPONSE_SCHEMA.decorator('ResponseSchema', [schema, ...none], new SchemaShape(schema));
  if (schema?._zod) return decorator;
  throw new StartupError('MVC_DECORATOR_MISUSE', '@ResponseSchema() is given no zod 4 schema. Give it one from "zod".');
}
