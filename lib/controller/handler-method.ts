import type { Class } from '../support/classes.js';

/** A controller's method, as interceptors and exception resolvers get it for `handler`. */
export class HandlerMethod {
  readonly beanType: Class;
  readonly methodName: string;

  /** @internal */
  constructor(beanType: Class, methodName: string) {
    this.beanType = beanType;
    this.methodName = methodName;
  }

  /** `EmployeeController.show`. A minifier changes the class's name. */
  toString(): string {
    return `${this.beanType.name}.${this.methodName}`;
  }
}
