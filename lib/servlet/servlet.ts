import type { ExecutionContext } from 'hono';
import type { ApplicationContext } from '../context/application-context.js';
import type { Awaitable } from '../support/awaitable.js';
import type { ServletContext } from './servlet-context.js';
import type { WebRequest } from './web-request.js';
import type { WebResponse } from './web-response.js';

/** What a servlet or a filter learns when it starts. */
export interface InitConfig {
  readonly name: string;
  readonly servletContext: ServletContext;
  getInitParameter(name: string): string | undefined;
}

/** The hooks that every servlet and filter object may have. */
export interface Lifecycle {
  init?(config: InitConfig): Awaitable<void>;
  destroy?(): Awaitable<void>;
}

/** A servlet that writes to the response, as the DispatcherServlet does. */
export interface HttpServlet extends Lifecycle {
  service(request: WebRequest, response: WebResponse): Awaitable<void>;
  /** The context that holds its beans. The container starts it before `init`, as a child of the root context. */
  getWebApplicationContext?(): ApplicationContext;
}

/** Anything with `fetch`, such as a Hono app. Like a dispatcher, it sees paths relative to its mapping. */
export interface FetchServlet extends Lifecycle {
  fetch(request: Request, env?: never, executionContext?: ExecutionContext): Awaitable<Response>;
}

export type Servlet = HttpServlet | FetchServlet;

/** Told when the application starts, before its servlets, and when it closes, after them. */
export interface ServletContextListener {
  contextInitialized?(servletContext: ServletContext): Awaitable<void>;
  contextDestroyed?(servletContext: ServletContext): Awaitable<void>;
}
