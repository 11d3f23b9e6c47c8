import type { WebResponse } from '../exchange/web-response.js';
import { type MediaType, parseMediaType } from '../http/media-type.js';
import { combinePatterns, PathPattern } from '../http/path/path-pattern.js';
import { acceptsAbsence } from '../schema/inspect.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { AnnotatedMethod } from '../support/annotations.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import { StartupError } from '../support/startup-error.js';
import type { FlashMapManager } from '../view/flash.js';
import { Model } from '../view/model.js';
import { type ArgumentPlan, plansOf } from './argument.js';
import type { BeanMethod } from './bean-method.js';
import type { ControllerBean } from './controller-bean.js';
import type { HandlerMethod } from './handler-method.js';
import type { Admission } from './handler-weaving.js';
import { Invocation } from './invocation.js';
import { MAPPING, type Mapping } from './mapping-decorators.js';
import { ModelFactory } from './model-factory.js';
import { RequestConditions } from './request-conditions.js';
import { handleReturnValue, type Outcome, type ReturnPlan } from './return-values.js';

export type Handle = (request: WebRequest, response: WebResponse) => Awaitable<Outcome | void>;

/** One mapped method, ready to be called. */
export interface ControllerRoute {
  readonly patterns: readonly PathPattern[];
  readonly conditions: RequestConditions;
  readonly handler: HandlerMethod;
  readonly arguments: readonly ArgumentPlan[];
  readonly returnPlan: ReturnPlan;
  /** The controller and then its advice: where to look for an exception handler. */
  readonly errorHandlers: readonly ControllerBean[];
  readonly admit: Admission | undefined;
  readonly handle: Handle;
}

export interface RouteSetup {
  readonly advice: readonly ControllerBean[];
  readonly flash: FlashMapManager;
  /** Goes before all the controller's paths. */
  readonly prefix: string;
}

function compileHandle(method: BeanMethod, plan: ReturnPlan, models: ModelFactory, takesFlash: boolean): Handle {
  const answer = (call: Invocation) => {
    const value = method.call(call);
    if (!isPromise(value)) return handleReturnValue(value, call, plan);
    return Promise.resolve(value).then((settled) => handleReturnValue(settled, call, plan));
  };
  if (models.isEmpty && !takesFlash) return (request, response) => answer(new Invocation(request, response));
  return (request, response) => {
    const call = new Invocation(request, response);
    const filling = models.fill(call, takesFlash);
    const outcome = isPromise(filling) ? filling.then(() => answer(call)) : answer(call);
    return models.keepsAttributes ? andThen(outcome, (result) => andThen(models.keep(call), () => result)) : outcome;
  };
}

const NO_PATH = [''];

function patternsOf(prefix: string, outer: Mapping | undefined, own: Mapping, owner: string): PathPattern[] {
  const paths: string[] = [];
  for (const start of outer?.path.length ? outer.path : NO_PATH) {
    for (const end of own.path.length > 0 ? own.path : NO_PATH) {
      const path = combinePatterns(prefix, combinePatterns(start, end)) || '/';
      if (!paths.includes(path)) paths.push(path);
    }
  }
  return paths.map((path) => new PathPattern(path, owner));
}

function consumedTypes(outer: Mapping | undefined, own: Mapping): MediaType[] {
  const named = own.consumes.length > 0 ? own.consumes : (outer?.consumes ?? own.consumes);
  return named.flatMap((type) => (type.startsWith('!') ? [] : (parseMediaType(type) ?? [])));
}

function checkPathVariables(args: readonly ArgumentPlan[], patterns: readonly PathPattern[], owner: string): void {
  for (const { kind, name = '' } of args) {
    if (kind !== 'path variable' || patterns.some(({ variables }) => variables.includes(name))) continue;
    throw new StartupError(
      'MVC_UNKNOWN_PATH_VARIABLE',
      `${owner} takes the path variable "${name}", which is not in ${patterns.map(({ source }) => source).join(' or ')}. Add {${name}} to the path, or correct the name.`,
    );
  }
}

export function routesOf(controller: ControllerBean, { advice, flash, prefix }: RouteSetup): ControllerRoute[] {
  const outer = MAPPING.ofClass(controller.type);
  const advisers = advice.filter((bean) => bean.advises(controller.type));
  const errorHandlers = [controller, ...advisers];
  const modelMethods = [...advisers, controller].flatMap((bean) => bean.modelMethods);
  const models = new ModelFactory(modelMethods, controller.sessionAttributes, flash);

  return MAPPING.methodsOf(controller.type).map((annotated: AnnotatedMethod<Mapping>) => {
    const own = annotated.value;
    const method = controller.compile(annotated, true, consumedTypes(outer, own));
    const { handler } = method;
    const owner = String(handler);
    const args = plansOf(own.args);
    const patterns = patternsOf(prefix, outer, own, owner);
    checkPathVariables(args, patterns, owner);
    const isBodyOptional = args.some(({ kind, schema }) => kind === 'body' && schema && acceptsAbsence(schema));
    const conditions = new RequestConditions(outer, own, owner, isBodyOptional);
    const produced = conditions.produces.filter(({ isNegated }) => !isNegated).map(({ type }) => type);
    const returnPlan = controller.returnPlanFor(annotated, handler, produced);
    // A body handler that cannot see the model leaves the flash, and so the session, alone.
    const takesFlash = !returnPlan.isBody || own.args.includes(Model) || args.some(({ kind }) => kind === 'command');
    const handle = compileHandle(method, returnPlan, models, takesFlash);
    return { patterns, conditions, handler, arguments: args, returnPlan, errorHandlers, admit: method.admit, handle };
  });
}
