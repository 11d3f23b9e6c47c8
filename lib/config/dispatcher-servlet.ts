import type { ApplicationContext } from '../context/application-context.js';
import { Dispatch, type DispatcherSetup } from '../dispatch/dispatch.js';
import type { HttpServlet, InitConfig } from '../servlet/servlet.js';
import type { WebRequest } from '../servlet/web-request.js';
import type { WebResponse } from '../servlet/web-response.js';
import type { Awaitable } from '../support/awaitable.js';
import { assembleDispatcher } from './assemble.js';

/** The front controller: it takes requests to the controllers of its context, and renders what they return. */
export class DispatcherServlet implements HttpServlet {
  /** @internal Set by `init`. */
  setup: DispatcherSetup | undefined;
  readonly #context: ApplicationContext;

  constructor(context: ApplicationContext) {
    this.#context = context;
  }

  getWebApplicationContext(): ApplicationContext {
    return this.#context;
  }

  /** Called once its context has started. A subclass that overrides it must await this one. */
  async init({ servletContext }: InitConfig): Promise<void> {
    this.setup = await assembleDispatcher(this.#context, servletContext);
  }

  /** Called for each request, inside the filters. */
  service(request: WebRequest, response: WebResponse): Awaitable<void> {
    return new Dispatch(this.setup as DispatcherSetup, request, response).run();
  }
}
