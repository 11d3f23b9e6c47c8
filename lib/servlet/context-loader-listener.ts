import type { ApplicationContext } from '../context/application-context.js';
import type { ServletContext, ServletContextListener } from './servlet-api.js';

/** Makes a context the application's root context: the parent of every dispatcher's, first to start and last to close. */
export class ContextLoaderListener implements ServletContextListener {
  readonly #context: ApplicationContext;

  constructor(context: ApplicationContext) {
    this.#context = context;
  }

  contextInitialized(servletContext: ServletContext): void {
    servletContext.setRootContext(this.#context, 'a ContextLoaderListener');
  }
}
