import type { ServletContext } from '../lib/servlet/servlet-api.js';
import type { Awaitable } from '../lib/support/awaitable.js';

/** Configures the application in code, where a deployment descriptor would. Extend it, or implement it. */
export abstract class WebApplicationInitializer {
  /** Called at each attempt to start, before any bean is made. */
  abstract onStartup(servletContext: ServletContext): Awaitable<void>;
}
