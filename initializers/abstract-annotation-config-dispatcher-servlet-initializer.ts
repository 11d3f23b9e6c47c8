import { AnnotationConfigWebApplicationContext, type ApplicationContext } from '../lib/context/application-context.js';
import type { ServletContext } from '../lib/servlet/servlet-api.js';
import type { Awaitable } from '../lib/support/awaitable.js';
import type { Class } from '../lib/support/classes.js';
import { AbstractDispatcherServletInitializer } from './abstract-dispatcher-servlet-initializer.js';

/**
 * The usual initializer. It lists the app's classes, the paths that its controllers answer, and its filters.
 * @example
 * class AppInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
 *   protected override getRootConfig() { return [Orders]; }
 *   protected override getServletConfig() { return [WebConfig, OrderController]; }
 *   protected override getServletMappings() { return ['/']; }
 * }
 */
export abstract class AbstractAnnotationConfigDispatcherServletInitializer extends AbstractDispatcherServletInitializer {
  override onStartup(servletContext: ServletContext): Awaitable<void> {
    const base = AbstractAnnotationConfigDispatcherServletInitializer.prototype;
    for (const hook of ['getRootConfig', 'getServletConfig'] as const) {
      const springHook = `${hook}Classes` as const;
      if (this[hook] === base[hook] || this[springHook] === base[springHook]) continue;
      // An override may well build on the other, through `super` or by calling it.
      const listed = this[hook]() ?? [];
      if (this[springHook]()?.every((type) => listed.includes(type)) ?? true) continue;
      servletContext.logger.warn(
        `${this.constructor.name} overrides both ${hook}() and ${springHook}(), and the second is ignored. List all the classes in ${hook}().`,
      );
    }
    return super.onStartup(servletContext);
  }

  /** The classes of the root context, which holds what dispatchers share. Null, the default, means no root context. */
  protected getRootConfig(): readonly Class[] | null {
    return this.getRootConfigClasses();
  }

  /** The classes of the dispatcher's context: configuration, controllers, any component. */
  protected getServletConfig(): readonly Class[] | null {
    return this.getServletConfigClasses();
  }

  /** Spring's name for `getRootConfig`. Override one of the two. */
  protected getRootConfigClasses(): readonly Class[] | null {
    return null;
  }

  /** Spring's name for `getServletConfig`. Override one of the two. */
  protected getServletConfigClasses(): readonly Class[] | null {
    return null;
  }

  protected override createRootApplicationContext(): ApplicationContext | null | undefined {
    const classes = this.getRootConfig();
    return classes?.length ? new AnnotationConfigWebApplicationContext(...classes) : null;
  }

  protected override createServletApplicationContext(): ApplicationContext {
    return new AnnotationConfigWebApplicationContext(...(this.getServletConfig() ?? []));
  }
}
