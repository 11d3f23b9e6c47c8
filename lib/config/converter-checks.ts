import { canReadAny } from '../binding/body-readers.js';
import { isJsonLines, type MessageConverters, supports } from '../binding/message-converters.js';
import type { Logger } from '../context/logger.js';
import type { ControllerRoute } from '../controller/controller-routes.js';
import type { TypeTest } from '../controller/request-conditions.js';
import { includesType, type MediaType } from '../http/media-type.js';
import { isStructure } from '../schema/inspect.js';

const FIX = 'Add a converter in configureMessageConverters';

function namedTypes(tests: readonly TypeTest[]): MediaType[] {
  return tests.filter(({ isNegated }) => !isNegated).map(({ type }) => type);
}

function listOf(types: readonly MediaType[]): string {
  return types.map(({ essence }) => essence).join(' or ') || 'any type';
}

function isStreamType(type: MediaType): boolean {
  return isJsonLines(type) || type.essence === 'text/event-stream';
}

function checkReading(route: ControllerRoute, converters: MessageConverters, logger: Logger): void {
  for (const { kind, schema } of route.arguments) {
    if (!schema || (kind !== 'body' && kind !== 'entity')) continue;
    const consumes = namedTypes(route.conditions.consumes);
    if (canReadAny(schema, converters, consumes)) continue;
    logger.warn(
      `${route.handler} takes a body, but no converter reads ${listOf(consumes)} for its schema, so every body gets a 415. ${FIX}, or use requestBody() for the text or modelAttribute for a form.`,
    );
  }
}

/** With the default converters a handler can always answer with text, unless its `@ResponseSchema` rules that out. */
function checkWriting(
  { handler, conditions, returnPlan }: ControllerRoute,
  converters: MessageConverters,
  logger: Logger,
): void {
  const produces = namedTypes(conditions.produces);
  const givesObjects = returnPlan.shape && isStructure(returnPlan.shape.schema) && !produces.some(isStreamType);
  if (!returnPlan.isBody || (converters.hasDefaults && !givesObjects)) return;
  const writers = converters.byPriority.filter(({ converter }) => converter.write);
  const fits = (range: MediaType) =>
    writers.some((writer) => supports(writer, range) || writer.types.some((type) => includesType(range, type)));
  if (produces.length > 0 ? produces.some(fits) : writers.length > 0) return;
  logger.warn(
    `No converter writes ${listOf(produces)} for ${handler}, so an object that it returns cannot be sent. ${FIX}.`,
  );
}

/** Only a warning, since such a mapping still answers what has no body. */
export function warnOfMissingConverters(
  routes: readonly ControllerRoute[],
  converters: MessageConverters,
  logger: Logger,
): void {
  for (const route of routes) {
    if (route.conditions.isPlain && converters.hasDefaults) continue;
    checkReading(route, converters, logger);
    checkWriting(route, converters, logger);
  }
}
