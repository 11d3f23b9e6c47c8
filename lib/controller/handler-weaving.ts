import type { RegisteredBean } from '../context/bean-registry.js';
import type { BeanWeaver } from '../context/weaving.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { AnnotatedMethod } from '../support/annotations.js';
import type { Awaitable } from '../support/awaitable.js';

export type Apply = (bean: object, args: unknown[], request: WebRequest) => unknown;

export type Admission = (request: WebRequest) => Awaitable<unknown>;

/** Handlers are wrapped where they are dispatched: there even a synchronous one can be, and the request is at hand. */
export interface HandlerWeaver extends BeanWeaver {
  /** Undefined if no method interceptor applies. */
  aroundHandler(
    definition: RegisteredBean,
    method: AnnotatedMethod<unknown>,
  ): { readonly apply: Apply; readonly admit: Admission | undefined } | undefined;
}
