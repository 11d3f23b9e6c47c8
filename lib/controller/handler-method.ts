import { type AnnotationType, annotationValues } from '../support/annotations.js';
import type { Class } from '../support/classes.js';

/** A controller's method, as interceptors and exception resolvers get it for `handler`. */
export class HandlerMethod {
  readonly beanType: Class;
  readonly methodName: string;

  constructor(beanType: Class, methodName: string) {
    this.beanType = beanType;
    this.methodName = methodName;
  }

  /** The value of a decorator that `annotation()` has made: the method's, else its class's, else undefined. */
  getAnnotation<Value>(annotation: AnnotationType<Value>): Value | undefined {
    return annotationValues(annotation, this.beanType, this.methodName)[0] as Value | undefined;
  }

  /** Whether the method or its class has the decorator, for one that takes no value. */
  hasAnnotation(annotation: AnnotationType<never>): boolean {
    return annotationValues(annotation, this.beanType, this.methodName).length > 0;
  }

  /** `EmployeeController.show`. A minifier changes the class's name. */
  toString(): string {
    return `${this.beanType.name}.${this.methodName}`;
  }
}
