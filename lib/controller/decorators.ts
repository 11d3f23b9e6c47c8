import { stereotype } from '../context/decorators.js';
import type { Schema } from '../schema/inspect.js';
import {
  Annotation,
  type Annotator,
  allOf,
  type ClassAnnotator,
  type MethodAnnotator,
} from '../support/annotations.js';
import type { Awaitable } from '../support/awaitable.js';
import type { Class } from '../support/classes.js';
import { toArray } from '../support/collections.js';
import type { ArgumentSpec, ArgumentValues } from './argument.js';
import type { HandlerMethod } from './handler-method.js';
import type { Invocation } from './invocation.js';

/** Which controllers an advice serves. Without it, all of them. */
export interface AdviceOptions {
  readonly assignableTypes?: readonly Class[];
}

/** What `@ResponseSchema` records. It brings its own code, which a bundle without it can leave out. */
export interface ResponseShape {
  readonly schema: Schema;
  /** Gives what to treat as the handler's result instead. */
  apply(result: unknown, call: Invocation, handler: HandlerMethod): Awaitable<unknown>;
}

export const RESPONSE_BODY = new Annotation<true>('class', 'method');
export const RESPONSE_SCHEMA = new Annotation<ResponseShape>('method');
export const ADVICE = new Annotation<AdviceOptions>('class');
export const SESSION_ATTRIBUTES = new Annotation<readonly string[]>('class');
export const MODEL_ATTRIBUTE = new Annotation<{ name: string | undefined; args: readonly ArgumentSpec[] }>('method');
export const EXCEPTION_HANDLER = new Annotation<{ types: readonly Class[]; args: readonly ArgumentSpec[] }>('method');

/**
 * A component whose mapped methods handle requests. What they return names a view.
 * @example
 * \@Controller()
 * class HomeController {
 *   \@GetMapping('/')
 *   home() { return 'home'; } // views/home.eta
 * }
 */
export function Controller(...none: []): ClassAnnotator {
  return stereotype('Controller', none, Controller);
}

/**
 * A `@Controller()` whose methods return the response's body.
 * @example
 * \@RestController()
 * class StatusController {
 *   \@GetMapping('/status')
 *   status() { return { isUp: true }; } // sent as JSON
 * }
 */
export function RestController(...none: []): ClassAnnotator {
  return allOf(stereotype('RestController', none, Controller, RestController), ResponseBody());
}

/** A component whose `@ExceptionHandler` and `@ModelAttribute` methods serve many controllers, by `@Order`. */
export function ControllerAdvice(options: AdviceOptions = {}, ...none: []): ClassAnnotator {
  return allOf(
    ADVICE.decorator('ControllerAdvice', [options, ...none], options),
    stereotype('ControllerAdvice', [], ControllerAdvice),
  );
}

/** A `@ControllerAdvice()` whose exception handlers return the response's body. */
export function RestControllerAdvice(options: AdviceOptions = {}, ...none: []): ClassAnnotator {
  const advice = ADVICE.decorator('RestControllerAdvice', [options, ...none], options);
  return allOf(advice, stereotype('RestControllerAdvice', [], ControllerAdvice, RestControllerAdvice), ResponseBody());
}

/** What the method, or every method of the class, returns is the response's body and not a view name. */
export function ResponseBody(...none: []): Annotator {
  return RESPONSE_BODY.decorator('ResponseBody', none, true);
}

/** Keeps these model attributes in the session between this controller's requests, until `SessionStatus` ends that. */
export function SessionAttributes(...names: (string | readonly string[])[]): ClassAnnotator {
  return SESSION_ATTRIBUTES.decorator('SessionAttributes', names, names.flat());
}

/**
 * Runs before each handler of the controller, and adds what it returns to the model, under this name or else its own.
 * It is skipped if the model has the name already. On a handler, it names what that returns.
 * @example
 * \@ModelAttribute('sizes')
 * sizes() { return ['S', 'M', 'L']; }
 */
export function ModelAttribute<const Specs extends readonly ArgumentSpec[]>(
  name: string | undefined,
  ...args: Specs
): MethodAnnotator<ArgumentValues<Specs>>;
export function ModelAttribute<const Specs extends readonly ArgumentSpec[]>(
  ...args: Specs
): MethodAnnotator<ArgumentValues<Specs>>;
export function ModelAttribute(...given: (string | undefined | ArgumentSpec)[]): unknown {
  const [first, ...rest] = given;
  const isNamed = first === undefined || typeof first === 'string';
  const value = { name: isNamed ? first : undefined, args: (isNamed ? rest : given) as ArgumentSpec[] };
  return MODEL_ATTRIBUTE.decorator('ModelAttribute', given, value);
}

type InstanceOf<Types> = Types extends readonly Class<infer E>[] ? E : Types extends Class<infer E> ? E : never;

/**
 * Handles errors of these classes, or errors caused by one. The method gets the error, and then its arguments.
 * @example
 * \@ExceptionHandler(OutOfStock)
 * outOfStock(error: OutOfStock) { return new ProblemDetail(409, { detail: error.message }); }
 */
export function ExceptionHandler<
  const Types extends Class<Error> | readonly Class<Error>[],
  const Specs extends readonly ArgumentSpec[],
>(types: Types, ...args: Specs): MethodAnnotator<[InstanceOf<Types>, ...ArgumentValues<Specs>]> {
  return EXCEPTION_HANDLER.decorator('ExceptionHandler', [types, ...args], { types: toArray<Class>(types), args });
}
