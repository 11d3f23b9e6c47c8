import type { ApplicationContext } from '../context/application-context.js';
import type { ControllerBean } from '../controller/controller-bean.js';
import {
  customStep,
  exceptionHandlerStep,
  HandlerExceptionResolver,
  type ResolverStep,
  statusStep,
} from '../dispatch/exception-resolvers.js';

/** The exception resolvers of a dispatcher. The defaults take `@ExceptionHandler` methods, then errors with a status. */
export class HandlerExceptionResolverRegistry {
  #added: HandlerExceptionResolver[] = [];
  #hasDefaults = true;

  /** Adds resolvers after the defaults. */
  add(...resolvers: HandlerExceptionResolver[]): this {
    this.#added.push(...resolvers);
    return this;
  }

  /** Removes the defaults, and whatever has been added so far. */
  clear(): this {
    this.#added = [];
    this.#hasDefaults = false;
    return this;
  }

  /** @internal */
  build(beans: ApplicationContext, advice: readonly ControllerBean[]): ResolverStep[] {
    const declared = beans.strategies(HandlerExceptionResolver).filter(({ bean }) => !this.#added.includes(bean));
    const steps = (isEarly: boolean) =>
      declared.filter(({ order }) => order < 0 === isEarly).map(({ bean }) => customStep(bean));
    const defaults = this.#hasDefaults ? [exceptionHandlerStep(advice), statusStep] : [];
    return [...steps(true), ...defaults, ...this.#added.map(customStep), ...steps(false)];
  }
}
