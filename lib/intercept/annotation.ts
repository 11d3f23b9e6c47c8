import { WEAVER } from '../context/weaving.js';
import { Annotation, type AnnotationType, type Annotator, CUSTOM_ANNOTATIONS } from '../support/annotations.js';
import type { Class } from '../support/classes.js';
import type { UsedAnnotation } from './annotation-checks.js';
import { ClassWeaver } from './class-weaver.js';

/** The options of `annotation()`. */
export interface AnnotationOptions {
  /** The class of a `MethodInterceptor`, which is added to every context in which the annotation is used, so that nobody has to list it. */
  readonly interceptor?: (() => Class) | undefined;
}

/**
 * Makes a decorator of your own, for classes and methods. `handler.getAnnotation()` reads its value, and a
 * `MethodInterceptor` can act on it. The name only appears in messages.
 * @example
 * export const Audited = annotation<string>('Audited') // \@Audited('orders')
 */
/* @__NO_SIDE_EFFECTS__ */
export function annotation<Value = void>(name: string, options: AnnotationOptions = {}): AnnotationType<Value> {
  const record = new Annotation<unknown>('class', 'method');
  const type = (...given: unknown[]): Annotator => {
    const decorate = record.decorator(name, given, given[0]);
    return (target: unknown, context: unknown) => {
      decorate(target, context as never);
      noteUse(context as DecoratorContext, used);
    };
  };
  const used: UsedAnnotation = { name, type, record, interceptor: options.interceptor };
  CUSTOM_ANNOTATIONS.set(type, record);
  return type;
}

function noteUse({ metadata }: DecoratorContext, used: UsedAnnotation): void {
  const members = metadata as Record<symbol, ClassWeaver | undefined>;
  // The metadata inherits from the superclass's, whose weaver must stay as it is.
  members[WEAVER] = new ClassWeaver(new Set([...(members[WEAVER]?.annotations ?? []), used]));
}
