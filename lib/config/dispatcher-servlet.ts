import type { ApplicationContext } from '../context/application-context.js';
import { Dispatch, type DispatcherSetup } from '../dispatch/dispatch.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { CorsVerdict, HttpServlet, InitConfig, WebRequest } from '../servlet/servlet-api.js';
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
  async init(config: InitConfig): Promise<void> {
    this.setup = await assembleDispatcher(this.#context.factory, config);
  }

  /** Called before the guards, to tell them what the path's CORS rule says. */
  previewCors(request: WebRequest, response: WebResponse): CorsVerdict | undefined {
    return this.setup?.cors?.preview(request, response);
  }

  /** Called for each request, inside the filters. */
  service(request: WebRequest, response: WebResponse): Awaitable<void> {
    return new Dispatch(this.setup as DispatcherSetup, request, response).run();
  }
}
