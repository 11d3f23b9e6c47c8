import type { BeanFactory } from '../context/bean-factory.js';
import type { ControllerBean } from '../controller/controller-bean.js';
import {
  customStep,
  exceptionHandlerStep,
  HandlerExceptionResolver,
  type ResolverStep,
  statusStep,
} from '../dispatch/exception-resolvers.js';
import type { Additions } from './additions.js';

/** The exception resolvers of a dispatcher. The defaults take `@ExceptionHandler` methods, then errors with a status. */
export class HandlerExceptionResolverRegistry {
  readonly #resolvers: Additions<HandlerExceptionResolver>;

  constructor(resolvers: Additions<HandlerExceptionResolver>) {
    this.#resolvers = resolvers;
  }

  /** Adds resolvers after the defaults. */
  add(...resolvers: HandlerExceptionResolver[]): this {
    this.#resolvers.added.push(...resolvers);
    return this;
  }

  /** Removes the defaults, and whatever has been added so far. */
  clear(): this {
    this.#resolvers.clear();
    return this;
  }
}

export function resolverStepsFor(
  { added, hasDefaults }: Additions<HandlerExceptionResolver>,
  beans: BeanFactory,
  advice: readonly ControllerBean[],
): ResolverStep[] {
  const declared = beans.strategies(HandlerExceptionResolver).filter(({ bean }) => !added.includes(bean));
  const steps = (isEarly: boolean) =>
    declared.filter(({ order }) => order < 0 === isEarly).map(({ bean }) => customStep(bean));
  const defaults = hasDefaults ? [exceptionHandlerStep(advice), statusStep] : [];
  return [...steps(true), ...defaults, ...added.map(customStep), ...steps(false)];
}
