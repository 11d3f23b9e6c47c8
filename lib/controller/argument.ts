import type { BindingSetup } from '../binding/binding-setup.js';
import type { ValueKind } from '../binding/value-binder.js';
import type { BeanOf } from '../context/decorators.js';
import type { Token } from '../context/token.js';
import type { MediaType } from '../http/media-type.js';
import type { Schema } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Awaitable } from '../support/awaitable.js';
import { andThen } from '../support/awaitable.js';
import type { Invocation } from './invocation.js';

export type ArgumentReader = (call: Invocation) => Awaitable<unknown>;

export interface ArgumentSetup extends BindingSetup {
  /** The names in the controller's `@SessionAttributes`. */
  readonly sessionAttributes: readonly string[];
  /** The types that the handler's mapping names. */
  readonly consumes?: readonly MediaType[];
}

export interface ArgumentPlan {
  readonly kind: ValueKind | 'body' | 'entity' | 'command' | 'custom';
  readonly name?: string;
  readonly schema?: Schema;
  compile(setup: ArgumentSetup): ArgumentReader;
}

/** Where one parameter of a handler gets its value from, as `pathVariable('id', z.int())` says. */
export class Argument<T> {
  /** Carries the value's type for the compiler. It is never set. */
  declare readonly valueType: T;
  /** @internal */
  readonly plan: ArgumentPlan;

  constructor(plan: ArgumentPlan) {
    this.plan = plan;
  }

  /**
   * An argument whose value is made from this one's. The function may be async, and what it throws is the handler's error.
   * @example
   * const owner = pathVariable('id', z.int()).map((id, request) => request.getBean(Owners).get(id))
   */
  map<Result>(convert: (value: T, request: WebRequest) => Result): Argument<Awaited<Result>> {
    const compile = (setup: ArgumentSetup): ArgumentReader => {
      const read = this.plan.compile(setup);
      return (call) => andThen(read(call), (value) => convert(value as T, call.request));
    };
    return new Argument({ ...this.plan, compile });
  }
}

/** An entry in the argument list of a mapping: an `Argument`, a class such as `Model`, or a bean's token. */
export type ArgumentSpec = Argument<unknown> | Token;

export function plansOf(specs: readonly ArgumentSpec[]): ArgumentPlan[] {
  return specs.filter((spec) => spec instanceof Argument).map(({ plan }) => plan);
}

/** The parameters of a method whose decorator lists these arguments. */
export type ArgumentValues<Specs extends readonly ArgumentSpec[]> = {
  -readonly [K in keyof Specs]: Specs[K] extends Argument<infer T> ? T : BeanOf<Specs[K]>;
};
