import type { WebResponse } from '../exchange/web-response.js';
import { statusOf } from '../http/error-status.js';
import { checkedStatus } from '../http/status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Class, nearestByClass } from '../support/classes.js';
import { ModelAndView } from '../view/model-and-view.js';
import { HandlerExceptionResolver } from './exception-resolvers.js';

/**
 * Renders a view chosen by the error's class, or else by its nearest superclass. Causes are not looked at.
 * @example
 * resolvers.add(new SimpleMappingExceptionResolver().addMapping(OutOfStock, 'errors/stock', 409))
 */
export class SimpleMappingExceptionResolver implements HandlerExceptionResolver {
  /** @internal */
  static readonly strategy = HandlerExceptionResolver;
  order: number | undefined;
  readonly #mappings = new Map<Class, { viewName: string; status: number | undefined }>();
  readonly #statuses = new Map<string, number>();
  #excluded: readonly unknown[] = [];
  #defaultView: string | undefined;
  #defaultStatus: number | undefined;
  #attribute: string | null = 'exception';

  addMapping(type: Class<Error>, viewName: string, status?: number): this {
    this.#mappings.set(type, { viewName, status: status === undefined ? status : checkedStatus(status) });
    return this;
  }

  /** The status that goes with a view, wherever its mapping gives none. */
  addStatusCode(viewName: string, status: number): this {
    this.#statuses.set(viewName, checkedStatus(status));
    return this;
  }

  /** The view for errors that no mapping covers. Without one, they are passed on. */
  setDefaultErrorView(viewName: string): this {
    this.#defaultView = viewName;
    return this;
  }

  /** The status where neither the mapping nor the view has one. Without it: the error's own status, else 500. */
  setDefaultStatusCode(status: number): this {
    this.#defaultStatus = checkedStatus(status);
    return this;
  }

  /** Passes on errors of exactly these classes; their subclasses are still handled. */
  setExcludedExceptions(...types: Class<Error>[]): this {
    this.#excluded = types;
    return this;
  }

  /** The error's name in the model: `exception` by default, and null for none. */
  setExceptionAttribute(name: string | null): this {
    this.#attribute = name;
    return this;
  }

  /** Its place among the resolvers, when it is a bean. */
  setOrder(order: number): this {
    this.order = order;
    return this;
  }

  resolveException(
    request: WebRequest,
    response: WebResponse,
    handler: unknown,
    error: Error,
  ): ModelAndView | undefined {
    const result = this.doResolveException(request, response, handler, error);
    if (result) this.logException(error, request, result.status ?? statusOf(error)?.status ?? 500);
    return result;
  }

  /** All the work of resolving, for a subclass to wrap. */
  protected doResolveException(
    request: WebRequest,
    _response: WebResponse,
    _handler: unknown,
    error: Error,
  ): ModelAndView | undefined {
    const viewName = this.determineViewName(error, request);
    if (viewName === undefined) return undefined;
    const result = this.getModelAndView(viewName, error, request);
    if (!viewName.startsWith('redirect:')) result.status ??= this.determineStatusCode(request, viewName, error);
    return result;
  }

  protected determineViewName(error: Error, _request: WebRequest): string | undefined {
    if (this.#excluded.includes(error.constructor)) return undefined;
    return nearestByClass(this.#mappings, error)?.viewName ?? this.#defaultView;
  }

  protected determineStatusCode(_request: WebRequest, viewName: string, error: Error): number | undefined {
    return nearestByClass(this.#mappings, error)?.status ?? this.#statuses.get(viewName) ?? this.#defaultStatus;
  }

  protected getModelAndView(viewName: string, error: Error, _request: WebRequest): ModelAndView {
    return new ModelAndView(viewName, this.#attribute === null ? {} : { [this.#attribute]: error });
  }

  /** Called for each error that it resolves. It logs those that end in a 5xx. */
  protected logException(error: Error, request: WebRequest, status: number): void {
    if (status >= 500) request.exchange.logOnce(error);
  }
}
