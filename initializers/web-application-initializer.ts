import type { ServletContext } from '../lib/servlet/servlet-api.js';
import type { Awaitable } from '../lib/support/awaitable.js';

/**
 * Sets the app up when it starts: its servlets, filters, error pages and sessions. Extend it, or implement it.
 * @example
 * class ErrorPageInitializer extends WebApplicationInitializer {
 *   onStartup(servletContext: ServletContext) { servletContext.addErrorPage(404, '/not-found'); }
 * }
 */
export abstract class WebApplicationInitializer {
  /** Called at each attempt to start, before any bean is made. */
  abstract onStartup(servletContext: ServletContext): Awaitable<void>;
}
