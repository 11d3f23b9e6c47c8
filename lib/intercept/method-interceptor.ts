import { token } from '../context/token.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { AnnotationType } from '../support/annotations.js';
import type { Class } from '../support/classes.js';

/** One use of an annotation, as it applies to one method. */
export interface AnnotatedMethodInfo<Value> {
  /** The annotation's value: the method's, else its class's. */
  readonly value: Value;
  readonly beanType: Class;
  readonly methodName: string;
  /** Whether requests are mapped to the method. */
  readonly isHandler: boolean;
  /** Whether requests are mapped to any method of the bean. */
  readonly hasHandlers: boolean;
  /** False for a synchronous method of an annotated class, which is left as it is. */
  readonly isIntercepted: boolean;
}

/** One call of an annotated method. */
export interface MethodInvocation<Value = unknown> {
  /** The annotation's value: the method's, else its class's. */
  readonly value: Value;
  /** The bean. */
  readonly target: object;
  readonly methodName: string;
  /** What the method will get. An interceptor may change the entries before it proceeds. */
  readonly args: unknown[];
  /** Set if the method is called as the handler of a request. */
  readonly request: WebRequest | undefined;
  /** Runs the remaining interceptors and the method. For an async generator, it gives the generator. */
  proceed(): Promise<unknown>;
}

/**
 * Work around the methods that carry an annotation: async methods, async generators and handlers. A bean of this token
 * serves its own context and that one's children, by `@Order`.
 * @example
 * \@Component(MethodInterceptor)
 * class Auditing implements MethodInterceptor<string> {
 *   readonly annotation = Audited
 *   async invoke(call: MethodInvocation<string>) {
 *     const result = await call.proceed()
 *     console.log(call.value, call.methodName)
 *     return result
 *   }
 * }
 */
export interface MethodInterceptor<Value = unknown> {
  readonly annotation: AnnotationType<Value>;
  /** What it gives is the method's result. */
  invoke(call: MethodInvocation<Value>): unknown;
  /** For a handler: called after `preHandle`, before an upload or an argument is read. It refuses by throwing. */
  beforeArguments?(value: Value, request: WebRequest): unknown;
  /** Called at the start for each method that the annotation applies to. What it throws fails the start. */
  checkMethod?(method: AnnotatedMethodInfo<Value>): void;
}

export const MethodInterceptor = token<MethodInterceptor<never>>('MethodInterceptor');
