import type { HandlerMethod } from '../controller/handler-method.js';
import { checkedStatus } from '../http/status.js';
import type { Schema } from '../schema/inspect.js';
import { Annotation } from '../support/annotations.js';
import { StartupError } from '../support/startup-error.js';

/** One response of a handler. */
export interface ApiResponseOptions {
  /** The body. Without it, a status from 400 on has the default problem+json. */
  readonly schema?: Schema;
  /** By default the handler's `@ResponseStatus`, else 200. */
  readonly status?: number;
  readonly description?: string;
}

const OPTIONS = ['schema', 'status', 'description'];
const API_RESPONSE = new Annotation<ApiResponseOptions>('method');
/** A class keeps its annotation under this key, so that another copy of this package can read the class. */
const SHARED = Symbol.for('hono-webmvc.api-response');

function isWellFormed(options: ApiResponseOptions): boolean {
  if (typeof options !== 'object' || options === null) return false;
  const hasKnownKeys = Object.keys(options).every((key) => OPTIONS.includes(key));
  return hasKnownKeys && !('_zod' in options) && (!('schema' in options) || options.schema?._zod !== undefined);
}

/**
 * Describes a response of the handler in the OpenAPI document, and changes nothing that is sent. Repeat it for each status.
 */
export function ApiResponse(
  options: ApiResponseOptions,
  ...none: []
): (method: unknown, context: { readonly kind: 'method'; readonly static: false }) => void {
  const decorate = API_RESPONSE.decorator('ApiResponse', [options, ...none], options);
  if (!isWellFormed(options)) {
    throw new StartupError(
      'MVC_DECORATOR_MISUSE',
      `The argument of @ApiResponse() describes no response. Give { ${OPTIONS.join(', ')} }, with a zod 4 schema.`,
    );
  }
  if (options.status !== undefined) checkedStatus(options.status);
  return (method, context) => {
    decorate(method, context);
    Reflect.set((context as ClassMethodDecoratorContext).metadata as object, SHARED, API_RESPONSE);
  };
}

/** In the order written. Those of an override replace the inherited ones. */
export function declaredResponses({ beanType, methodName }: HandlerMethod): ApiResponseOptions[] {
  const metadata: Record<symbol, typeof API_RESPONSE> | undefined = Reflect.get(beanType, Symbol.metadata);
  const methods = metadata?.[SHARED]?.methodsOf(beanType) ?? [];
  return methods.flatMap(({ name, value }) => (String(name) === methodName ? [value] : [])).reverse();
}
