import { type Formatters, hasFormatter } from '../schema/formatters.js';
import type { Parsed, Schema } from '../schema/inspect.js';
import type { TextParser } from '../schema/text-plan.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';

/** Gives the parser's formatters the request's locale. A schema that has none leaves the locale unresolved. */
export function withFormatters<Node>(
  parse: TextParser<Node>,
  schema: Schema,
  formatters: Formatters,
): (request: WebRequest, node: Node, base?: unknown) => Awaitable<Parsed> {
  if (!hasFormatter(schema, formatters)) return (_request, node, base) => parse(node, undefined, base);
  return (request, node, base) => andThen(request.getLocale(), (locale) => parse(node, { locale }, base));
}
