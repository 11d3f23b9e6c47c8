import { SimpleMappingExceptionResolver } from '../dispatch/simple-mapping-exception-resolver.js';
import { sleep } from '../exchange/background-work.js';
import { originalOf } from '../exchange/exchange-request.js';
import type { WebResponse } from '../exchange/web-response.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type Class, nearestByClass } from '../support/classes.js';
import { appendTo } from '../support/collections.js';
import type { ModelAndView } from '../view/model-and-view.js';
import type { NotificationService } from './notification.js';
import { Throttle, type ThrottleOptions } from './throttle.js';

/**
 * A SimpleMappingExceptionResolver that also sends notifications. Error classes map to priorities, and priorities to
 * services. An error with no priority is only logged.
 * @example
 * resolvers.add(new NotifyingExceptionResolver().addPriority(Error, 'high').addNotificationService('high', mail))
 */
export class NotifyingExceptionResolver extends SimpleMappingExceptionResolver {
  readonly #priorities = new Map<Class, string>();
  readonly #services = new Map<string, NotificationService[]>();
  #throttle = new Throttle();

  /** Gives errors of this class a priority. For a subclass, its own or the nearest one counts. */
  addPriority(type: Class<Error>, priority: string): this {
    this.#priorities.set(type, priority);
    return this;
  }

  addNotificationService(priority: string, ...services: NotificationService[]): this {
    for (const service of services) appendTo(this.#services, priority, service);
    return this;
  }

  /** Changes the bounds on a flood of errors. They count per process or isolate. */
  setThrottle(options: ThrottleOptions): this {
    this.#throttle = new Throttle(options);
    return this;
  }

  override resolveException(
    request: WebRequest,
    response: WebResponse,
    handler: unknown,
    error: Error,
  ): ModelAndView | undefined {
    const priority = nearestByClass(this.#priorities, error);
    if (priority !== undefined) this.#notify(error, priority, request);
    return super.resolveException(request, response, handler, error);
  }

  /** Logs every error that it renders, whatever the status. */
  protected override logException(error: Error, request: WebRequest): void {
    request.exchange.logOnce(error);
  }

  #notify(error: Error, priority: string, request: WebRequest): void {
    const services = this.#services.get(priority) ?? [];
    const suppressed = this.#throttle.admit(error, priority);
    if (suppressed === undefined) return;
    if (services.length === 0)
      request.servletContext.logger.warn(`No notification service has the priority "${priority}"`);
    const notification = {
      error,
      priority,
      method: request.method,
      path: originalOf(request).requestURI,
      time: new Date(),
      suppressed,
    };
    // On a turn after the request's end, so that even a service that blocks cannot delay the response.
    const ended = new Promise((resolve) => request.exchange.onEnd(resolve)).then(() => sleep(0));
    for (const service of services) request.waitUntil(ended.then(() => service.notify(notification)));
  }
}
