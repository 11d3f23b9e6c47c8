import { BEAN } from '../context/decorators.js';
import { MAPPING } from '../controller/mapping-decorators.js';
import { type Annotation, type AnnotationType, annotationValues } from '../support/annotations.js';
import type { Class } from '../support/classes.js';
import { StartupError } from '../support/startup-error.js';
import { kindOf, methodsOf } from './bean-methods.js';
import type { MethodInterceptor } from './method-interceptor.js';

export interface UsedAnnotation {
  readonly name: string;
  readonly type: AnnotationType<never>;
  readonly record: Annotation<unknown>;
  readonly interceptor: (() => Class) | undefined;
}

function cannotTakeEffect(
  name: string,
  type: Class,
  method: string | symbol,
  reason: string,
  fix: string,
): StartupError {
  return new StartupError(
    'MVC_DECORATOR_MISUSE',
    `@${name}() on ${type.name}.${String(method)} would do nothing, because ${reason}. ${fix}.`,
  );
}

/** Fails the start for an annotation that its interceptor could not act on, and shows the interceptor the others. */
export function checkUses(
  { name: annotationName, record }: UsedAnnotation,
  interceptor: MethodInterceptor,
  beanType: Class,
): void {
  const methods = methodsOf(beanType);
  const handlers = MAPPING.byMethod(beanType);
  const factories = BEAN.byMethod(beanType);
  const isIntercepted = (name: string | symbol) =>
    handlers.has(name) || (kindOf(methods.get(name)) !== 'synchronous' && !factories.has(name));
  for (const { name } of record.methodsOf(beanType)) {
    const refuse = (reason: string, fix: string) => cannotTakeEffect(annotationName, beanType, name, reason, fix);
    if (!methods.has(name)) throw refuse('a #private method cannot be wrapped', 'Remove the # from its name');
    if (factories.has(name)) throw refuse('a @Bean method is not wrapped', 'Move it to a method of the bean');
    if (!isIntercepted(name)) throw refuse('the method is synchronous', 'Make it async');
  }
  for (const name of new Set([...methods.keys(), ...handlers.keys()])) {
    const method = {
      beanType,
      methodName: String(name),
      isHandler: handlers.has(name),
      hasHandlers: handlers.size > 0,
      isIntercepted: isIntercepted(name),
    };
    for (const value of annotationValues(interceptor.annotation, beanType, name))
      interceptor.checkMethod?.({ ...method, value });
  }
}
