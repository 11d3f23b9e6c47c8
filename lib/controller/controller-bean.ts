import { BodyWriter } from '../binding/body-writer.js';
import type { RegisteredBean } from '../context/bean-registry.js';
import { WebResponse } from '../exchange/web-response.js';
import { type ErrorStatus, RESPONSE_STATUS } from '../http/error-status.js';
import type { MediaType } from '../http/media-type.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { AnnotatedMethod } from '../support/annotations.js';
import { type Awaitable, andThen } from '../support/awaitable.js';
import { type Class, nearestByClass } from '../support/classes.js';
import { findInCauses } from '../support/errors.js';
import { invalidConfiguration, StartupError } from '../support/startup-error.js';
import { type ArgumentSpec, plansOf } from './argument.js';
import { type BeanMethod, compileMethod, type MethodSetup } from './bean-method.js';
import {
  ADVICE,
  EXCEPTION_HANDLER,
  MODEL_ATTRIBUTE,
  RESPONSE_BODY,
  RESPONSE_SCHEMA,
  type ResponseShape,
  SESSION_ATTRIBUTES,
} from './decorators.js';
import type { HandlerMethod } from './handler-method.js';
import { Invocation } from './invocation.js';
import { MAPPING } from './mapping-decorators.js';
import type { ModelMethod } from './model-factory.js';
import { handleReturnValue, type Outcome, type ReturnPlan } from './return-values.js';

type MethodWithArguments = AnnotatedMethod<{ readonly args: readonly ArgumentSpec[] }>;

/** An exception handler, chosen for an error. */
export type ErrorHandling = (request: WebRequest, response: WebResponse) => Awaitable<Outcome | void>;

/** What controllers and advice have in common: model methods, exception handlers, and ways of answering. */
export class ControllerBean {
  readonly type: Class;
  readonly sessionAttributes: readonly string[];
  readonly modelMethods: readonly ModelMethod[];
  readonly #definition: RegisteredBean;
  readonly #setup: MethodSetup;
  readonly #usualWriter: BodyWriter;
  readonly #bodyMethods: ReadonlyMap<string | symbol, true>;
  readonly #shapes: ReadonlyMap<string | symbol, ResponseShape>;
  readonly #statuses: ReadonlyMap<string | symbol, ErrorStatus>;
  readonly #attributes: ReadonlyMap<string | symbol, { name: string | undefined }>;
  readonly #classPlan: Pick<ReturnPlan, 'isBody' | 'status'>;
  readonly #exceptionHandlers = new Map<Class, { method: BeanMethod; plan: ReturnPlan }>();

  constructor(definition: RegisteredBean, setup: Omit<MethodSetup, 'sessionAttributes'>) {
    const type = definition.token as Class;
    this.type = type;
    this.sessionAttributes = SESSION_ATTRIBUTES.ofClass(type) ?? [];
    this.#definition = definition;
    this.#setup = { ...setup, sessionAttributes: this.sessionAttributes };
    this.#usualWriter = new BodyWriter(setup, []);
    this.#bodyMethods = RESPONSE_BODY.byMethod(type);
    this.#shapes = RESPONSE_SCHEMA.byMethod(type);
    this.#statuses = RESPONSE_STATUS.byMethod(type);
    this.#attributes = MODEL_ATTRIBUTE.byMethod(type);
    this.#classPlan = { isBody: RESPONSE_BODY.ofClass(type) === true, status: RESPONSE_STATUS.ofClass(type) };
    const mapped = this.#attributes.size > 0 ? MAPPING.byMethod(type) : undefined;
    this.modelMethods = MODEL_ATTRIBUTE.methodsOf(type)
      .filter(({ name }) => !mapped?.has(name))
      .map((method) => ({
        ...this.compile(method),
        attributeName: method.value.name,
        needs: plansOf(method.value.args).flatMap(({ kind, name = '' }) => (kind === 'command' ? name : [])),
      }));
    for (const method of EXCEPTION_HANDLER.methodsOf(type)) this.#addExceptionHandler(method);
  }

  /** For an advice: whether it serves this controller, or a handler that is no controller. */
  advises(controller: Class | undefined): boolean {
    const wanted = ADVICE.ofClass(this.type)?.assignableTypes;
    return wanted?.some((type) => controller === type || controller?.prototype instanceof type) ?? true;
  }

  compile(method: MethodWithArguments, isHandler = false, consumes: readonly MediaType[] = []): BeanMethod {
    const setup = consumes.length > 0 ? { ...this.#setup, consumes } : this.#setup;
    return compileMethod(this.#definition, method, setup, isHandler);
  }

  returnPlanFor(
    { name, value }: MethodWithArguments,
    handler: HandlerMethod,
    produces: readonly MediaType[],
  ): ReturnPlan {
    return {
      handler,
      customHandlers: this.#setup.returnValueHandlers,
      writer: produces.length > 0 ? new BodyWriter(this.#setup, produces) : this.#usualWriter,
      isBody: this.#classPlan.isBody || this.#bodyMethods.has(name) || this.#shapes.has(name),
      shape: this.#shapes.get(name),
      status: this.#statuses.get(name) ?? this.#classPlan.status,
      attributeName: this.#attributes.has(name) ? (this.#attributes.get(name)?.name ?? String(name)) : undefined,
      takesResponse: value.args.includes(WebResponse),
    };
  }

  /** The handler for the error's nearest class, else for that of one of its causes. */
  handlingFor(error: Error): ErrorHandling | undefined {
    if (this.#exceptionHandlers.size === 0) return undefined;
    return findInCauses(error, (candidate): ErrorHandling | undefined => {
      const found = nearestByClass(this.#exceptionHandlers, candidate);
      if (!found) return undefined;
      return (request, response) => {
        const call = new Invocation(request, response);
        return andThen(found.method.call(call, [candidate]), (value) => handleReturnValue(value, call, found.plan));
      };
    });
  }

  #addExceptionHandler(annotated: ReturnType<typeof EXCEPTION_HANDLER.methodsOf>[number]): void {
    const method = this.compile(annotated);
    const { types } = annotated.value;
    if (types.length === 0 || types.some((type) => typeof type !== 'function')) {
      throw invalidConfiguration(
        `@ExceptionHandler on ${method.handler} names no error class. Give it one, or a list.`,
      );
    }
    for (const type of types) {
      const rival = this.#exceptionHandlers.get(type)?.method.handler;
      if (rival)
        throw new StartupError(
          'MVC_DUPLICATE_MAPPING',
          `${rival} and ${method.handler} both handle ${type.name}. Remove one.`,
        );
      this.#exceptionHandlers.set(type, { method, plan: this.returnPlanFor(annotated, method.handler, []) });
    }
  }
}
