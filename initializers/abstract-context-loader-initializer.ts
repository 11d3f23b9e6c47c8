import type { ApplicationContext } from '../lib/context/application-context.js';
import type { ServletContext } from '../lib/servlet/servlet-api.js';
import type { Awaitable } from '../lib/support/awaitable.js';
import { WebApplicationInitializer } from './web-application-initializer.js';

/** An initializer that gives the application its root context. */
export abstract class AbstractContextLoaderInitializer extends WebApplicationInitializer {
  /** An override calls `super.onStartup(servletContext)`, which is synchronous, and then adds its own. */
  override onStartup(servletContext: ServletContext): Awaitable<void> {
    const context = this.createRootApplicationContext();
    if (context) servletContext.setRootContext(context, this.constructor.name);
  }

  /** The context whose beans all servlets share, or null for none. */
  protected abstract createRootApplicationContext(): ApplicationContext | null | undefined;
}
