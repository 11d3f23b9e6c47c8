import { type Formatters, hasFormatter } from '../schema/formatters.js';
import type { Parsed, Schema } from '../schema/inspect.js';
import type { TextParser } from '../schema/text-plan.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { framesOf, isUserFrame, quoted, type WarnOnce } from '../support/development.js';
import { toError } from '../support/errors.js';

/** The places that each application has been told of. What is thrown there may differ with every text. */
const reported = /* @__PURE__ */ new WeakMap<WarnOnce, Set<string>>();

/** The visitor only hears that the format is wrong, which would also hide a mistake in the formatter. */
function report(thrown: unknown, field: string, warnOnce: WarnOnce): void {
  const frame = thrown instanceof Error ? framesOf(thrown.stack).find(isUserFrame) : undefined;
  const place = frame ? `${frame.file}:${frame.line}: ` : '';
  const { name, message } = toError(thrown);
  const known = reported.get(warnOnce) ?? new Set();
  if (known.has(place + name)) return;
  reported.set(warnOnce, known.add(place + name));
  warnOnce(
    `${place}A formatter threw for the field ${quoted(field)}, which is now a typeMismatch. ${name}: ${quoted(message)}`,
  );
}

/** Gives the parser's formatters the request's locale. A schema that has none leaves the locale unresolved. */
export function withFormatters<Node>(
  parse: TextParser<Node>,
  schema: Schema,
  formatters: Formatters,
): (request: WebRequest, node: Node, base?: unknown) => Awaitable<Parsed> {
  if (!hasFormatter(schema, formatters)) return (_request, node, base) => parse(node, undefined, base);
  return (request, node, base) =>
    andThen(request.getLocale(), (locale) => {
      const { warnOnce } = request.exchange.host.settings;
      return parse(node, { locale, onFailure: warnOnce && ((error, field) => report(error, field, warnOnce)) }, base);
    });
}
