import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Awaitable, isPromise } from '../support/awaitable.js';
import { toError } from '../support/errors.js';
import type { ModelAndView } from '../view/model-and-view.js';
import type { HandlerInterceptor } from './interceptors.js';

/** The interceptors that have been told that they refuse without an answer. */
const warned = new WeakSet<HandlerInterceptor>();

/** The interceptors of one dispatch. Each phase goes on where it was once an async hook has settled. */
export class InterceptorChain {
  readonly #interceptors: readonly HandlerInterceptor[];
  readonly #request: WebRequest;
  readonly #response: WebResponse;
  readonly #handler: unknown;
  /** How many have admitted the request, and so must be told of its completion. */
  #entered = 0;

  constructor(interceptors: readonly HandlerInterceptor[], request: WebRequest, response: WebResponse) {
    this.#interceptors = interceptors;
    this.#request = request;
    this.#response = response;
    this.#handler = request.handler;
  }

  /** Whether all of them admit the request. */
  preHandle(): Awaitable<boolean> {
    while (this.#entered < this.#interceptors.length) {
      const interceptor = this.#interceptors[this.#entered] as HandlerInterceptor;
      const verdict = interceptor.preHandle
        ? interceptor.preHandle(this.#request, this.#response, this.#handler)
        : true;
      if (isPromise(verdict))
        return Promise.resolve(verdict).then((settled) => this.#admits(settled) && this.preHandle());
      if (!this.#admits(verdict)) return false;
    }
    return true;
  }

  postHandle(modelAndView: ModelAndView | undefined, end = this.#entered): Awaitable<void> {
    while (end-- > 0) {
      const running = this.#interceptors[end]?.postHandle?.(this.#request, this.#response, this.#handler, modelAndView);
      if (isPromise(running)) return Promise.resolve(running).then(() => this.postHandle(modelAndView, end));
    }
  }

  afterCompletion(error: Error | undefined, end = this.#entered): Awaitable<void> {
    while (end-- > 0) {
      const running = this.#complete(this.#interceptors[end] as HandlerInterceptor, error);
      if (running) return running.then(() => this.afterCompletion(error, end));
    }
  }

  #admits(verdict: unknown): boolean {
    if (verdict === true) this.#entered++;
    else if (verdict instanceof Response) this.#response.draft.send(verdict);
    else this.#checkRefusal(verdict);
    return verdict === true;
  }

  #checkRefusal(verdict: unknown): void {
    const interceptor = this.#interceptors[this.#entered] as HandlerInterceptor;
    const name = interceptor.constructor?.name;
    if (verdict !== false)
      throw new TypeError(`preHandle of ${name} returned ${String(verdict)}. Return true, false or a Response`);
    const { isAnswered, hasStatus } = this.#response.draft;
    if (isAnswered || hasStatus || warned.has(interceptor)) return;
    warned.add(interceptor);
    this.#request.servletContext.logger.warn(
      `preHandle of ${name} refused a request and wrote nothing, so the client got an empty 200. Call response.sendError(403) or response.sendRedirect() before it returns false.`,
    );
  }

  #complete(interceptor: HandlerInterceptor, error: Error | undefined): Promise<unknown> | undefined {
    try {
      const running = interceptor.afterCompletion?.(this.#request, this.#response, this.#handler, error);
      return isPromise(running) ? Promise.resolve(running).catch((thrown) => this.#report(thrown)) : undefined;
    } catch (thrown) {
      return this.#report(thrown);
    }
  }

  #report(thrown: unknown): undefined {
    this.#request.exchange.logOnce(toError(thrown), 'failed in afterCompletion');
  }
}
